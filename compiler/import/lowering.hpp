// Rewriting a statechart into what Gradus has. The passes run in this order, and `values` names the
// variables that they add.
#pragma once

#include <string>
#include <vector>

#include "statechart.hpp"

namespace gradus::importer {

/// Gives each region its entry and each vertex a name, and turns forks, joins and history into
/// transitions and variables.
void lowerPseudostates(Statechart& chart, Namer& values);

/// In UML, the transition with the innermost source wins, unless its guard is false. Where Gradus
/// would hide more or less than that, this writes a transition once for each simple state in which
/// UML allows it. It does so for every internal transition.
void lowerPriorities(Statechart& chart);

/// Makes transitions that await the completion of regions do so by variables, where `done` cannot.
void lowerCompletions(Statechart& chart, Namer& values);

/// For each vertex, whether some transition must name it as an exit.
std::vector<bool> findExits(Statechart& chart);

/// Declares a variable that is true while one of the vertices is active, and gives its name.
std::string addActivityFlag(Statechart& chart, Namer& values,
                            const std::vector<VertexId>& vertices);

/// Wraps the branches of a fork that the diagram does not draw as regions in a state that has them.
void drawRegionsOfForks(Statechart& chart);

}  // namespace gradus::importer
