// The verdicts of a document. docs/editors.md describes the fields.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "features/view.hpp"

namespace gradus::lsp {

struct TraceRef {
  std::string uri;
  std::string spec;
  std::string resultId;
  std::vector<std::uint32_t> path;

  friend bool operator==(const TraceRef&, const TraceRef&) = default;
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

  friend bool operator==(const SpecStatus&, const SpecStatus&) = default;
};

struct Results {
  std::string uri;
  std::int32_t version = 0;
  bool compiles = false;
  bool checking = false;
  std::vector<SpecStatus> specs;
};

/// The trace that tells best why the spec has its verdict.
std::optional<TraceRef> firstTraceOf(const View& view, const Outcome& outcome);

SpecStatus statusOf(const View& view, const ir::Spec& spec);
Results resultsOf(const View& view);

/// The verdict and its count on one line: "✗ fails: 2 counterexamples; at most 1 allowed".
std::string headlineOf(const SpecStatus& status);

}  // namespace gradus::lsp
