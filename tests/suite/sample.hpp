// Small suites with a chosen walk.
#pragma once

#include <memory>
#include <sstream>
#include <string>
#include <vector>

#include "gradus/clocks/timing.hpp"
#include "gradus/testing/render.hpp"
#include "gradus/support/models.hpp"

namespace gradus::suite {

inline std::shared_ptr<const ir::Model> flatModel(const std::string& transitions) {
  return support::compileModel("clock x, y; machine M { entry a; state b, c, d;" + transitions +
                               "}");
}

/// A suite of one test, which takes the transitions with these numbers in a flat machine.
class Sample {
 public:
  Sample(const std::string& transitions, const std::vector<ir::TransitionId>& taken)
      : model_(flatModel(transitions)) {
    const checker::Stepper stepper(*model_, 0);
    std::vector<checker::State> walk{stepper.initial()};
    std::vector<checker::TimedStep> fixed(1);
    for (const ir::TransitionId id : taken) {
      fixed.push_back({checker::TransitionRef{0, id, 0}, ""});
      walk.push_back(stepper.target(walk.back(), *fixed.back().via));
    }
    checker::Budget budget;
    const checker::Schedule schedule = scheduleWalk(stepper, walk, fixed, budget);
    suite.tests.push_back({"t", "", 0});
    for (std::size_t i = 0; i < walk.size(); ++i) {
      suite.tests[0].steps.push_back({walk[i], schedule.steps[i].via, schedule.steps[i].time});
    }
  }

  [[nodiscard]] std::vector<File> files(Format format) const {
    return render(*model_, suite, format);
  }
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

  [[nodiscard]] const ir::Model& model() const { return *model_; }

  Suite suite{"transitions", 1};

 private:
  std::shared_ptr<const ir::Model> model_;
};

}  // namespace gradus::suite
