#include "gradus/output/smv.hpp"

#include <fmt/format.h>

#include <utility>

#include "gradus/ir/print.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"
#include "smv_formulas.hpp"
#include "smv_steps.hpp"

namespace gradus::exports {
namespace {

std::string smvComment(const std::string& line) {
  return "-- " + report::escapeControls(line) + "\n";
}

}  // namespace

SmvExport toSmv(const checker::System& system, const std::vector<std::size_t>& specs) {
  const ir::Model& model = system.model();
  const ir::MachineId root = system.program()[system.root()].machine;
  SmvVocabulary words(model, root);
  const std::string steps = smvSteps(words);
  SmvFormulas formulas(words);
  SmvExport result;
  std::string properties;
  for (const std::size_t index : specs) {
    const ir::Spec& spec = model.specs[index];
    const std::string name = ir::printName(spec.name);
    if (std::optional<std::string> reason = formulas.obstacle(spec)) {
      properties += "\n" + smvComment(fmt::format("{} is left out: {}", name, *reason));
      result.omitted.push_back({index, std::move(*reason)});
    } else {
      properties +=
          fmt::format("\n{}CTLSPEC NAME {} := {};\n",
                      smvComment(name + ": " + checker::printBriefly(model, spec.formula)),
                      smvName("spec", spec.name), formulas.write(spec.formula));
    }
  }
  result.text = fmt::format(
      "{}-- Each variable holds the state's vertex in one level of the hierarchy. Guards are\n"
      "-- ignored, and a state that nothing leaves repeats forever.\n"
      "MODULE main\n\n{}\nDEFINE\n{}\n{}{}",
      smvComment("Machine " + ir::printName(model.machines[root].name) + ", exported by Gradus."),
      smvVariables(words), words.defines(), steps, properties);
  return result;
}

}  // namespace gradus::exports
