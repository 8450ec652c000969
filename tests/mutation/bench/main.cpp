// mutation_bench MODEL...: a line of JSON for each model and criterion. A model is a file, or the
// seed of a random one. What `faults` misses, and any failure of a correct implementation, go to
// stderr.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

#include "gradus/mutation/mutate.hpp"
#include "gradus/mutation/score.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::mutation {
namespace {

void measure(const std::string& name, const checker::System& system) {
  using testgen::Cover;
  for (const auto& [cover, score] :
       scoresOf(system, {Cover::States, Cover::Transitions, Cover::Pairs, Cover::Faults})) {
    const std::string& criterion = testgen::coverNames()[static_cast<std::size_t>(cover)];
    fmt::print(R"({{"cover":"{}","tests":{},"calls":{},"mutants":{},"caught":{},"byOutputs":{},)"
               R"("correctRuns":{},"skips":{},"failures":{}}})"
               "\n",
               criterion, score.tests, score.calls, score.mutants, score.caught,
               score.caughtByOutputs, score.correctRuns, score.skips, score.failures.size());
    for (const std::string& failure : score.failures) {
      fmt::print(stderr, "{}: {} fails a correct implementation: {}\n", name, criterion, failure);
    }
    if (cover != Cover::Faults) continue;
    for (const std::string& survivor : score.survivors)
      fmt::print(stderr, "{}: missed {}\n", name, survivor);
  }
}

/// Each root that no box uses is a model of its own.
void measure(const std::string& name) {
  const support::SharedProgram program =
      name.ends_with(".shsm") ? support::loadProgram(name)
                              : support::compileProgram(randomProtocol(std::stoull(name)));
  const std::vector<ir::MachineId> tops = ir::topMachines(program->model());
  for (const checker::InstanceId root : program->roots()) {
    if (std::count(tops.begin(), tops.end(), (*program)[root].machine) > 0)
      measure(name, {program, root});
  }
}

}  // namespace
}  // namespace gradus::mutation

int main(int argc, char** argv) {
  try {
    for (const std::string& name : std::vector<std::string>(argv + 1, argv + argc)) {
      gradus::mutation::measure(name);
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
  return 0;
}
