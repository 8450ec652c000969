// The readers of each format.
#pragma once

#include <string_view>

#include "statechart.hpp"
#include "text.hpp"

namespace gradus::importer {

/// The first word of a Mermaid diagram, past front matter, directives and comments.
std::string_view mermaidType(Lines lines);
/// The lines may be only the statements, without a header.
Statechart readMermaid(Lines lines);

/// Whether PlantUML would draw the lines as a state diagram, and not as a sequence.
bool isPlantUmlStateDiagram(Lines lines);
Statechart readPlantUml(Lines lines);

Statechart readGraphWalker(std::string_view text);

}  // namespace gradus::importer
