// The writers of the formats, and what they share.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "gradus/base/time.hpp"
#include "gradus/testing/pacer.hpp"
#include "gradus/testing/render.hpp"

namespace gradus::suite {

/// A suite on its way into a format.
class Subject {
 public:
  explicit Subject(const Suite& suite);

  [[nodiscard]] const checker::Program& program() const { return *suite_->program; }
  [[nodiscard]] const ir::Model& model() const { return program().model(); }
  [[nodiscard]] const Suite& suite() const { return *suite_; }
  [[nodiscard]] checker::System systemOf(const Test& test) const { return suite_->systemOf(test); }
  /// The tests of one root share it.
  Pacer& pacerOf(const Test& test) {
    return pacers_.try_emplace(test.root, systemOf(test)).first->second;
  }
  /// The name of the main file, without its folder.
  [[nodiscard]] const std::string& fileName() const { return fileName_; }
  /// That name as an identifier, without its extension.
  [[nodiscard]] const std::string& stem() const { return stem_; }
  /// A name of ASCII letters, digits and `_` for a test. No two differ only in case.
  [[nodiscard]] const std::string& identifierOf(const Test& test) const {
    return identifiers_[static_cast<std::size_t>(&test - suite_->tests.data())];
  }

 private:
  const Suite* suite_;
  std::map<checker::InstanceId, Pacer> pacers_;
  std::string fileName_;
  std::string stem_;
  std::vector<std::string> identifiers_;
};

/// The name of the model's main file as an identifier, without its extension.
std::string stemOf(const ir::Model& model);

/// The move of a step; one with no input and no outputs if the step has none.
const checker::Move& moveOf(const checker::Step& step);

/// The time of each step.
std::vector<checker::Time> timesOf(const std::vector<checker::Step>& steps);

std::string writeText(const Subject& subject);
std::string writeJson(const Subject& subject);
std::string writeGtest(Subject& subject);
std::string writePytest(Subject& subject);
std::string writeItf(const Subject& subject, const Test& test);
std::string writeDevsInputs(const Subject& subject, const std::vector<checker::Step>& steps);
std::string writeDevsOutputs(const Subject& subject, const std::vector<checker::Step>& steps);

}  // namespace gradus::suite
