// Pictures of a model: first what they show, then the text that a drawing tool reads.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "gradus/engine/result.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::exports {

/// All its text is plain, a line to a string.
struct Diagram {
  enum class Shape : std::uint8_t { State, Box, Exit, Final };

  struct Node {
    std::vector<std::string> label;
    Shape shape = Shape::State;
    bool marked = false;
  };

  struct Edge {
    std::size_t from = 0;
    std::size_t to = 0;
    std::vector<std::string> label;
    bool dashed = false;
    bool marked = false;
  };

  /// The nodes [begin, end) in a frame.
  struct Group {
    std::string title;
    std::size_t begin = 0;
    std::size_t end = 0;
    std::optional<std::size_t> entry;       ///< Nothing for a parallel machine.
    std::vector<std::string> declarations;  ///< Of variables and channels.
  };

  std::vector<std::string> caption;
  std::vector<Group> groups;
  std::vector<Node> nodes;
  std::vector<Edge> edges;
};

/// One trace of a spec's result, marked together with the explanation that it runs on into.
struct ChosenTrace {
  const ir::Spec* spec = nullptr;
  const checker::SpecResult* result = nullptr;
  const checker::Evidence* evidence = nullptr;  ///< One of the result's entries.
  std::size_t trace = 0;
};

/// The root and each machine below it, once each, however many boxes use it.
Diagram drawHierarchy(const checker::System& system, const std::optional<ChosenTrace>& chosen);

/// The reachable states and their steps. The caller makes sure that they are few enough, with
/// Checker::stateCount.
Diagram drawFlat(const checker::System& system, const std::optional<ChosenTrace>& chosen);

/// For Graphviz.
std::string toDot(const Diagram& diagram);
/// A Mermaid flowchart.
std::string toMermaid(const Diagram& diagram);

/// The first `maxSteps` steps of a trace as a Mermaid sequence diagram.
std::string toSequenceDiagram(const ChosenTrace& chosen, std::size_t maxSteps);

}  // namespace gradus::exports
