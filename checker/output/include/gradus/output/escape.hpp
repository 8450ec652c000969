// Users' text, made safe for each format. Except in a URI, bytes that are not UTF-8, as a path may
// have, become U+FFFD.
#pragma once

#include <string>
#include <string_view>

namespace gradus::report {

/// Appends a JSON string, quotes included.
void appendJsonString(std::string& out, std::string_view text);
std::string jsonString(std::string_view text);

/// For the text or a quoted attribute of an XML or HTML element. Characters that XML forbids become
/// U+FFFD.
std::string escapeMarkup(std::string_view text);

/// For one line of a terminal: control characters become visible, as in `\x1b`.
std::string escapeControls(std::string_view text);

/// For the path of a URI: each byte but `/` and the unreserved characters becomes `%XX`.
std::string escapeUriPath(std::string_view path);

}  // namespace gradus::report
