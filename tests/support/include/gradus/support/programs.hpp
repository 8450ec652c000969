// Models made ready to run, for tests that link gradus::checker and gradus::support_models.
// A failure throws, which fails the test.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "gradus/semantics/system.hpp"
#include "gradus/support/models.hpp"

namespace gradus::support {

using SharedProgram = std::shared_ptr<const checker::Program>;

/// The program, or an exception that holds the rendered errors.
inline SharedProgram programOf(const std::shared_ptr<const ir::Model>& model) {
  checker::Instantiation made = checker::instantiate(model);
  if (!made.program) throw modelError(*model, made.errors);
  return std::move(made.program);
}

inline SharedProgram compileProgram(std::string text) {
  return programOf(compileModel(std::move(text)));
}

inline SharedProgram loadProgram(const std::string& path) { return programOf(loadModel(path)); }

/// The system whose root is the machine of this name.
inline checker::System systemOf(const SharedProgram& program, std::string_view root) {
  return {program, program->instanceOf(machineNamed(program->model(), root))};
}

/// The system whose root is the last machine that no box uses.
inline checker::System systemOf(const SharedProgram& program) {
  return {program, program->instanceOf(ir::topMachines(program->model()).back())};
}

/// `Try1.Wait`, or `Both.left.Idle, Both.right.Busy`.
inline std::string printActive(const checker::System& system, const checker::State& state) {
  std::string text;
  for (const checker::Place& place : system.view(state).active) {
    text += (text.empty() ? "" : ", ") + system.print(place);
  }
  return text;
}

}  // namespace gradus::support
