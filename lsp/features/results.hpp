// The verdicts of a document. docs/editors.md describes the fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "features/view.hpp"

namespace gradus::lsp {

/// One of the two is there.
struct Action {
  std::optional<std::string> move;
  std::optional<std::string> wait;

  friend bool operator==(const Action&, const Action&) = default;
};

struct SimulationRef {
  std::string root;
  std::vector<Action> history;

  friend bool operator==(const SimulationRef&, const SimulationRef&) = default;
};

struct TraceRef {
  std::string uri;
  std::string spec;
  std::string resultId;
  std::vector<std::uint32_t> path;
  std::optional<SimulationRef> simulation;

  friend bool operator==(const TraceRef&, const TraceRef&) = default;
};

struct Closest {
  std::string text;
  std::optional<TraceRef> trace;

  friend bool operator==(const Closest&, const Closest&) = default;
};

struct SpecStatus {
  std::string name;
  Range range;
  Range selectionRange;
  std::string verdict;
  bool stale = false;
  bool pending = false;
  std::string summary;
  std::optional<std::string> resultId;
  std::optional<std::string> root;
  std::optional<std::string> formula;
  std::optional<double> milliseconds;
  std::optional<bool> vacuous;
  std::optional<bool> cut;
  std::optional<TraceRef> firstTrace;
  std::optional<bool> tracing;
  std::optional<bool> timed;
  std::optional<std::vector<std::string>> remarks;
  std::optional<std::string> caveat;
  std::optional<Closest> closest;
  std::optional<TraceRef> errorTrace;

  /// The trace that its lens shows.
  [[nodiscard]] std::optional<TraceRef> shownTrace() const;
  /// For a result that is not kept.
  void forgetTraces();

  friend bool operator==(const SpecStatus&, const SpecStatus&) = default;
};

struct Results {
  std::string uri;
  std::int32_t version = 0;
  bool compiles = false;
  bool checking = false;
  std::vector<SpecStatus> specs;
  std::vector<std::string> imports;
};

struct WorkspaceResults {
  std::vector<Results> files;
  std::vector<std::string> removed;
  std::size_t pending = 0;
};

/// The trace that tells best why the spec has its verdict.
std::optional<TraceRef> firstTraceOf(const View& view, const Outcome& outcome);

SpecStatus statusOf(const View& view, const ir::Spec& spec);
Results resultsOf(const View& view);

/// The verdict and its count on one line: "✗ fails: 2 counterexamples; at most 1 allowed".
std::string headlineOf(const SpecStatus& status);

}  // namespace gradus::lsp
