#include "features/completion.hpp"

#include <initializer_list>
#include <map>
#include <set>
#include <utility>

#include "documents/words.hpp"
#include "features/cursor.hpp"
#include "features/imports.hpp"
#include "features/navigation.hpp"
#include "features/outline.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::lsp {
namespace {

using compiler::SymbolKind;

constexpr std::size_t kMaxCompletions = 1000;

std::pair<CompletionKind, const char*> lookOf(SymbolKind kind) {
  static const std::map<SymbolKind, std::pair<CompletionKind, const char*>> looks{
      {SymbolKind::Prop, {CompletionKind::Prop, "proposition"}},
      {SymbolKind::Event, {CompletionKind::Event, "event"}},
      {SymbolKind::Clock, {CompletionKind::Clock, "clock"}},
      {SymbolKind::Define, {CompletionKind::Define, "define"}},
      {SymbolKind::Enum, {CompletionKind::Enum, "enum"}},
      {SymbolKind::Constant, {CompletionKind::Constant, "constant"}},
      {SymbolKind::Member, {CompletionKind::Node, "member of an enum"}},
      {SymbolKind::Variable, {CompletionKind::Variable, "variable"}},
      {SymbolKind::Channel, {CompletionKind::Channel, "channel"}},
      {SymbolKind::Parameter, {CompletionKind::Constant, "parameter"}}};
  return looks.at(kind);
}

class Completer {
 public:
  Completer(const Snapshot& snapshot, std::uint32_t offset)
      : snapshot_(snapshot),
        model_(snapshot.model()),
        cursor_(cursorAt(snapshot.main().text(), offset)),
        typed_(snapshot.text({0, cursor_.begin, offset})),
        typedName_(nameSpelledBy(typed_)) {}

  CompletionList complete(const Project& project, const std::stop_token& stop) {
    if (cursor_.expect == Expect::ImportPath) {
      for (const std::string& path : importablePaths(snapshot_, project, stop)) {
        add(path, quotedPath(path), CompletionKind::File, "model");
      }
    }
    addExpected();
    return std::move(list_);
  }

 private:
  void addExpected() {
    const ir::MachineId machine = machineWith(cursor_.machine);
    switch (cursor_.expect) {
      case Expect::Nothing:
      case Expect::ImportPath:
        return;
      case Expect::Declaration:
        return addKeywords({"machine", "parallel", "spec", "timed", "define", "prop", "clock",
                            "import", "const", "enum", "var", "channel"});
      case Expect::Keyword:
        return addKeywords({cursor_.keyword});
      case Expect::Machine:
        return addMachines(machine, "");
      case Expect::Member:
        addKeywords({"entry", "state", "exit", "final", "box", "clock", "var", "enter", "leave"});
        return addVertices(machine);
      case Expect::Region:
        return addKeywords({"box", "fair"});
      case Expect::Vertex:
        return addVertices(machineInside(machine));
      case Expect::Exit:
        return addExits(machineInside(machine));
      case Expect::Clause:
        addKeywords({"on", "when", "receive", "send", "after", "urgent", "fair", "for"});
        [[fallthrough]];
      case Expect::Effect:
        return addKeywords({"emit", "do", "reset"});
      case Expect::Event:
        return addSymbols({SymbolKind::Event}, machine);
      case Expect::Clock:
        return addSymbols({SymbolKind::Clock}, machine);
      case Expect::Prop:
        return addSymbols({SymbolKind::Prop}, machine);
      case Expect::Variable:
        return addSymbols({SymbolKind::Variable}, machine);
      case Expect::Channel:
        return addSymbols({SymbolKind::Channel}, machine);
      case Expect::Type:
        addKeywords({"bool"});
        return addSymbols({SymbolKind::Enum, SymbolKind::Constant, SymbolKind::Parameter}, machine);
      case Expect::Guard:
        addSymbols({SymbolKind::Clock}, machine);
        if (!model_.variables.empty()) {
          addKeywords({"forall", "exists"});
          addSymbols({SymbolKind::Define}, machine);
        }
        [[fallthrough]];
      case Expect::Value:
        return addValues(machine);
      case Expect::Operand:
        addKeywords({"AG", "AF", "AX", "EG", "EF", "EX", "A", "E", "true", "false", "deadlock",
                     "on", "emit", "forall", "exists"});
        if (cursor_.isTimed) addKeywords({"within"});
        addSymbols({SymbolKind::Define, SymbolKind::Prop}, machine);
        for (const ir::MachineId root : roots(machine)) {
          addValues(root);
          if (cursor_.isTimed) addSymbols({SymbolKind::Clock}, root);
        }
        return;
      case Expect::Own:
        for (const ir::MachineId root : roots(machine)) addOwn(machineInside(root));
        return;
      case Expect::Location:
        for (const ir::MachineId root : roots(machine)) addVertices(machineInside(root));
        if (cursor_.path.empty()) addMachines(ir::kNone, "::");
        return;
      case Expect::VertexOf:
        return addVertices(machineWith(cursor_.path[0]));
    }
  }

  [[nodiscard]] ir::MachineId machineWith(const std::optional<std::string>& name) const {
    return name ? ir::findMachine(model_, *name) : ir::kNone;
  }

  /// Follows the cursor's path of boxes.
  [[nodiscard]] ir::MachineId machineInside(ir::MachineId machine) const {
    for (const std::string& name : cursor_.path) {
      if (machine == ir::kNone) break;
      for (const ir::Vertex& vertex : model_.machines[std::exchange(machine, ir::kNone)].vertices) {
        if (vertex.name == name) machine = vertex.machine;
      }
    }
    return machine;
  }

  [[nodiscard]] std::vector<ir::MachineId> roots(ir::MachineId named) const {
    if (cursor_.machine) return {named};
    const std::vector<ir::MachineId> tops = ir::topMachines(model_);
    return tops.empty() ? std::vector{ir::kNone} : tops;
  }

  void add(const std::string& name, const std::string& spelling, CompletionKind kind,
           std::string detail) {
    // The editor filters a short list itself, and asks again as the user types on in a long one.
    if (list_.items.size() >= kMaxCompletions / 2) {
      list_.isIncomplete = true;
      if (list_.items.size() >= kMaxCompletions || !matchesQuery(name, typedName_)) return;
    }
    if (!offered_.emplace(spelling, kind).second) return;
    const std::string filter = typed_.starts_with('"') ? '"' + name + '"' : name;
    list_.items.push_back({spelling,
                           kind,
                           std::move(detail),
                           filter,
                           {snapshot_.range({0, cursor_.begin, cursor_.end}), spelling}});
  }

  void addKeywords(std::initializer_list<const char*> keywords) {
    for (const char* keyword : keywords) add(keyword, keyword, CompletionKind::Keyword, "keyword");
  }

  void addMachines(ir::MachineId except, const char* suffix) {
    for (ir::MachineId id = 0; id < model_.machines.size(); ++id) {
      const std::string& name = model_.machines[id].name;
      if (id != except) add(name, ir::printName(name) + suffix, CompletionKind::Machine, "machine");
    }
  }

  void addVertex(const ir::Machine& machine, const ir::Vertex& vertex) {
    const char* kind = vertex.isExit ? "exit of " : "state of ";
    add(vertex.name, ir::printName(vertex.name),
        vertex.isBox() ? CompletionKind::Box : CompletionKind::Node,
        (vertex.isBox() ? "box of " : kind) + machine.name);
  }

  void addVertices(ir::MachineId id) {
    if (id == ir::kNone) return;
    for (const ir::Vertex& vertex : model_.machines[id].vertices) {
      addVertex(model_.machines[id], vertex);
    }
  }

  void addExits(ir::MachineId id) {
    if (id == ir::kNone) return;
    for (const ir::Vertex& vertex : model_.machines[id].vertices) {
      if (vertex.isExit || vertex.isBox()) addVertex(model_.machines[id], vertex);
    }
    add("*", "*", CompletionKind::Keyword, "every state inside");
    if (model_.machines[id].isParallel) {
      add("done", "done", CompletionKind::Keyword, "once every region has finished");
    }
  }

  void addValues(ir::MachineId machine) {
    addSymbols(
        {SymbolKind::Variable, SymbolKind::Constant, SymbolKind::Member, SymbolKind::Parameter},
        machine);
    for (const std::string& name : cursor_.bound) {
      add(name, ir::printPropName(name), CompletionKind::Constant, "bound name");
    }
    if (!model_.variables.empty()) addKeywords({"true", "false", "min", "max", "len"});
  }

  /// What a path into a copy of the machine can go on with.
  void addOwn(ir::MachineId id) {
    if (id == ir::kNone) return;
    const ir::Machine& machine = model_.machines[id];
    for (const ir::VariableId variable : machine.variables) {
      addSymbol(SymbolKind::Variable, model_.variables[variable].name);
    }
    for (const ir::ClockId clock : machine.clocks) {
      if (cursor_.isTimed) addSymbol(SymbolKind::Clock, model_.clocks[clock].name);
    }
    for (const ir::Vertex& vertex : machine.vertices) {
      if (vertex.isBox()) addVertex(machine, vertex);
    }
  }

  void addSymbol(SymbolKind kind, const std::string& name) {
    add(name, standsInFormulas(kind) ? ir::printPropName(name) : ir::printName(name),
        lookOf(kind).first, lookOf(kind).second);
  }

  /// Those of the file, and those of the machine.
  void addSymbols(const std::set<SymbolKind>& kinds, ir::MachineId machine) {
    const compiler::SymbolIndex& index = snapshot_.index();
    // The half-typed word may itself have made an event or a proposition.
    std::vector<bool> usedElsewhere(index.symbols.size());
    for (const compiler::Occurrence& use : index.occurrences) {
      const bool isTyped = use.span.file == 0 && use.span.begin == cursor_.begin;
      if (!isTyped && use.symbol != ir::kNone) usedElsewhere[use.symbol] = true;
    }
    for (compiler::SymbolId id = 0; id < index.symbols.size(); ++id) {
      const compiler::Symbol& symbol = index.symbols[id];
      if (!kinds.contains(symbol.kind) || !usedElsewhere[id]) continue;
      if (symbol.machine == ir::kNone || symbol.machine == machine)
        addSymbol(symbol.kind, symbol.name);
    }
  }

  const Snapshot& snapshot_;
  const ir::Model& model_;
  Cursor cursor_;
  std::string_view typed_;
  std::string typedName_;
  std::set<std::pair<std::string, CompletionKind>> offered_;
  CompletionList list_;
};

}  // namespace

CompletionList completionsAt(const Snapshot& snapshot, Position position, const Project& project,
                             const std::stop_token& stop) {
  return Completer(snapshot, offsetOf(snapshot.main(), position)).complete(project, stop);
}

}  // namespace gradus::lsp
