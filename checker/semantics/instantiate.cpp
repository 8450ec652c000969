// Making the instances of a model's machines.
#include <algorithm>
#include <bit>

#include "gradus/base/descend.hpp"
#include "tables.hpp"

namespace gradus::checker {

class Instantiator {
 public:
  explicit Instantiator(std::shared_ptr<const ir::Model> model)
      : model_(*model), clockIds_(model->clocks.size()) {
    program_.model_ = std::move(model);
    program_.tables_ = std::make_shared<Program::Tables>();
    program_.plain_.assign(model_.machines.size(), ir::kNone);
    program_.instances_.reserve(model_.machines.size());
    program_.endOfInputs_ = static_cast<EventId>(model_.events.size());
  }

  Instantiation run() {
    for (ir::ClockId clock = 0; clock < model_.clocks.size(); ++clock) {
      if (model_.clocks[clock].owner != ir::kNone) continue;
      clockIds_[clock] = program_.fileClocks();
      program_.fileClocks_.push_back(clock);
    }
    Budget unlimited;
    for (ir::MachineId root = 0; root < model_.machines.size(); ++root) {
      descend<InstanceId>(
          root, unlimited,
          [&](ir::MachineId machine) {
            const InstanceId id = program_.plain_[machine];
            return id == ir::kNone ? std::nullopt : std::optional(id);
          },
          [&](ir::MachineId machine, std::vector<ir::MachineId>& below) {
            for (const ir::Vertex& vertex : model_.machines[machine].vertices) {
              if (vertex.isBox()) below.push_back(vertex.machine);
            }
          },
          [&](ir::MachineId machine, std::span<const InstanceId> boxes) {
            program_.instances_.push_back(make(machine, boxes));
            return program_.plain_[machine] =
                       static_cast<InstanceId>(program_.instances_.size() - 1);
          });
    }
    return {std::make_shared<const Program>(std::move(program_)), {}};
  }

 private:
  Instance make(ir::MachineId id, std::span<const InstanceId> boxes) {
    const ir::Machine& machine = model_.machines[id];
    Instance instance{.machine = id, .entry = machine.entry};
    instance.vertexBits = static_cast<std::uint32_t>(std::bit_width(machine.vertices.size()));
    instance.bits = instance.ownBits = instance.vertexBits;
    instance.firstOwnClock = program_.fileClocks();
    instance.vertices.reserve(machine.vertices.size());
    auto box = boxes.begin();
    for (const ir::Vertex& vertex : machine.vertices) {
      const InstanceId inner = vertex.isBox() ? *box++ : ir::kNone;
      instance.vertices.push_back({static_cast<ir::VertexId>(instance.vertices.size()), inner,
                                   vertex.isExit, vertex.isFinal});
      if (inner == ir::kNone) continue;
      instance.bits = std::max(instance.bits, instance.ownBits + program_[inner].bits);
      instance.firstOwnClock = std::max(instance.firstOwnClock, program_[inner].endOfClocks);
    }
    instance.endOfClocks = instance.firstOwnClock;
    for (const ir::ClockId clock : machine.clocks) clockIds_[clock] = instance.endOfClocks++;

    instance.transitions.reserve(machine.transitions.size());
    for (const ir::Transition& t : machine.transitions) {
      instance.transitions.push_back({id,
                                      static_cast<ir::TransitionId>(instance.transitions.size()),
                                      t.kind, t.source, t.exit, t.target, t.event, clausesOf(t)});
      if (!t.guard.empty()) program_.isTimed_ = instance.vertices[t.source].isTimed = true;
    }
    instance.leaving =
        Rows::grouping(instance.vertices.size(), instance.transitions.size(),
                       [&](std::uint32_t t) { return instance.transitions[t].source; });
    return instance;
  }

  const Clauses* clausesOf(const ir::Transition& t) {
    std::deque<Clauses>& all = program_.tables_->clauses;
    if (t.guard.empty() && t.emits.empty() && t.resets.empty()) return &all.front();
    Clauses& clauses = all.emplace_back();
    for (const ir::Comparison& c : t.guard) {
      clauses.guard.push_back({clockIds_[c.clock], c.relation, Time(c.bound), c.clock, c.span});
    }
    clauses.outputs = t.emits;
    for (const ir::ClockId clock : t.resets) clauses.resets.push_back(clockIds_[clock]);
    return &clauses;
  }

  const ir::Model& model_;
  Program program_;
  std::vector<ClockId> clockIds_;  ///< By definition, as the instance being made numbers them.
};

Instantiation instantiate(std::shared_ptr<const ir::Model> model) {
  return Instantiator(std::move(model)).run();
}

}  // namespace gradus::checker
