#include "features/completion.hpp"

#include <initializer_list>
#include <set>
#include <utility>

#include "documents/words.hpp"
#include "features/cursor.hpp"
#include "features/outline.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxCompletions = 1000;

class Completer {
 public:
  Completer(const Snapshot& snapshot, std::uint32_t offset)
      : snapshot_(snapshot),
        model_(snapshot.model()),
        cursor_(cursorAt(snapshot.main().text(), offset)),
        typed_(snapshot.text({0, cursor_.begin, offset})),
        typedName_(nameSpelledBy(typed_)) {}

  CompletionList complete() {
    addExpected();
    return std::move(list_);
  }

 private:
  void addExpected() {
    const ir::MachineId machine = machineWith(cursor_.machine);
    switch (cursor_.expect) {
      case Expect::Nothing:
        return;
      case Expect::Declaration:
        return addKeywords({"machine", "spec", "define", "prop", "clock", "import"});
      case Expect::For:
        return addKeywords({"for"});
      case Expect::Machine:
        return addMachines(machine, "");
      case Expect::Member:
        addKeywords({"entry", "state", "exit", "final", "box", "clock"});
        return addVertices(machine);
      case Expect::Target:
        return addVertices(machine);
      case Expect::Exit:
        return addExits(machineInside(machine));
      case Expect::Clause:
        return addKeywords({"on", "when", "emit", "reset"});
      case Expect::Event:
        return addSymbols(compiler::SymbolKind::Event, CompletionKind::Event, "event");
      case Expect::Clock:
        return addSymbols(compiler::SymbolKind::Clock, CompletionKind::Clock, "clock");
      case Expect::Operand:
        addKeywords({"AG", "AF", "AX", "EG", "EF", "EX", "A", "E", "true", "false", "deadlock"});
        addSymbols(compiler::SymbolKind::Define, CompletionKind::Define, "define");
        [[fallthrough]];
      case Expect::Prop:
        return addSymbols(compiler::SymbolKind::Prop, CompletionKind::Prop, "proposition");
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
    return cursor_.machine ? std::vector{named} : ir::topMachines(model_);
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
      if (vertex.isExit) addVertex(model_.machines[id], vertex);
    }
    add("*", "*", CompletionKind::Keyword, "every state inside");
  }

  void addSymbols(compiler::SymbolKind wanted, CompletionKind kind, const char* detail) {
    const compiler::SymbolIndex& index = snapshot_.index();
    // The half-typed word may itself have made an event or a proposition.
    std::vector<bool> usedElsewhere(index.symbols.size());
    for (const compiler::Occurrence& use : index.occurrences) {
      const bool isTyped = use.span.file == 0 && use.span.begin == cursor_.begin;
      if (!isTyped && use.symbol != ir::kNone) usedElsewhere[use.symbol] = true;
    }
    const ir::MachineId machine = machineWith(cursor_.machine);
    const bool inFormulas = kind == CompletionKind::Prop || kind == CompletionKind::Define;
    for (compiler::SymbolId id = 0; id < index.symbols.size(); ++id) {
      const compiler::Symbol& symbol = index.symbols[id];
      if (symbol.kind != wanted || !usedElsewhere[id]) continue;
      if (symbol.machine != ir::kNone && symbol.machine != machine) continue;
      add(symbol.name, inFormulas ? ir::printPropName(symbol.name) : ir::printName(symbol.name),
          kind, detail);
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

CompletionList completionsAt(const Snapshot& snapshot, Position position) {
  return Completer(snapshot, offsetOf(snapshot.main(), position)).complete();
}

}  // namespace gradus::lsp
