// The values of a spec's subformulas in one state. docs/editors.md describes the fields.
#pragma once

#include <stop_token>

#include "features/windows.hpp"

namespace gradus::lsp {

struct ValuesParams {
  std::string spec;
  std::optional<std::vector<std::string>> state;
  std::optional<TraceRef> trace;
  std::optional<std::string> offset;
};

struct ValueInfo {
  std::string formula;
  std::size_t depth = 0;
  std::optional<Location> location;
  std::optional<bool> holds;
  std::optional<std::string> count;
  std::optional<std::string> summary;
};

struct Values {
  std::vector<ValueInfo> values;
  bool truncated = false;
};

Values valuesOf(const View& view, const ValuesParams& params, const std::stop_token& stop);

}  // namespace gradus::lsp
