#include "resolve/resolution.hpp"

#include <fmt/format.h>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"

namespace gradus::compiler {

ir::PropId Resolution::propNamed(const syntax::Name& name) {
  if (const ir::PropId known = props.add(name, model.props.size()); known != ir::kNone) {
    return known;
  }
  model.props.push_back(text(name));
  propSpans.push_back(name.span);
  return static_cast<ir::PropId>(model.props.size() - 1);
}

ir::ClockId Resolution::declareClock(const syntax::Declared& clock, ir::MachineId owner,
                                     NameTable& table) {
  const auto id = static_cast<ir::ClockId>(model.clocks.size());
  if (const ir::ClockId first = table.add(clock.name, id); first != ir::kNone) {
    reportDuplicate(clock.name, "clock", model.clocks[first].span);
  } else if (const ir::ClockId outer = fileClocks.find(clock.name);
             outer != ir::kNone && outer != id) {
    reportDuplicate(clock.name, "file's clock", model.clocks[outer].span);
  }
  model.clocks.push_back({text(clock.name), owner, clock.name.span});
  index.declare(SymbolKind::Clock, id, clock.name, clock.extent, owner);
  return id;
}

ir::MachineId Resolution::useMachine(const syntax::Name& name) {
  const ir::MachineId id = machines.find(name);
  index.mention(SymbolKind::Machine, id, name);
  if (id == ir::kNone && !isExcused(name) && !program.lacksFile) {
    Suggestion suggestion(program.names[name.id]);
    consider(suggestion, model.machines);
    reportUnknown(name, fmt::format("there is no machine named {}", shown(name)), suggestion,
                  ir::printName);
  }
  return id;
}

ir::VertexId Resolution::useVertex(ir::MachineId machine, const syntax::Name& name) {
  const ir::VertexId id = scopes[machine].vertices.find(name);
  index.mention(SymbolKind::Vertex, id, name, machine);
  if (id == ir::kNone && !isExcused(name)) {
    const ir::Machine& owner = model.machines[machine];
    Suggestion suggestion(program.names[name.id]);
    consider(suggestion, owner.vertices);
    ir::Diagnostic& error = reportUnknown(
        name,
        fmt::format("machine {} has no state or box named {}", codeName(owner.name), shown(name)),
        suggestion, ir::printName);
    if (scopes[machine].tree->extent.contains(name.span) && !suggestion.best()) {
      offerDeclaration(error, "state", name, machine);
    }
  }
  return id;
}

ir::Diagnostic& Resolution::reportUnknown(const syntax::Name& name, std::string message,
                                          const Suggestion& suggestion,
                                          std::string (*print)(std::string_view)) {
  ir::Diagnostic& error = sink.error(ir::codes::kUnknownName, name.span, std::move(message));
  if (const auto best = suggestion.best()) error.fixes = {didYouMean(name.span, print(*best))};
  return error;
}

void Resolution::offerDeclaration(ir::Diagnostic& error, std::string_view keyword,
                                  const syntax::Name& name, ir::MachineId machine) const {
  const ir::VertexId entry = model.machines[machine].entry;
  if (entry == ir::kNone) return;
  const ir::Span& anchor = scopes[machine].tree->vertices[entry].extent;
  const ir::SourceFile& file = *model.files[anchor.file];
  const std::uint32_t line = file.lineOf(anchor.begin);
  const std::string_view written = file.lineText(line);
  const std::size_t indent = anchor.begin - file.lineStart(line);
  const std::string declaration = fmt::format("{} {};", keyword, ir::printName(text(name)));
  ir::TextEdit edit{endOf(anchor), ' ' + declaration};
  if (written.substr(indent).size() == anchor.end - anchor.begin && line + 1 < file.lineCount() &&
      written.find_first_not_of(" \t") == indent) {
    const std::string ending =
        file.text().substr(anchor.end, file.lineStart(line + 1) - anchor.end);
    edit.replacement = ending + std::string(written.substr(0, indent)) + declaration;
  }
  error.fixes.push_back({"declare it: " + code(declaration), {edit}});
}

void Resolution::reportDuplicate(const syntax::Name& name, std::string_view kind,
                                 const ir::Span& first) {
  if (isExcused(name)) return;
  sink.error(ir::codes::kDuplicateName, name.span,
             fmt::format("there is already a {} named {}", kind, shown(name)))
      .notes = {{"it is first declared here", first}};
}

void Resolution::reportNotABox(const syntax::Name& name, const ir::Vertex& node) {
  if (isExcused(name)) return;
  sink.error(ir::codes::kNotABox, name.span,
             fmt::format("{} is not a box, so there is nothing inside it", shown(name)))
      .notes = {{"it is declared here", node.span}};
}

void Resolution::reportCycle(std::string_view diagnosticCode, std::string_view kind,
                             std::string_view verb, std::span<const Dependency> cycle,
                             const std::function<std::string_view(std::uint32_t)>& nameOf) {
  constexpr std::size_t kMostNotes = 5;
  ir::Diagnostic& error =
      sink.error(diagnosticCode, cycle.front().span,
                 fmt::format("{} {} {} itself", kind, codeName(nameOf(cycle.back().target)), verb));
  for (std::size_t i = 1; i < cycle.size() && i <= kMostNotes; ++i) {
    error.notes.push_back({fmt::format("{} {} {} here", codeName(nameOf(cycle[i - 1].target)), verb,
                                       codeName(nameOf(cycle[i].target))),
                           cycle[i].span});
  }
  if (cycle.size() > kMostNotes + 1) {
    error.notes.push_back({fmt::format("the whole cycle has {} steps", cycle.size()), {}});
  }
}

}  // namespace gradus::compiler
