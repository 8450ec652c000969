// Telling `event [guard] / action` from prose, in the labels of Mermaid and PlantUML.
#pragma once

#include <cstddef>
#include <string_view>

#include "statechart.hpp"

namespace gradus::importer {

/// Gives a transition the event, the guard and the actions of its label, which is on one line.
void readLabel(Statechart& chart, Transition& transition, std::string_view label);

/// Gives a state one line of its description: an action, an internal transition, or a comment.
void readDescription(Statechart& chart, VertexId state, std::string_view text, std::size_t line);

}  // namespace gradus::importer
