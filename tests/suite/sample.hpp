// Small suites with a chosen walk.
#pragma once

#include <memory>
#include <sstream>
#include <string>
#include <vector>

#include "gradus/clocks/timing.hpp"
#include "gradus/support/programs.hpp"
#include "gradus/testing/render.hpp"

namespace gradus::suite {

inline support::SharedProgram flatModel(const std::string& transitions) {
  return support::compileProgram("clock x, y; machine M { entry a; state b, c, d;" + transitions +
                                 "}");
}

/// A suite of one test, which takes the transitions with these numbers in a flat machine.
class Sample {
 public:
  Sample(const std::string& transitions, const std::vector<ir::TransitionId>& taken) {
    suite.program = flatModel(transitions);
    const checker::System system = support::systemOf(suite.program);
    std::vector<checker::State> walk{system.initial()};
    std::vector<checker::Step> fixed{{walk[0]}};
    for (const ir::TransitionId id : taken) {
      for (const checker::Move& move : system.moves(walk.back())) {
        if (move.firings[0].transition->definition == id) fixed.push_back({move.target, move});
      }
      walk.push_back(fixed.at(walk.size()).state);
    }
    checker::Budget budget;
    suite.tests.push_back({"t", "", 0, scheduleWalk(system, walk, fixed, budget).steps});
  }

  [[nodiscard]] std::vector<File> files(Format format) const { return render(suite, format).files; }
  [[nodiscard]] std::string text(Format format) const { return files(format).at(0).bytes; }

  /// The calls of the pytest format after the reset, without quotes.
  [[nodiscard]] std::vector<std::string> calls() const {
    std::vector<std::string> calls;
    std::istringstream lines(text(Format::Pytest));
    for (std::string line; std::getline(lines, line);) {
      std::erase(line, '"');
      if (line.starts_with("    call(")) calls.push_back(line.substr(9, line.size() - 10));
    }
    return {calls.begin() + 1, calls.end()};
  }

  [[nodiscard]] checker::System system() const { return suite.systemOf(suite.tests[0]); }

  Suite suite{.cover = "transitions", .goals = 1};
};

}  // namespace gradus::suite
