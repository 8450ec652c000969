// A model's last spec, checked, for tests of how its result is told.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "gradus/engine/checker.hpp"
#include "gradus/engine/steps.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::report {

struct Checked {
  explicit Checked(std::string text, const checker::CheckOptions& options = {})
      : program(support::compileProgram(std::move(text))),
        model(program->sharedModel()),
        spec(model->specs.back()),
        result(checker::Checker(program).check(spec, options)),
        system(program, spec) {}

  [[nodiscard]] const checker::Evidence& evidence() const { return result.evidence.at(0); }
  [[nodiscard]] const checker::Trace& trace() const { return evidence().traces.at(0); }
  [[nodiscard]] checker::Storyline story() const {
    return checker::storylineOf(*model, evidence(), 0);
  }
  /// The first trace, as the editor lists it.
  [[nodiscard]] std::vector<std::string> lines() const {
    std::vector<std::string> texts;
    for (checker::Line& line : checker::Narrator(*model, spec).lines({evidence(), 0}, 100)) {
      texts.push_back(std::move(line.text));
    }
    return texts;
  }

  support::SharedProgram program;
  std::shared_ptr<const ir::Model> model;
  const ir::Spec& spec;
  checker::SpecResult result;
  checker::System system;
};

}  // namespace gradus::report
