// Users' text, made safe for each format. Bytes that are not UTF-8, as a path may have, become
// U+FFFD.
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

}  // namespace gradus::report
