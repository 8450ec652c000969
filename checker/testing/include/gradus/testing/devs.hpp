// Event names in the `devs` format.
#pragma once

#include <string>
#include <string_view>

namespace gradus::suite {

/// The name as one word, which `>>` reads whole. Spaces, control characters and the punctuation of
/// event logs become `%XX`, and the empty name becomes `%`.
std::string devsWord(std::string_view name);

}  // namespace gradus::suite
