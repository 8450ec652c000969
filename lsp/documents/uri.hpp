// Between the editor's URIs and the compiler's paths.
#pragma once

#include <string>
#include <string_view>

namespace gradus::lsp {

/// The same for every spelling of a URI. One that is no `file:` URI stands for itself.
std::string pathOfUri(std::string_view uri);

std::string uriOfPath(const std::string& path);

/// The last part of a path.
std::string baseName(std::string_view path);

}  // namespace gradus::lsp
