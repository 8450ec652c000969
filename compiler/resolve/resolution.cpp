#include "resolve/resolution.hpp"

#include <fmt/format.h>

#include <array>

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
  if (owner != ir::kNone) localNames.add(clock.name, owner);
  model.clocks.push_back({text(clock.name), owner, clock.name.span});
  index.declare(SymbolKind::Clock, id, clock.name, clock.extent, owner);
  return id;
}

ir::ClockId Resolution::findClock(const syntax::Name& name, ir::MachineId machine) const {
  const ir::ClockId own = machine == ir::kNone ? ir::kNone : scopes[machine].clocks.find(name);
  return own != ir::kNone ? own : fileClocks.find(name);
}

const NamedValue* Resolution::findValue(const syntax::Name& name, ir::MachineId machine) const {
  std::uint32_t place = machine == ir::kNone ? ir::kNone : scopes[machine].values.find(name);
  if (place == ir::kNone) place = fileValues.find(name);
  return place == ir::kNone ? nullptr : &values[place];
}

void Resolution::checkNewValue(const syntax::Name& name, ir::MachineId machine) {
  constexpr std::array kKinds = {"constant", "member of an enum", "variable", "channel",
                                 "parameter"};
  const ir::PropId prop = props.find(name);
  const ir::DefineId define = defines.find(name);
  if (const NamedValue* other = findValue(name, machine)) {
    reportDuplicate(name,
                    kKinds[static_cast<std::size_t>(other->kind) -
                           static_cast<std::size_t>(SymbolKind::Constant)],
                    other->span);
  } else if (const ir::ClockId clock = findClock(name, machine); clock != ir::kNone) {
    reportDuplicate(name, "clock", model.clocks[clock].span);
  } else if ((prop != ir::kNone || define != ir::kNone) && !isExcused(name)) {
    const char* kind = prop != ir::kNone ? "proposition" : "define";
    sink.error(ir::codes::kAmbiguousName, name.span,
               fmt::format("{} is both a value and a {}", shown(name), kind))
        .notes = {{fmt::format("it is a {} here", kind),
                   prop != ir::kNone ? propSpans[prop] : model.defines[define].span}};
  } else {
    return;
  }
  program.names.doubt(name.id);
}

std::optional<ir::ValueType> Resolution::typeOf(const syntax::Domain& domain) {
  if (domain.low) return ir::ValueType{ir::ValueKind::Number};
  const syntax::Name& name = domain.name;
  if (program.names[name.id] == "bool") return ir::ValueType{ir::ValueKind::Bool};
  const ir::EnumId id = enums.find(name);
  index.mention(SymbolKind::Enum, id, name);
  if (id != ir::kNone) return ir::ValueType{ir::ValueKind::Enum, id};
  if (isExcused(name) || program.lacksFile) return std::nullopt;
  Suggestion suggestion(program.names[name.id]);
  suggestion.consider("bool");
  consider(suggestion, model.enums);
  ir::Diagnostic& error =
      reportUnknown(name, "there is no type named " + shown(name), suggestion, ir::printName);
  if (equalIgnoringCase(program.names[name.id], "boolean"))
    error.fixes = {didYouMean(name.span, "bool")};
  error.notes = {{"a type is `bool`, an enum, or a range such as `0..3`", {}}};
  program.names.doubt(name.id);
  return std::nullopt;
}

std::string Resolution::signatureOf(ir::MachineId machine) const {
  std::string signature = ir::printName(model.machines[machine].name);
  const auto& parameters = model.machines[machine].parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    signature += (i == 0 ? "(" : ", ") + ir::printPropName(model.parameters[parameters[i]].name);
  }
  return parameters.empty() ? signature : signature + ')';
}

void Resolution::considerValues(Suggestion& suggestion, ir::MachineId machine) {
  const auto ifInSight = [&](const auto& value) {
    return value.owner == ir::kNone || value.owner == machine ? std::string_view(value.name) : "";
  };
  consider(suggestion, model.variables, ifInSight);
  consider(suggestion, model.parameters, ifInSight);
  consider(suggestion, model.constants);
}

void Resolution::considerClocks(Suggestion& suggestion, ir::MachineId machine) {
  consider(suggestion, model.clocks, [&](const ir::Clock& clock) {
    return clock.owner == ir::kNone || clock.owner == machine ? std::string_view(clock.name) : "";
  });
}

void Resolution::reportArgumentCount(const syntax::MachineUse& use, ir::MachineId machine) {
  if (isExcused(use.name)) return;
  const std::size_t wanted = model.machines[machine].parameters.size();
  sink.error(ir::codes::kWrongArguments, use.span,
             fmt::format("machine {} takes {} argument{}, but gets {}", code(signatureOf(machine)),
                         wanted, wanted == 1 ? "" : "s", use.arguments.size()))
      .notes = {{"it is declared here", model.machines[machine].span}};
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
      offerDeclaration(error, "state " + ir::printName(text(name)) + ';', machine);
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

void Resolution::offerDeclaration(ir::Diagnostic& error, const std::string& declaration,
                                  ir::MachineId machine) const {
  const ir::VertexId entry = model.machines[machine].entry;
  if (entry == ir::kNone) return;
  const ir::Span& anchor = scopes[machine].tree->vertices[entry].extent;
  const ir::SourceFile& file = *model.files[anchor.file];
  const std::uint32_t line = file.lineOf(anchor.begin);
  const std::string_view written = file.lineText(line);
  const std::size_t indent = anchor.begin - file.lineStart(line);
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
