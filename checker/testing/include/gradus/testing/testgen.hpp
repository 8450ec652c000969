// Building test suites: from what a model declares, or from the evidence for its specs.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/base/budget.hpp"
#include "gradus/engine/result.hpp"
#include "gradus/testing/suite.hpp"

namespace gradus::testgen {

enum class Cover : std::uint8_t { Specs, States, Transitions, Pairs, Faults };

/// `specs`, `states`, `transitions`, `pairs` and `faults`, in the order of Cover.
const std::vector<std::string>& coverNames();
std::optional<Cover> coverNamed(std::string_view name);

/// The most pairs to cover and, per instance, the most vertices and transitions together.
inline constexpr std::size_t kMaxGoals = 2000000;
/// For Cover::Faults: the most transitions, actions and pairs of a node and an input.
inline constexpr std::size_t kMaxFaultSites = 100000;

struct Options {
  Cover cover = Cover::Transitions;
  /// The machine that tests start in. By default the one that no box uses; for Cover::Specs, by
  /// default each spec's own, and otherwise only the specs about this machine are covered.
  std::optional<checker::InstanceId> root;
  std::optional<std::size_t> traces;  ///< For Cover::Specs: as in checker::CheckOptions.
  std::size_t maxLength = 2000;       ///< Of a test, in steps. Its initial state is the first.
  bool perInstance = false;           ///< Every copy of a machine has goals of its own.
  bool offeredOnly = false;  ///< For Cover::Faults: send no input that a state does not offer.
  /// How many combinations of a state and clock values a search may visit.
  std::size_t searchLimit = 500000;
  checker::Limits limits;  ///< For the whole suite; for Cover::Specs, for each spec.
};

struct Result {
  suite::Suite suite;
  /// If not empty, there is no suite, and this says why in one line.
  std::string refusal;
  /// The budget that ran out, if one did. The goals that it cost are listed as unknown.
  checker::Exhaustion exhaustion = checker::Exhaustion::None;
};

/// The same model and options give the same suite, unless a budget runs out.
Result generate(const std::shared_ptr<const checker::Program>& program,
                const Options& options = {});

/// The tests for one trace, `evidence.traces[trace]`, where `evidence` is an entry of the spec's
/// SpecResult::evidence: one for each path through its nested explanations, the storyline first.
/// A path that is too long or cannot be timed is listed as uncovered. Of the options, only
/// `maxLength` and `limits` count.
suite::Suite suiteOfTrace(const std::shared_ptr<const checker::Program>& program,
                          const ir::Spec& spec, const checker::Evidence& evidence,
                          std::size_t trace, const Options& options = {});

}  // namespace gradus::testgen
