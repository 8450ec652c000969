// The writers of the formats, and what they share.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "gradus/base/time.hpp"
#include "gradus/testing/render.hpp"
#include "script.hpp"

namespace gradus::suite {

/// A suite on its way into a format.
class Subject {
 public:
  Subject(const Suite& suite, const RenderOptions& options);

  [[nodiscard]] const checker::Program& program() const { return *suite_.program; }
  [[nodiscard]] const ir::Model& model() const { return program().model(); }
  [[nodiscard]] const Suite& suite() const { return suite_; }
  [[nodiscard]] const RenderOptions& options() const { return options_; }
  [[nodiscard]] checker::System systemOf(const Test& test) const { return suite_.systemOf(test); }
  /// The name of the main file, without its folder.
  [[nodiscard]] const std::string& fileName() const { return fileName_; }
  /// That name as an identifier, without its extension.
  [[nodiscard]] const std::string& stem() const { return stem_; }
  /// A name of ASCII letters, digits and `_` for a test. No two differ only in case.
  [[nodiscard]] const std::string& identifierOf(const Test& test) const {
    return identifiers_[static_cast<std::size_t>(&test - suite_.tests.data())];
  }

  /// Counts a test as written, with its text, if the budget allows.
  [[nodiscard]] bool accept(const Test& test, std::size_t bytes);
  /// Whether to go on, after some work.
  [[nodiscard]] bool spend(std::size_t work) { return budget_.spend(work); }
  /// For a format that drives an implementation. Nothing if the test is to be left out.
  [[nodiscard]] std::optional<PacedWalk> pacedWalkOf(const Test& test);
  /// The same. Its goals are numbered in the order in which the suite meets them.
  [[nodiscard]] std::optional<std::vector<Call>> scriptFor(const Test& test);
  /// Among those numbers, the goals that count only with an observer.
  [[nodiscard]] std::vector<std::uint32_t> goalsNeeding(Observer observer) const;

  /// What has become of the tests, without any files.
  [[nodiscard]] Rendering outcome() const;

 private:
  /// The tests of one root share it.
  Pacer& pacerOf(const Test& test) {
    return pacers_.try_emplace(test.root, systemOf(test)).first->second;
  }

  const Suite& suite_;
  RenderOptions options_;
  checker::Budget budget_;
  std::map<checker::InstanceId, Pacer> pacers_;
  std::string fileName_;
  std::string stem_;
  std::vector<std::string> identifiers_;
  std::map<std::uint32_t, std::uint32_t> goalNumbers_;
  std::set<std::uint32_t> goalsTried_;
  Rendering outcome_;
};

/// The name of the model's main file as an identifier, without its extension.
std::string stemOf(const ir::Model& model);

/// The move of a step; one with no input and no outputs if the step has none.
const checker::Move& moveOf(const checker::Step& step);
/// The outputs of a step's move or, for the first, of the initial state.
std::vector<checker::EventId> outputsAt(const checker::System& system,
                                        const std::vector<checker::Step>& steps, std::size_t step);

/// The time of each step.
std::vector<checker::Time> timesOf(const std::vector<checker::Step>& steps);

std::string writeText(Subject& subject);
std::string writeJson(Subject& subject);
std::string writeGtest(Subject& subject);
std::string writePytest(Subject& subject);
std::string writeItf(const Subject& subject, const Test& test);
std::string writeDevsInputs(const Subject& subject, const Test& test, const PacedWalk& walk);
std::string writeDevsOutputs(const Subject& subject, const Test& test, const PacedWalk& walk);

}  // namespace gradus::suite
