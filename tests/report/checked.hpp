// A model's last spec, checked, for tests of how its result is told.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "gradus/engine/checker.hpp"
#include "gradus/engine/steps.hpp"
#include "gradus/support/models.hpp"

namespace gradus::report {

struct Checked {
  explicit Checked(std::string text, const checker::CheckOptions& options = {})
      : model(support::compileModel(std::move(text))),
        spec(model->specs.back()),
        result(checker::Checker(model).check(spec, options)),
        stepper(*model, spec.root) {}

  [[nodiscard]] const checker::Evidence& evidence() const { return result.evidence.at(0); }
  [[nodiscard]] const checker::Trace& trace() const { return evidence().traces.at(0); }
  [[nodiscard]] checker::Storyline story() const {
    return checker::storylineOf(*model, evidence(), 0);
  }

  std::shared_ptr<const ir::Model> model;
  ir::Spec spec;
  checker::SpecResult result;
  checker::Stepper stepper;
};

}  // namespace gradus::report
