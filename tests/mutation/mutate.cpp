#include "gradus/mutation/mutate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <utility>

#include "gradus/ir/print.hpp"

namespace gradus::mutation {
namespace {

ir::ExprId addLiteral(ir::Model& model, ir::Value value) {
  while (value.scale > 0 && value.number % 10 == 0)
    value = {value.number / 10, static_cast<std::uint8_t>(value.scale - 1)};
  model.exprs.push_back(
      {.type = {value.scale > 0 ? ir::ValueKind::Time : ir::ValueKind::Number}, .value = value});
  return static_cast<ir::ExprId>(model.exprs.size() - 1);
}

template <class Item>
void dropFrom(ir::List<Item>& list, std::size_t index) {
  ir::List<Item> rest;
  for (std::size_t i = 0; i < list.size(); ++i) {
    if (i != index) rest.push_back(list[i]);
  }
  list = std::move(rest);
}

void addOutput(ir::Effects& effects, ir::EventId output) {
  effects.emits.push_back(output);
  if (effects.emitIndexes.size() + 1 == effects.emits.size())
    effects.emitIndexes.push_back(ir::kNone);
}

class Mutator {
 public:
  Mutator(const ir::Model& model, std::uint64_t seed) : model_(model), random_(seed) {
    for (const ir::Machine& machine : model.machines) {
      for (const ir::Transition& t : machine.transitions) {
        if (t.event != ir::kNone && t.eventIndex == ir::kNone) inputs_.insert(t.event);
        outputs_.insert(outputs_.end(), t.emits.begin(), t.emits.end());
      }
    }
  }

  std::vector<Mutation> run(std::size_t most) {
    for (machine_ = 0; machine_ < model_.machines.size(); ++machine_) {
      const ir::Machine& machine = model_.machines[machine_];
      for (id_ = 0; id_ < machine.transitions.size(); ++id_) mutate(machine.transitions[id_]);
      for (ir::ActionId id = 0; id < machine.actions.size(); ++id) {
        where_ = fmt::format("{}: action {}", machine.name, id);
        mutateEffects(machine.actions[id], [m = machine_, id](ir::Model& model) -> ir::Effects& {
          return const_cast<ir::Action&>(model.machines[m].actions[id]);
        });
      }
      for (ir::VertexId id = 0; id < machine.vertices.size(); ++id) addTransitionsFrom(id);
    }
    std::vector<Mutation> chosen;
    for (auto& [kind, all] : byKind_) {
      for (std::size_t i = 0; i < std::min(most, all.size()); ++i) {
        std::swap(all[i], all[i + random_() % (all.size() - i)]);
        chosen.push_back(all[i]);
      }
    }
    return chosen;
  }

 private:
  void add(const std::string& kind, const std::string& how, std::function<void(ir::Model&)> edit,
           bool isLate = false) {
    byKind_[kind].push_back({kind, where_ + " " + how, isLate, std::move(edit)});
  }
  template <class Edit>
  void change(const std::string& kind, const std::string& how, const Edit& edit,
              bool isLate = false) {
    add(
        kind, how,
        [edit, m = machine_, id = id_](ir::Model& model) {
          edit(model, model.machines[m].transitions[id]);
        },
        isLate);
  }

  void mutate(const ir::Transition& t) {
    const ir::Machine& machine = model_.machines[machine_];
    where_ = fmt::format("{}: {} -> {} {}", machine.name, ir::printSource(model_, machine, t),
                         ir::printTarget(model_, machine, t), ir::printClauses(model_, t));
    add("missing transition", "", [m = machine_, id = id_](ir::Model& model) {
      model.machines[m].transitions.erase(model.machines[m].transitions.begin() + id);
    });
    for (ir::VertexId target = 0; target < machine.vertices.size(); ++target) {
      if (target == t.target) continue;
      change("wrong target", "to " + machine.vertices[target].name,
             [target](ir::Model&, ir::Transition& own) {
               own.target = target;
               own.into = {};
             });
    }
    mutateEffects(t, [m = machine_, id = id_](ir::Model& model) -> ir::Effects& {
      return model.machines[m].transitions[id];
    });
    for (ir::ClockId clock = 0; clock < model_.clocks.size(); ++clock) {
      const ir::MachineId owner = model_.clocks[clock].owner;
      if ((owner != ir::kNone && owner != machine_) ||
          std::count(t.resets.begin(), t.resets.end(), clock) > 0)
        continue;
      change("extra reset", model_.clocks[clock].name,
             [clock](ir::Model&, ir::Transition& own) { own.resets.push_back(clock); });
    }
    for (const int direction : {-1, 1}) {
      mutateBounds(t, direction);
      mutateCondition(t.condition, direction);
    }
    if (t.kind == ir::SourceKind::Anywhere && t.event != ir::kNone && t.eventIndex == ir::kNone) {
      swallowWithin(machine.vertices[t.source].machine, t.event);
    }
  }

  template <class Find>
  void mutateEffects(const ir::Effects& effects, const Find& find) {
    const auto dropOutput = [find](ir::Model& model, std::size_t i) {
      dropFrom(find(model).emits, i);
      dropFrom(find(model).emitIndexes, i);
    };
    const ir::EventId other = outputs_.empty() ? ir::kNone : outputs_[random_() % outputs_.size()];
    if (other != ir::kNone) {
      add("wrong output", "adds",
          [find, other](ir::Model& model) { addOutput(find(model), other); });
    }
    for (std::size_t i = 0; i < effects.emits.size(); ++i) {
      add("missing output", std::to_string(i),
          [dropOutput, i](ir::Model& model) { dropOutput(model, i); });
      if (other == ir::kNone || other == effects.emits[i]) continue;
      add("wrong output", std::to_string(i), [=](ir::Model& model) {
        dropOutput(model, i);
        addOutput(find(model), other);
      });
    }
    for (std::size_t i = 0; i < effects.resets.size(); ++i) {
      add("missing reset", std::to_string(i),
          [find, i](ir::Model& model) { dropFrom(find(model).resets, i); });
    }
    for (std::size_t i = 0; i < effects.assignments.size(); ++i) {
      add("missing assignment", std::to_string(i),
          [find, i](ir::Model& model) { dropFrom(find(model).assignments, i); });
    }
  }

  /// To narrow a window is no mistake, since the model allows any time within it.
  void mutateBounds(const ir::Transition& t, int direction) {
    const auto isKnown = [this](ir::ExprId id) {
      return model_.exprs[id].op <= ir::ExprOp::Constant;
    };
    const auto moved = [direction](ir::Model& model, ir::ExprId id) {
      const ir::Value value = model.exprs[id].value;
      return addLiteral(
          model, {value.number * (100 + direction), static_cast<std::uint8_t>(value.scale + 2)});
    };
    const std::string kind = t.event == ir::kNone ? "timeout off by 1%" : "input bound off by 1%";
    const std::string how = direction < 0 ? "less" : "more";
    if (t.earliest != ir::kNone && isKnown(t.earliest) && isKnown(t.latest)) {
      const bool isOneTime = t.earliest == t.latest;
      change(
          kind, how,
          [=](ir::Model& model, ir::Transition& own) {
            if (direction < 0 || isOneTime) own.earliest = moved(model, own.earliest);
            if (direction > 0 || isOneTime) own.latest = moved(model, own.latest);
          },
          direction > 0);
    }
    const auto isUpper = [](const ir::Comparison& c) { return c.relation < ir::Relation::Equal; };
    const bool isWindow =
        t.event == ir::kNone && std::any_of(t.guard.begin(), t.guard.end(), isUpper);
    for (std::size_t i = 0; i < t.guard.size(); ++i) {
      if (!isKnown(t.guard[i].expression) || (isWindow && isUpper(t.guard[i]) == (direction < 0)))
        continue;
      change(
          kind, how,
          [=](ir::Model& model, ir::Transition& own) {
            const ir::List<ir::Comparison> guard = std::exchange(own.guard, {});
            for (std::size_t k = 0; k < guard.size(); ++k) {
              ir::Comparison c = guard[k];
              if (k == i) c.expression = moved(model, c.expression);
              own.guard.push_back(c);
            }
          },
          isWindow && direction > 0);
    }
  }

  void mutateCondition(ir::ExprId condition, int direction) {
    for (std::vector<ir::ExprId> open = {condition}; !open.empty() && condition != ir::kNone;) {
      const ir::ExprId id = open.back();
      const ir::Expr& expr = model_.exprs[id];
      open.pop_back();
      if (expr.op >= ir::ExprOp::Not)
        open.insert(open.end(), expr.operands.begin(), expr.operands.end());
      if (expr.op < ir::ExprOp::Less || expr.op > ir::ExprOp::NotEqual ||
          model_.exprs[expr.operands[0]].type.kind != ir::ValueKind::Number) {
        continue;
      }
      add("guard off by one", fmt::format("{} {:+}", ir::printExpr(model_, id), direction),
          [=](ir::Model& model) {
            const ir::ExprId amount = addLiteral(model, {direction});
            model.exprs.push_back({.op = ir::ExprOp::Add,
                                   .readsState = true,
                                   .operands = {model.exprs[id].operands[1], amount}});
            model.exprs[id].operands[1] = amount + 1;
          });
    }
  }

  [[nodiscard]] bool takes(ir::MachineId machine, ir::VertexId node, ir::EventId input) const {
    const std::vector<ir::Transition>& all = model_.machines[machine].transitions;
    return std::any_of(all.begin(), all.end(),
                       [&](const auto& t) { return t.source == node && t.event == input; });
  }

  void addTransition(const std::string& kind, ir::MachineId machine, const ir::Transition& t) {
    const ir::Machine& own = model_.machines[machine];
    add(kind,
        fmt::format("{}::{} -> {} {}", own.name, own.vertices[t.source].name,
                    own.vertices[t.target].name, ir::printClauses(model_, t)),
        [machine, t](ir::Model& model) { model.machines[machine].transitions.push_back(t); });
  }

  static ir::Transition transitionOn(ir::VertexId source, ir::VertexId target, ir::EventId input) {
    ir::Transition t;
    t.source = source;
    t.target = target;
    t.event = input;
    return t;
  }

  /// A silent loop in one node hides the `Box.*` there.
  void swallowWithin(ir::MachineId outermost, ir::EventId input) {
    std::set<ir::MachineId> seen = {outermost};
    for (std::vector<ir::MachineId> open = {outermost}; !open.empty();) {
      const ir::MachineId machine = open.back();
      open.pop_back();
      const std::vector<ir::Vertex>& vertices = model_.machines[machine].vertices;
      for (ir::VertexId id = 0; id < vertices.size(); ++id) {
        if (vertices[id].isBox()) {
          if (seen.insert(vertices[id].machine).second) open.push_back(vertices[id].machine);
        } else if (waitsIn(machine, id) && !takes(machine, id, input)) {
          addTransition("`Box.*` fails in one state", machine, transitionOn(id, id, input));
        }
      }
    }
  }

  /// Elsewhere, an input would turn an eventless transition into a choice.
  [[nodiscard]] bool waitsIn(ir::MachineId machine, ir::VertexId node) const {
    const std::vector<ir::Transition>& all = model_.machines[machine].transitions;
    return std::none_of(all.begin(), all.end(), [&](const ir::Transition& t) {
      return t.source == node && t.event == ir::kNone && t.guard.empty() &&
             t.earliest == ir::kNone && t.condition == ir::kNone && t.receive.channel == ir::kNone;
    });
  }

  void addTransitionsFrom(ir::VertexId node) {
    const ir::Machine& machine = model_.machines[machine_];
    if (machine.vertices[node].isBox() || !waitsIn(machine_, node)) return;
    where_.clear();
    for (const ir::EventId input : inputs_) {
      if (takes(machine_, node, input)) continue;
      ir::Transition t =
          transitionOn(node, static_cast<ir::VertexId>(random_() % machine.vertices.size()), input);
      if (!outputs_.empty() && (t.target == node || random_() % 4 == 0))
        addOutput(t, outputs_[random_() % outputs_.size()]);
      addTransition("extra transition", machine_, t);
    }
  }

  const ir::Model& model_;
  std::mt19937_64 random_;
  std::set<ir::EventId> inputs_;
  std::vector<ir::EventId> outputs_;
  std::map<std::string, std::vector<Mutation>> byKind_;
  ir::MachineId machine_ = 0;
  ir::TransitionId id_ = 0;
  std::string where_;
};

}  // namespace

ir::Model Mutation::appliedTo(ir::Model model) const {
  constexpr std::int64_t kRoom = 1000000;
  edit(model);
  for (std::size_t i = 0; i < model.variables.size(); ++i) {
    if (model.variables[i].domain.low == ir::kNone) continue;
    model.variables[i].domain.low = addLiteral(model, {-kRoom});
    model.variables[i].domain.high = addLiteral(model, {kRoom});
  }
  return model;
}

std::vector<Mutation> mutationsOf(const ir::Model& model, std::size_t most, std::uint64_t seed) {
  return Mutator(model, seed).run(most);
}

}  // namespace gradus::mutation
