// Breakpoints on vertices and transitions, and running to them. docs/editors.md describes the
// fields.
#pragma once

#include <stop_token>

#include "features/windows.hpp"

namespace gradus::lsp {

struct Breakpoint {
  std::string uri;
  std::uint32_t line = 0;
  std::optional<std::uint32_t> character;
};

struct BreakpointsParams {
  TraceRef trace;
  std::vector<Breakpoint> breakpoints;
};

struct BreakpointInfo {
  bool verified = false;
  std::optional<std::string> label;
  std::optional<Location> location;
};

std::vector<BreakpointInfo> verifyBreakpoints(const View& view, const BreakpointsParams& params);

struct ContinueParams : BreakpointsParams {
  std::string offset;
  std::optional<bool> backward;
};

struct Stop {
  StepInfo step;
  std::vector<std::size_t> hit;
  std::optional<bool> paused;
};

Stop continueTo(const View& view, const ContinueParams& params, const std::stop_token& stop);

}  // namespace gradus::lsp
