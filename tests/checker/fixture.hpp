// A model given as text, with its checker; and families of models too large to flatten.
#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "gradus/engine/checker.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::checker {

struct Fixture {
  explicit Fixture(std::string text) : program(support::compileProgram(std::move(text))) {}

  SpecResult check(std::string_view spec, const CheckOptions& options = {}) {
    return checker.check(support::specNamed(*model, spec), options);
  }
  /// That of the first spec.
  [[nodiscard]] System system() const { return {program, model->specs.at(0)}; }
  [[nodiscard]] std::string print(const State& state) const {
    return support::printActive(system(), state);
  }

  /// `a b.x [c d]`, with the loop in brackets.
  [[nodiscard]] static std::string print(const Path& path) {
    std::string text;
    std::uint64_t offset = 0;
    for (const State& state : path.states(0, 100)) {
      text += offset == 0 ? "" : " ";
      text += path.loopAt() == Natural(offset++) ? "[" : "";
      text += support::printActive(path.system(), state);
    }
    return path.loopAt() ? text + "]" : text;
  }
  /// The traces of the first spec.
  std::vector<std::string> traces(std::size_t wanted) {
    std::vector<std::string> texts;
    const SpecResult result = checker.check(model->specs.at(0), {.traces = wanted});
    for (const Trace& trace : result.evidence.at(0).traces) texts.push_back(print(trace.path));
    return texts;
  }

  support::SharedProgram program;
  std::shared_ptr<const ir::Model> model = program->sharedModel();
  Checker checker{program};
};

/// L0, then a machine for each level. In `level`, {0} is its number and {1} that of the one below.
inline std::string tower(int levels, std::string_view base, std::string_view level) {
  std::string text = fmt::format("machine L0 {{ {} }}\n", base);
  for (int n = 1; n <= levels; ++n) {
    text += fmt::format("machine L{} {{ {} }}\n", n, fmt::format(fmt::runtime(level), n, n - 1));
  }
  return text;
}

/// One path through 2^(levels + 2) - 2 states.
inline std::string counter(int levels) {
  return tower(levels, "entry i; exit z {tick}; i -> z;",
               "entry i; exit z; box lo : L{1}; box hi : L{1}; i -> lo; lo.z -> hi; hi.z -> z;");
}

/// 2^levels paths, unless `more` adds some.
inline std::string diamond(int levels, const std::string& more = "") {
  return tower(
      levels, "entry i; exit z; i -> z;",
      "entry i; exit z; box l : L{1}; box r : L{1}; i -> l; i -> r; l.z -> z; r.z -> z;" + more);
}

inline Natural powerOfTwo(int exponent) {
  Natural value = 1;
  for (int i = 0; i < exponent; ++i) value += value;
  return value;
}

}  // namespace gradus::checker
