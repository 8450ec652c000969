// The writers of the formats, and what they share.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gradus/base/time.hpp"
#include "gradus/testing/render.hpp"

namespace gradus::suite {

/// A suite on its way into a format.
class Subject {
 public:
  Subject(const ir::Model& model, const Suite& suite);

  [[nodiscard]] const ir::Model& model() const { return *model_; }
  [[nodiscard]] const Suite& suite() const { return *suite_; }
  [[nodiscard]] const checker::Stepper& stepperOf(const Test& test) const {
    return steppers_.at(test.root);
  }
  /// The name of the main file, without its folder.
  [[nodiscard]] const std::string& fileName() const { return fileName_; }
  /// That name as an identifier, without its extension.
  [[nodiscard]] const std::string& stem() const { return stem_; }
  /// A name of ASCII letters, digits and `_` for a test. No two differ only in case.
  [[nodiscard]] const std::string& identifierOf(const Test& test) const {
    return identifiers_[static_cast<std::size_t>(&test - suite_->tests.data())];
  }

  /// The transition of a step; one with no event and no outputs if the step has none.
  [[nodiscard]] const ir::Transition& transitionOf(const checker::Step& step) const;
  /// Appends `["a","b"]`.
  void appendJsonEvents(std::string& out, const std::vector<ir::EventId>& events) const;

 private:
  const ir::Model* model_;
  const Suite* suite_;
  std::map<ir::MachineId, checker::Stepper> steppers_;
  std::string fileName_;
  std::string stem_;
  std::vector<std::string> identifiers_;
};

/// The time of each step.
std::vector<checker::Time> timesOf(const std::vector<checker::Step>& steps);

std::string writeText(const Subject& subject);
std::string writeJson(const Subject& subject);
std::string writeGtest(const Subject& subject);
std::string writePytest(const Subject& subject);
std::string writeItf(const Subject& subject, const Test& test);
std::string writeDevsInputs(const Subject& subject, const std::vector<checker::Step>& steps);
std::string writeDevsOutputs(const Subject& subject, const std::vector<checker::Step>& steps);

}  // namespace gradus::suite
