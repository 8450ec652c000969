#include "smv_steps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace gradus::exports {
namespace {

class StepWriter {
 public:
  explicit StepWriter(SmvVocabulary& words)
      : words_(words),
        model_(words.model),
        handlers_(model_.events.size()),
        handledAt_(model_.events.size(), ir::kNone) {}

  std::string write() {
    // From the innermost level out, so that the transitions that hide a `Box.*` come before it.
    std::vector<std::string> steps;
    for (std::uint32_t level = words_.levelCount(); level-- > 0;) {
      const std::vector<ir::MachineId>& machines = words_.levels.machines[level];
      for (const ir::MachineId machine : machines) noteHandlers(machine, ir::SourceKind::Exit);
      for (const ir::MachineId machine : machines) {
        defineStuck(machine);
        if (!model_.machines[machine].transitions.empty()) steps.push_back(stepsIn(machine));
      }
      for (const ir::MachineId machine : machines) {
        noteHandlers(machine, ir::SourceKind::Node);
        noteHandlers(machine, ir::SourceKind::Anywhere);
      }
    }
    std::reverse(steps.begin(), steps.end());
    steps.push_back(stuck(words_.root) + " & " + words_.kept(0, words_.levelCount()));
    defineDeadlock();
    return fmt::format("INIT\n  {}\n\nTRANS\n  {}\n",
                       arrival(words_.root, model_.machines[words_.root].entry),
                       fmt::join(steps, "\n  | "));
  }

 private:
  [[nodiscard]] std::string stuck(ir::MachineId machine) const {
    return smvName("stuck", model_.machines[machine].name);
  }

  [[nodiscard]] std::string source(ir::MachineId machine, const ir::Transition& t) const {
    std::string text = words_.at(machine, t.source);
    if (t.kind != ir::SourceKind::Exit) return text;
    return text + " & " + words_.at(model_.machines[machine].vertices[t.source].machine, t.exit);
  }

  /// The levels from the machine's own on, just after a step to the vertex.
  std::string arrival(ir::MachineId machine, ir::VertexId vertex) {
    std::string text = words_.at(machine, vertex);
    std::uint32_t next = words_.levels.of[machine] + 1;
    const auto skipTo = [&](std::uint32_t level) {
      if (next < level) text += " & " + words_.empty(next, level);
      next = level + 1;
    };
    const ir::MachineId inner = model_.machines[machine].vertices[vertex].machine;
    if (inner != ir::kNone) {
      skipTo(words_.levels.of[inner]);
      text += " & " + words_.at(inner, model_.machines[inner].entry);
    }
    skipTo(words_.levelCount());
    return text;
  }

  std::string stepsIn(ir::MachineId machine) {
    const std::uint32_t level = words_.levels.of[machine];
    std::vector<std::string> terms;
    for (const ir::Transition& t : model_.machines[machine].transitions) {
      std::string enabled = source(machine, t);
      if (t.kind == ir::SourceKind::Anywhere && t.event != ir::kNone) {
        const std::string hider = handled(t.event, level);
        if (!hider.empty()) enabled += " & !" + hider;
      }
      terms.push_back(fmt::format("{} & next({})", enabled, arrival(machine, t.target)));
    }
    return fmt::format("{}(\n      {})", level == 0 ? "" : words_.kept(0, level) + " & ",
                       fmt::join(terms, "\n    | "));
  }

  void noteHandlers(ir::MachineId machine, ir::SourceKind kind) {
    for (const ir::Transition& t : model_.machines[machine].transitions) {
      if (t.kind == kind && t.event != ir::kNone && t.guard.empty()) {
        handlers_[t.event].push_back(source(machine, t));
      }
    }
  }

  /// Names the states with an unguarded transition on the event that is nearer than a `Box.*` of
  /// this level. Empty if there is no such transition.
  std::string handled(ir::EventId event, std::uint32_t level) {
    const auto name = [&] {
      return smvName(fmt::format("handled{}", handledAt_[event]), model_.events[event]);
    };
    if (!handlers_[event].empty()) {
      if (handledAt_[event] != ir::kNone) handlers_[event].push_back(name());
      handledAt_[event] = level;
      words_.define(name(), smvAny(std::exchange(handlers_[event], {})));
    }
    return handledAt_[event] == ir::kNone ? "" : name();
  }

  /// No transition of the machine, or of those below it, leaves the state. A hidden `Box.*` may
  /// count as leaving, since the transition that hides it does.
  void defineStuck(ir::MachineId machine) {
    const std::vector<ir::Vertex>& vertices = model_.machines[machine].vertices;
    std::vector<bool> alwaysLeft(vertices.size());
    std::map<ir::VertexId, std::set<ir::VertexId>> wiredExits;
    for (const ir::Transition& t : model_.machines[machine].transitions) {
      if (t.kind == ir::SourceKind::Exit) {
        wiredExits[t.source].insert(t.exit);
      } else {
        alwaysLeft[t.source] = true;
      }
    }
    std::vector<std::string> terms;
    for (ir::VertexId v = 0; v < vertices.size(); ++v) {
      if (alwaysLeft[v]) continue;
      std::string& term = terms.emplace_back(words_.at(machine, v));
      if (!vertices[v].isBox()) continue;
      term += " & " + stuck(vertices[v].machine);
      for (const ir::VertexId exit : wiredExits[v]) {
        term += " & !(" + words_.at(vertices[v].machine, exit) + ")";
      }
    }
    words_.define(stuck(machine), smvAny(terms));
  }

  void defineDeadlock() {
    std::vector<std::string> intended;
    for (const std::vector<ir::MachineId>& level : words_.levels.machines) {
      for (const ir::MachineId machine : level) {
        const std::vector<ir::Vertex>& vertices = model_.machines[machine].vertices;
        for (ir::VertexId v = 0; v < vertices.size(); ++v) {
          if (vertices[v].isFinal || (vertices[v].isExit && machine == words_.root)) {
            intended.push_back(words_.at(machine, v));
          }
        }
      }
    }
    words_.define("deadlock", fmt::format("{} & !({})", stuck(words_.root), smvAny(intended)));
  }

  SmvVocabulary& words_;
  const ir::Model& model_;
  /// By event: the sources of unguarded transitions that are in no define yet.
  std::vector<std::vector<std::string>> handlers_;
  /// By event: the level whose define has all the others.
  std::vector<std::uint32_t> handledAt_;
};

}  // namespace

std::string smvVariables(const SmvVocabulary& words) {
  constexpr std::size_t kPerLine = 5;
  std::string text = "VAR\n";
  for (std::uint32_t level = 0; level < words.levelCount(); ++level) {
    text += fmt::format("  level{} : {{{}", level, level == 0 ? "" : "none");
    std::size_t count = level == 0 ? 0 : 1;
    for (const ir::MachineId machine : words.levels.machines[level]) {
      for (ir::VertexId v = 0; v < words.model.machines[machine].vertices.size(); ++v, ++count) {
        if (count > 0) text += count % kPerLine == 0 ? ",\n    " : ", ";
        text += words.value(machine, v);
      }
    }
    text += "};\n";
  }
  return text;
}

std::string smvSteps(SmvVocabulary& words) { return StepWriter(words).write(); }

}  // namespace gradus::exports
