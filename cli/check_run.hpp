// One run of `gradus check`: from the words of the call to a report and an exit status.
#pragma once

#include <stop_token>
#include <string>
#include <vector>

#include "commands.hpp"
#include "gradus/checker/reports.hpp"
#include "gradus/checker/verdicts.hpp"
#include "gradus/compiler/source_provider.hpp"
#include "input.hpp"

namespace gradus::cli {

struct CheckRequest {
  std::vector<std::string> paths;
  std::vector<std::string> specs;  ///< All of them if empty.
  Constants constants;
  report::Format format = report::Format::Text;
  std::string output;  ///< Standard output if empty.
  checker::CheckOptions check;
  report::Options report;
  bool timings = false;
  bool watch = false;
};

/// A run that is asked to stop writes no more, and its status means nothing.
Status runCheck(const CheckRequest& request, const compiler::SourceProvider& sources,
                const std::stop_token& stop = {});

/// Writes a JSON report that holds only this mistake in the call.
void reportBadCall(const std::string& message);

}  // namespace gradus::cli
