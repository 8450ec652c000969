#include "resolve/resolve.hpp"

#include <algorithm>
#include <tuple>

#include "resolve/resolution.hpp"

namespace gradus::compiler {
namespace {

void declarePropsAndClocks(Resolution& r) {
  for (const syntax::File& file : r.program.files) {
    // Libraries that know nothing of each other may declare the same proposition.
    NameTable inFile;
    for (std::size_t i = 0; i < file.props.size(); ++i) {
      const syntax::Name& name = file.props[i].name;
      if (name.id == ir::kNone) continue;
      if (const auto first = inFile.add(name, i); first != ir::kNone) {
        r.reportDuplicate(name, "proposition", file.props[first].name.span);
      }
      r.index.declare(SymbolKind::Prop, r.propNamed(name), name, file.props[i].extent);
    }
    for (const syntax::Declared& clock : file.clocks) {
      r.declareClock(clock, ir::kNone, r.fileClocks);
    }
  }
}

void gatherSuppressions(const Program& program, ir::Model& model) {
  std::vector<ir::Suppression> all;
  for (const syntax::File& file : program.files) {
    all.insert(all.end(), file.suppressions.begin(), file.suppressions.end());
  }
  std::sort(all.begin(), all.end(), [](const ir::Suppression& a, const ir::Suppression& b) {
    return std::tie(a.code, a.declaration.file, a.declaration.begin) <
           std::tie(b.code, b.declaration.file, b.declaration.begin);
  });
  auto& kept = model.suppressions;
  for (ir::Suppression& allow : all) {
    const bool covered = !kept.empty() && kept.back().code == allow.code &&
                         kept.back().declaration.contains(allow.declaration);
    if (!covered) kept.push_back(std::move(allow));
  }
}

}  // namespace

void resolveProgram(Program& program, ir::Model& model, Sink& sink, SymbolIndex* index,
                    std::span<const ConstantOverride> overrides) {
  // Only an editor has a use for what was read before the compiler gave up.
  if (sink.closed() && index == nullptr) return;
  Resolution resolution(program, model, sink, index);
  gatherSuppressions(program, model);
  declarePropsAndClocks(resolution);
  declareMachines(resolution);
  checkHierarchy(resolution);
  declareDefines(resolution);
  declareValues(resolution, overrides);
  orderDefines(resolution);
  declareSpecs(resolution);
  resolveMachineValues(resolution);
  resolveTransitions(resolution);
  resolveFormulas(resolution);
  resolution.index.finish();
}

}  // namespace gradus::compiler
