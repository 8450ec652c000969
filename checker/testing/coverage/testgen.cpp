#include "gradus/testing/testgen.hpp"

#include <algorithm>

#include "coverage.hpp"
#include "faults/fault_suite.hpp"
#include "gradus/ir/queries.hpp"
#include "specs.hpp"

namespace gradus::testgen {

const std::vector<std::string>& coverNames() {
  static const std::vector<std::string> names = {"specs", "states", "transitions", "pairs",
                                                 "faults"};
  return names;
}

std::optional<Cover> coverNamed(std::string_view name) {
  const auto found = std::find(coverNames().begin(), coverNames().end(), name);
  if (found == coverNames().end()) return std::nullopt;
  return static_cast<Cover>(found - coverNames().begin());
}

Result generate(const std::shared_ptr<const checker::Program>& program, const Options& options) {
  if (options.maxLength == 0) return {.refusal = "a test has at least one step, its initial state"};
  if (options.cover == Cover::Specs) return coverSpecs(program, options);
  checker::Budget budget(options.limits);
  const auto cover = [&](checker::InstanceId root) {
    const checker::System system(program, root);
    Result result = options.cover == Cover::Faults ? coverFaults(system, options, budget)
                                                   : coverDeclarations(system, options, budget);
    result.exhaustion = budget.exhaustion();
    return result;
  };
  if (options.root) return cover(*options.root);
  const std::vector<ir::MachineId> tops = ir::topMachines(program->model());
  if (tops.size() == 1) {
    const checker::InstanceId root = program->instanceOf(tops[0]);
    if (root == ir::kNone) return {.refusal = "the machine to start from needs arguments"};
    return cover(root);
  }
  return {.refusal = tops.empty() ? "the file declares no machine to start from"
                                  : "the file has several machines that no box uses; choose one"};
}

}  // namespace gradus::testgen
