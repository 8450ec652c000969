// Evidence and traces in outline, without their steps. docs/editors.md describes the fields.
#pragma once

#include "features/results.hpp"
#include "features/states.hpp"

namespace gradus::lsp {

struct PartInfo {
  std::string formula;
  bool holds = false;
  std::string start;
  std::string end;
  std::vector<std::uint32_t> path;
};

struct ConflictInfo {
  std::string offset;
  std::string guard;
  bool negated = false;
  std::optional<Location> location;
};

struct TraceInfo {
  TraceRef ref;
  std::string text;
  std::string length;
  std::string start;
  std::string end;
  std::string focus;
  std::optional<std::string> trigger;
  std::optional<std::string> partsAt;
  std::optional<std::string> loopAt;
  std::optional<TransitionInfo> closing;
  std::optional<std::vector<TransitionInfo>> closingTransitions;
  std::vector<PartInfo> parts;
  bool explained = false;
  std::string timing;
  std::optional<std::string> timingText;
  std::vector<ConflictInfo> conflicts;
  std::vector<std::string> remarks;
  std::optional<std::string> endTime;
};

TraceInfo describeTrace(const View& view, const TraceRef& ref);

struct EvidenceParams {
  std::string spec;
  std::string resultId;
  std::optional<std::vector<std::uint32_t>> path;
};

struct EvidenceInfo {
  std::string formula;
  std::optional<Location> location;
  bool holds = false;
  std::optional<std::string> count;
  std::string noun;
  std::string summary;
  std::optional<std::string> caution;
  bool more = false;
  std::vector<TraceInfo> traces;
};

std::vector<EvidenceInfo> evidenceOf(const View& view, const EvidenceParams& params);

}  // namespace gradus::lsp
