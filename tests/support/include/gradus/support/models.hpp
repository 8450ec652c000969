// Models for tests. Link gradus::support_models. A failure throws, which fails the test.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gradus/compiler/compile.hpp"
#include "gradus/compiler/render.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::support {

inline std::runtime_error modelError(const ir::Model& model,
                                     const std::vector<ir::Diagnostic>& diagnostics) {
  std::string message = "the model does not compile:\n";
  for (const ir::Diagnostic& diagnostic : diagnostics) {
    message += compiler::renderDiagnostic(model, diagnostic, false);
  }
  return std::runtime_error(message);
}

/// The model, or an exception that holds the rendered errors.
inline std::shared_ptr<const ir::Model> modelOf(const compiler::Compilation& compilation) {
  if (!compilation.ok) throw modelError(*compilation.model, compilation.diagnostics);
  return compilation.model;
}

inline std::shared_ptr<const ir::Model> compileModel(std::string text) {
  return modelOf(compiler::compileText(std::move(text)));
}

inline std::shared_ptr<const ir::Model> loadModel(const std::string& path) {
  return modelOf(compiler::compile(path, compiler::DiskProvider()));
}

inline const ir::Spec& specNamed(const ir::Model& model, std::string_view name) {
  for (const ir::Spec& spec : model.specs) {
    if (spec.name == name) return spec;
  }
  throw std::runtime_error("no spec is named " + std::string(name));
}

inline ir::MachineId machineNamed(const ir::Model& model, std::string_view name) {
  if (const ir::MachineId id = ir::findMachine(model, name); id != ir::kNone) return id;
  throw std::runtime_error("no machine is named " + std::string(name));
}

}  // namespace gradus::support
