// What the compiler's tests share.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "gradus/compiler/compile.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/support/models.hpp"
#include "gradus/support/texts.hpp"

namespace gradus::compiler {

using support::repeated;

using Strings = std::vector<std::string>;

inline std::string textAt(const ir::Model& model, const ir::Span& span) {
  return model.files[span.file]->text().substr(span.begin, span.end - span.begin);
}

inline Strings codesOf(const Compilation& compilation) {
  Strings codes;
  for (const ir::Diagnostic& diagnostic : compilation.diagnostics) {
    codes.emplace_back(diagnostic.code);
  }
  return codes;
}

inline std::string rendered(const Compilation& compilation) {
  std::string text;
  for (const ir::Diagnostic& diagnostic : compilation.diagnostics) {
    text += renderDiagnostic(*compilation.model, diagnostic, false);
  }
  return text;
}

inline std::string describe(const ir::Model& model, const ir::Machine& machine,
                            const ir::Transition& t) {
  const std::string clauses = ir::printClauses(model, t);
  return ir::printSource(model, machine, t) + " -> " + ir::printTarget(model, machine, t) +
         (clauses.empty() ? "" : ' ' + clauses);
}

/// All of a valid model but its spans, a line for each part.
inline Strings describe(const ir::Model& model) {
  Strings lines;
  for (const std::string& prop : model.props) lines.push_back("prop " + prop);
  for (const ir::Clock& clock : model.clocks) {
    lines.push_back("clock " + clock.name +
                    (clock.owner == ir::kNone ? "" : " of " + model.machines[clock.owner].name));
  }
  for (const ir::Constant& constant : model.constants) {
    if (constant.expression == ir::kNone) continue;
    lines.push_back("const " + constant.name + " = " +
                    ir::printValue(model, constant.type, constant.value));
  }
  for (ir::VariableId id = 0; id < model.variables.size(); ++id)
    lines.push_back(ir::printVariable(model, id));
  for (const ir::Machine& machine : model.machines) {
    lines.push_back(machine.isParallel ? "parallel " + machine.name
                                       : "machine " + machine.name + " from " +
                                             machine.vertices[machine.entry].name);
    for (const ir::Vertex& vertex : machine.vertices) {
      std::string line =
          vertex.name + (vertex.isExit ? " exit" : "") + (vertex.isFinal ? " final" : "");
      if (vertex.binder != ir::kNone) line += '[' + ir::printBinder(model, vertex.binder) + ']';
      if (vertex.isBox())
        line += " : " + ir::printFilling(model, vertex) + (vertex.isFair ? " fair" : "");
      for (const auto& [word, id] :
           {std::pair(" enter", vertex.enter), std::pair(" leave", vertex.leave)}) {
        if (id == ir::kNone) continue;
        line += word;
        for (const std::string& clause : ir::clausesOf(model, machine.actions[id]))
          line += ' ' + clause;
      }
      for (const ir::PropId prop : vertex.props) line += " +" + model.props[prop];
      lines.push_back(line);
    }
    for (const ir::Transition& t : machine.transitions) {
      lines.push_back(describe(model, machine, t));
    }
  }
  for (const ir::Define& define : model.defines) {
    lines.push_back("define " + define.name + " = " + ir::printFormula(model, define.body));
  }
  for (const ir::Spec& spec : model.specs) {
    lines.push_back("spec " + spec.name + " for " + model.machines[spec.root].name + ": " +
                    ir::printFormula(model, spec.formula));
  }
  return lines;
}

inline Strings describe(const std::string& text) { return describe(*support::compileModel(text)); }

}  // namespace gradus::compiler
