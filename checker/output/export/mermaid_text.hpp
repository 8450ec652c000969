// Users' text in Mermaid.
#pragma once

#include <string>
#include <vector>

namespace gradus::exports {

/// The lines, fitted and joined by `<br>`, with an entity for all that Mermaid might act on.
std::string mermaidText(const std::vector<std::string>& lines);

}  // namespace gradus::exports
