// One check of one document, which does only what earlier checks have not done.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "checking/findings.hpp"

namespace gradus::lsp {

using OutcomeList = std::vector<std::shared_ptr<const Outcome>>;

struct CheckRun {
  std::uint64_t id = 0;
  checker::CheckOptions options;
  /// Findings made with the same options, about any text.
  OutcomeList earlierOutcomes;
  std::shared_ptr<const ModelWarnings> earlierWarnings;
  /// Somebody waits for each verdict, and may want to see how close a path comes.
  bool isWatched = true;
};

/// Passes on the outcome of every spec as soon as it is known, and again when it has more to say.
/// Then it returns the warnings. What it gives after the stop token has been set is to be ignored.
std::shared_ptr<const ModelWarnings> runCheck(const CheckRun& run,
                                              const std::shared_ptr<const ValidModel>& source,
                                              const std::function<void(OutcomeList)>& report);

/// The same spec of the same text, checked with other options.
std::shared_ptr<const Outcome> checkAgain(const Outcome& outcome,
                                          const checker::CheckOptions& options);

}  // namespace gradus::lsp
