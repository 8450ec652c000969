// What stands under a verdict in plain text: the formula and its traces.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats.hpp"
#include "gradus/output/remarks.hpp"

namespace gradus::report {

enum class Style : std::uint8_t { Plain, Bold, Dim, Good, Bad, Caution, Remark };

/// The text with its control characters made visible, in the style if `colour` is on.
std::string paint(std::string_view text, Style style, bool colour);

/// How many columns of a terminal the text takes, up to `cap`.
std::size_t widthOf(std::string_view text, std::size_t cap);

/// The spaces that fill the text up to `width` columns.
std::string paddingFor(std::string_view text, std::size_t width);

/// A line for each.
std::string printRemarks(const std::vector<checker::Remark>& remarks, std::size_t indent,
                         const Options& options);

/// Whole lines, indented.
std::string printTraces(const ir::Model& model, const ir::Spec& spec,
                        const checker::SpecResult& result, const Options& options);

}  // namespace gradus::report
