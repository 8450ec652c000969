#include "gradus/output/smv.hpp"

#include <fmt/format.h>

#include <optional>
#include <utility>

#include "control.hpp"
#include "formulas.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::exports {
namespace {

std::string smvComment(const std::string& line) {
  return "-- " + report::escapeControls(line) + "\n";
}

struct Property {
  std::string comment;
  std::string name;  ///< Empty if the spec is left out.
  std::string formula;
  bool isLtl = false;
};

std::string printProperties(const std::vector<Property>& properties, Control& control) {
  std::optional<std::string> premises;
  std::string text;
  for (const auto& [comment, name, formula, isLtl] : properties) {
    text += "\n" + smvComment(comment);
    if (isLtl) {
      if (!premises) premises = control.strongFairness();
      text += fmt::format("LTLSPEC NAME {} :=\n  {}{};\n", name, *premises, formula);
    } else if (!name.empty()) {
      text += fmt::format("CTLSPEC NAME {} := {};\n", name, formula);
    }
  }
  return text;
}

SmvExport writeSmv(const checker::System& system, const std::vector<std::size_t>& specs) {
  const ir::Model& model = system.model();
  const checker::Program& program = system.program();
  const checker::Instance& root = program[system.root()];
  Terms terms(model);
  Layout layout(model, root.machine, root.arguments, terms);
  Data data(model, layout, terms);
  SmvFormulas formulas(model, layout, data, terms);

  SmvExport result;
  std::vector<Property> written;
  for (const std::size_t index : specs) {
    const ir::Spec& spec = model.specs[index];
    const std::string name = ir::printName(spec.name);
    std::optional<std::string> reason = formulas.obstacle(spec);
    if (const checker::InstanceId other = program.rootOf(spec); other != system.root()) {
      reason = "it is about another machine, " + program.printInstance(other);
    }
    if (reason) {
      written.push_back({fmt::format("{} is left out: {}", name, *reason)});
      result.omitted.push_back({index, std::move(*reason)});
    } else {
      written.push_back({name + ": " + checker::printBriefly(model, spec.formula),
                         smvName("spec", spec.name), formulas.write(spec.formula),
                         formulas.needsLtl(spec.formula)});
    }
  }

  Control control(model, layout, data, terms);
  applySteps(layout, control, data, terms);
  std::string properties = printProperties(written, control);
  const std::string constraints = control.constraints();
  std::string assignments = data.assignments();
  if (!assignments.empty()) assignments = "ASSIGN\n" + assignments + "\n";
  if (const Term failed = terms.any({data.hasFailed(), formulas.fault()}); !failed.isFalse()) {
    properties += fmt::format(
        "\n-- If this is false, a value leaves its range, and the other verdicts mean nothing.\n"
        "CTLSPEC NAME in_range := AG {};\n",
        terms.negation(failed).text);
  }
  result.text = fmt::format(
      "{}-- Each level of the hierarchy is a variable that holds its active vertex. Clocks are\n"
      "-- ignored, and a state that nothing leaves repeats forever.\n"
      "MODULE main\n\n{}VAR\n{}{}\nDEFINE\n{}\n{}{}{}",
      smvComment("Machine " + program.printInstance(system.root()) + ", exported by Gradus."),
      control.inputs(), layout.declarations(), data.declarations(), terms.defines(), assignments,
      constraints, properties);
  return result;
}

}  // namespace

SmvExport toSmv(const checker::System& system, const std::vector<std::size_t>& specs) {
  try {
    return writeSmv(system, specs);
  } catch (const SmvRefusal& refusal) {
    return {.refusal = refusal.what()};
  }
}

}  // namespace gradus::exports
