// A model's first spec, checked, for tests of how its result is told.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "gradus/checker/checker.hpp"
#include "gradus/checker/steps.hpp"
#include "gradus/support/models.hpp"

namespace gradus::report {

struct Checked {
  explicit Checked(std::string text, const checker::CheckOptions& options = {})
      : model(support::compileModel(std::move(text))),
        spec(model->specs.at(0)),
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

/// Each level runs the one below twice: one path of 2^(levels+2) - 2 states.
inline std::string counterModel(int levels) {
  std::string text = "machine L0 { entry i; exit z {tick}; i -> z; }\n";
  for (int n = 1; n <= levels; ++n) {
    const std::string below = "L" + std::to_string(n - 1);
    text += "machine L" + std::to_string(n) + " { entry i; exit z; box lo : " + below;
    text += "; box hi : " + below + "; i -> lo; lo.z -> hi; hi.z -> z; }\n";
  }
  return text;
}

}  // namespace gradus::report
