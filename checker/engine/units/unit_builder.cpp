#include "units/unit_builder.hpp"

namespace gradus::checker {

UnitBuilder::UnitBuilder(const ir::Model& model, Wiring wiring)
    : machine_(&model.machines[wiring.machine]),
      wiring_(std::move(wiring)),
      found_{machine_->entry},
      lastRowOf_(machine_->vertices.size() + wiring_.ports) {
  lastRowOf_[machine_->entry] = ++rows_;
}

void UnitBuilder::endRow(Rows& rows, const std::vector<Word>& targets) {
  ++rows_;
  for (const Word target : targets) {
    if (lastRowOf_[target] == 0 && target < machine_->vertices.size()) found_.push_back(target);
    if (std::exchange(lastRowOf_[target], rows_) != rows_) rows.cells.push_back(target);
  }
  rows.endRow();
}

std::optional<Wiring> UnitBuilder::explore(Wirer& wirer, Budget& budget) {
  std::vector<Word> targets;
  while (explored_ < found_.size() && budget.spend(targets.size() + 1)) {
    const ir::VertexId id = found_[explored_++];
    const ir::Vertex& vertex = machine_->vertices[id];
    if (vertex.isBox()) {
      boxes_.push_back(id);
      WiredBox wired = wirer.wire(wiring_, id);
      bindings_ = std::move(wired.bindings);
      return std::move(wired.wiring);
    }
    targets.clear();
    wirer.addTargets(wiring_, id, targets);
    if (targets.empty()) {
      targets.push_back(id);
      const bool mayStop = vertex.isFinal || (vertex.isExit && wiring_.isRoot);
      if (!mayStop) deadlocks_.push_back(static_cast<Local>(nodes_.size()));
    }
    nodes_.push_back(id);
    endRow(nodeTargets_, targets);
  }
  return std::nullopt;
}

void UnitBuilder::addChild(UnitId child, const std::vector<Word>& reachedPorts) {
  children_.push_back(child);
  returnCounts_.push_back(static_cast<Word>(reachedPorts.size()));
  for (const Word port : reachedPorts) endRow(returnTargets_, bindings_[port]);
}

Unit UnitBuilder::finish(std::vector<Word>& reachedPorts) const {
  Unit unit;
  unit.machine = wiring_.machine;
  unit.firstBox = static_cast<Local>(nodes_.size());
  unit.firstReturn = static_cast<Local>(nodes_.size() + boxes_.size());
  unit.firstPort = unit.firstReturn + static_cast<Local>(returnTargets_.starts.size() - 1);
  unit.size = unit.firstPort;
  unit.children = children_;
  unit.deadlocks = deadlocks_;
  unit.vertex.reserve(unit.firstReturn);
  unit.vertex.insert(unit.vertex.end(), nodes_.begin(), nodes_.end());
  unit.vertex.insert(unit.vertex.end(), boxes_.begin(), boxes_.end());

  const std::size_t vertices = machine_->vertices.size();
  unit.local.assign(lastRowOf_.size(), ir::kNone);
  for (Local v = 0; v < unit.firstReturn; ++v) unit.local[unit.vertex[v]] = v;
  for (Word port = 0; port < wiring_.ports; ++port) {
    if (lastRowOf_[vertices + port] == 0) continue;
    unit.local[vertices + port] = unit.size++;
    reachedPorts.push_back(port);
  }

  unit.next.starts.reserve(unit.size + 1);
  unit.next.cells.reserve(nodeTargets_.cells.size() + returnTargets_.cells.size() +
                          (unit.firstPort - unit.firstReturn));
  const auto copy = [&](const Rows& rows) {
    for (Local row = 0; row + 1 < rows.starts.size(); ++row) {
      for (const Word target : rows[row]) unit.next.cells.push_back(unit.local[target]);
      unit.next.endRow();
    }
  };
  copy(nodeTargets_);
  Local ret = unit.firstReturn;
  for (const Word count : returnCounts_) {
    for (Word i = 0; i < count; ++i) unit.next.cells.push_back(ret++);
    unit.next.endRow();
  }
  copy(returnTargets_);
  for (Word port = 0; port < unit.ports(); ++port) unit.next.endRow();
  unit.previous = unit.next.reversed();
  unit.local.resize(vertices);
  return unit;
}

}  // namespace gradus::checker
