// A machine's graph, and the moves from a state. docs/editors.md describes the fields.
#pragma once

#include <stop_token>

#include "features/states.hpp"

namespace gradus::lsp {

struct GraphParams {
  std::optional<std::string> machine;
  std::optional<std::uint32_t> limit;
  std::optional<std::string> around;
  std::optional<bool> live;
};

struct GraphVertex {
  std::string name;
  std::optional<std::string> machine;
  bool entry = false;
  bool exit = false;
  bool final = false;
  std::vector<std::string> props;
  std::optional<Location> location;
  std::string label;
  std::optional<std::vector<std::string>> copies;
  std::optional<bool> parallel;
  std::optional<bool> fair;
  std::vector<std::string> actions;
};

struct Graph {
  std::string machine;
  std::optional<Location> location;
  std::vector<std::string> roots;
  std::vector<std::string> clocks;
  std::vector<GraphVertex> vertices;
  std::vector<TransitionInfo> transitions;
  std::size_t vertexCount = 0;
  bool truncated = false;
  std::vector<std::string> machines;
  bool parallel = false;
  std::vector<std::string> declarations;
};

Graph graphOf(const View& view, const GraphParams& params, const std::stop_token& stop);

struct MovesParams {
  std::optional<std::string> root;
  std::optional<std::vector<std::string>> state;
};

struct MoveInfo {
  TransitionInfo transition;
  std::vector<TransitionInfo> transitions;
  StateInfo target;
};

struct Moves {
  std::string root;
  StateInfo from;
  std::vector<MoveInfo> moves;
};

Moves movesOf(const View& view, const MovesParams& params);

}  // namespace gradus::lsp
