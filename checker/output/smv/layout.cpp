#include "layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "export/levels.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/smv.hpp"

namespace gradus::exports {

ir::Value constantOf(const ir::Model& model, ir::ExprId expr, const ir::Bindings& bindings) {
  const ir::Evaluated found = ir::evaluate(model, expr, bindings);
  if (!found.ok()) throw SmvRefusal(ir::describeFault(model, found.fault, found.at));
  return found.value;
}

ir::EvaluatedDomain boundsOf(const ir::Model& model, const ir::Domain& domain,
                             const ir::Bindings& bindings) {
  const ir::EvaluatedDomain found = ir::evaluateDomain(model, domain, bindings);
  if (!found.ok()) throw SmvRefusal(ir::describeFault(model, found.fault, found.at));
  return found;
}

std::vector<ir::Bindings> bindAll(const ir::Model& model, const std::vector<ir::BinderId>& binders,
                                  const ir::Bindings& bindings, Terms& terms) {
  std::vector<ir::Bindings> ways{bindings};
  for (const ir::BinderId binder : binders) {
    for (const ir::Bindings& outer : std::exchange(ways, {})) {
      const ir::EvaluatedDomain domain = boundsOf(model, model.binders[binder].domain, outer);
      if (domain.high < domain.low) continue;
      terms.spend(static_cast<std::uint64_t>(domain.high) - static_cast<std::uint64_t>(domain.low));
      for (std::int64_t offset = 0; offset <= domain.high - domain.low; ++offset) {
        ways.emplace_back(outer).bound.emplace_back(binder, domain.low + offset);
      }
    }
  }
  return ways;
}

const ir::Vertex& Spot::vertex() const {
  return module->machine
      ->vertices[module->machine->isParallel ? module->regions[index].vertex : index];
}

const Module* Spot::inner() const {
  return module->machine->isParallel ? &module->regions[index].thread->top() : module->inner[index];
}

Layout::Layout(const ir::Model& model, ir::MachineId root, std::vector<ir::Value> arguments,
               Terms& terms)
    : model_(model), terms_(terms) {
  addThread(threads_.emplace_back(Thread{.isOutermost = true}), root, std::move(arguments), 0);
  for (const Module& module : modules_) {
    for (const Spot& spot : spotsOf(module)) {
      if (spot.inner() != nullptr) holders_.emplace(spot.inner(), spot);
    }
  }
}

std::vector<ir::Value> Layout::argumentsOf(const ir::Vertex& box,
                                           const ir::Bindings& bindings) const {
  std::vector<ir::Value> values;
  for (const ir::ExprId argument : box.arguments) {
    values.push_back(constantOf(model_, argument, bindings));
  }
  return values;
}

void Layout::addThread(Thread& thread, ir::MachineId machine, std::vector<ir::Value> arguments,
                       std::size_t depth) {
  if (depth > kMaxSmvRegionDepth) {
    throw SmvRefusal(fmt::format("its regions are nested over {} deep", kMaxSmvRegionDepth));
  }
  std::vector<Module*> found;
  std::map<std::string, std::uint32_t> numbers;
  const auto numberOf = [&](ir::MachineId id, std::vector<ir::Value> values) {
    const ir::Machine& definition = model_.machines[id];
    std::string name = escapeSmv(definition.name);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const ir::ValueType& type = model_.parameters[definition.parameters[i]].type;
      name += "$" + escapeSmv(ir::nameOfValue(model_, type, values[i]));
    }
    const auto [entry, isNew] = numbers.try_emplace(name, found.size());
    if (isNew) {
      // One copy of each machine is no more than the source has.
      if (depth > 0 || !values.empty()) {
        terms_.spend(definition.vertices.size() + definition.transitions.size());
      }
      found.push_back(
          &modules_.emplace_back(Module{id, &definition, std::move(values), name, &thread}));
      byMachine_.emplace(id, found.back());
    }
    return entry->second;
  };
  numberOf(machine, std::move(arguments));
  std::vector<std::vector<std::uint32_t>> below;
  while (below.size() < found.size()) {
    Module& module = *found[below.size()];
    below.emplace_back();
    if (module.machine->isParallel) continue;
    for (const ir::Vertex& vertex : module.machine->vertices) {
      if (vertex.isBox()) {
        below.back().push_back(numberOf(vertex.machine, argumentsOf(vertex, module.bindings())));
      }
      module.inner.push_back(vertex.isBox() ? found[below.back().back()] : nullptr);
    }
  }

  for (const std::vector<std::uint32_t>& level : sortIntoLevels(below, 0)) {
    const auto number = static_cast<std::uint32_t>(thread.levels.size());
    Slot slot{fmt::format("level{}{}", number, thread.suffix)};
    thread.levels.emplace_back();
    for (const std::uint32_t member : level) {
      Module& module = *found[member];
      module.level = number;
      thread.levels.back().push_back(&module);
      if (module.machine->isParallel) {
        addRegions(module, thread, depth);
      } else {
        slot.modules.push_back(&module);
      }
    }
    if (slot.modules.empty()) continue;
    thread.slots.push_back(static_cast<std::uint32_t>(slots_.size()));
    slots_.push_back(std::move(slot));
    for (const std::uint32_t member : level) {
      if (!found[member]->machine->isParallel) found[member]->begin = thread.slots.back();
    }
  }
  for (Module* module : found) {
    if (!module->machine->isParallel) module->end = static_cast<std::uint32_t>(slots_.size());
  }
}

void Layout::addRegions(Module& module, Thread& thread, std::size_t depth) {
  module.begin = static_cast<std::uint32_t>(slots_.size());
  for (ir::VertexId v = 0; v < module.machine->vertices.size(); ++v) {
    const ir::Vertex& box = module.machine->vertices[v];
    std::vector<ir::BinderId> binders;
    if (box.binder != ir::kNone) binders.push_back(box.binder);
    for (const ir::Bindings& bindings : bindAll(model_, binders, module.bindings(), terms_)) {
      Thread& inner = threads_.emplace_back();
      Module::Region region{v, 0, box.name, &inner};
      std::string suffix = "#" + escapeSmv(box.name);
      if (!binders.empty()) {
        region.index = bindings.bound[0].second;
        const std::string index =
            ir::nameOfValue(model_, model_.binders[box.binder].domain.type, {region.index});
        region.name += "[" + index + "]";
        suffix += "$" + escapeSmv(index);
      }
      inner.suffix = terms_.unique(suffix);
      inner.isFair = box.isFair;
      inner.isOutermost = thread.isOutermost && module.level == 0;
      addThread(inner, box.machine, argumentsOf(box, bindings), depth + 1);
      module.regions.push_back(std::move(region));
      thread.regions.push_back(&inner);
    }
  }
  module.end = static_cast<std::uint32_t>(slots_.size());
}

bool Layout::hasFairTransition() const {
  return std::any_of(modules_.begin(), modules_.end(), [](const Module& module) {
    const std::vector<ir::Transition>& transitions = module.machine->transitions;
    return std::any_of(transitions.begin(), transitions.end(),
                       [](const ir::Transition& transition) { return transition.isFair; });
  });
}

std::string Layout::declarations() const {
  constexpr std::size_t kPerLine = 5;
  std::string text;
  for (const Slot& slot : slots_) {
    std::size_t count = &slot == slots_.data() ? 0 : 1;
    text += fmt::format("  {} : {{{}", slot.name, count == 0 ? "" : "none");
    for (const Module* module : slot.modules) {
      for (const ir::Vertex& vertex : module->machine->vertices) {
        if (count > 0) text += count % kPerLine == 0 ? ",\n    " : ", ";
        text += smvSymbol(module->name, vertex.name);
        ++count;
      }
    }
    text += "};\n";
  }
  return text;
}

std::vector<Spot> Layout::spotsOf(const Module& module) {
  std::vector<Spot> spots(module.machine->isParallel ? module.regions.size() : module.inner.size());
  for (std::uint32_t i = 0; i < spots.size(); ++i) spots[i] = {&module, i};
  return spots;
}

std::vector<Spot> Layout::copiesOf(ir::MachineId machine, ir::VertexId vertex) const {
  std::vector<Spot> spots;
  for (auto [entry, end] = byMachine_.equal_range(machine); entry != end; ++entry) {
    const Module* module = entry->second;
    if (!module->machine->isParallel) spots.push_back({module, vertex});
    for (std::uint32_t i = 0; i < module->regions.size(); ++i) {
      if (module->regions[i].vertex == vertex) spots.push_back({module, i});
    }
  }
  return spots;
}

std::vector<Spot> Layout::follow(const Module& start, const std::vector<ir::PathStep>& path,
                                 const ir::Bindings& bindings) const {
  std::vector<Spot> spots;
  for (const ir::PathStep& step : path) {
    const Module& module = spots.empty() ? start : *spots.back().inner();
    Spot spot{&module, step.vertex};
    if (module.machine->isParallel) {
      const std::pair key(step.vertex, step.index == ir::kNone
                                           ? 0
                                           : constantOf(model_, step.index, bindings).number);
      const auto region = std::partition_point(
          module.regions.begin(), module.regions.end(),
          [&](const Module::Region& other) { return std::pair(other.vertex, other.index) < key; });
      if (region == module.regions.end() || std::pair(region->vertex, region->index) != key) {
        throw SmvRefusal("a path names a region that " + module.machine->name + " does not have");
      }
      spot.index = static_cast<std::uint32_t>(region - module.regions.begin());
    }
    spots.push_back(spot);
  }
  return spots;
}

std::optional<std::vector<Spot>> Layout::follow(const std::vector<std::string>& names) const {
  std::vector<Spot> path;
  for (const std::string& name : names) {
    const Module* module = path.empty() ? &root().top() : path.back().inner();
    if (module == nullptr) return std::nullopt;
    const std::vector<Spot> spots = spotsOf(*module);
    const auto found = std::find_if(spots.begin(), spots.end(), [&](const Spot& spot) {
      return name ==
             (module->machine->isParallel ? module->regions[spot.index].name : spot.vertex().name);
    });
    if (found == spots.end()) return std::nullopt;
    path.push_back(*found);
  }
  return path;
}

Term Layout::at(const Spot& spot) const {
  const Module& module = *spot.module;
  const std::string& slot = slots_[module.begin].name;
  if (!module.machine->isParallel)
    return equation(slot, smvSymbol(module.name, spot.vertex().name));
  // Its regions are active together, so the first tells of all.
  return module.begin == 0 ? truth(true) : Term{slot + " != none", Term::Binding::Comparison};
}

Term Layout::at(const std::vector<Spot>& path) {
  std::vector<Term> parts;
  parts.reserve(path.size());
  for (const Spot& spot : path) parts.push_back(at(spot));
  return terms_.all(parts);
}

std::vector<Term> Layout::copiesOf(const Module& module) {
  std::vector<Term> copies;
  for (std::vector<std::pair<const Module*, Term>> pending{{&module, truth(true)}};
       !pending.empty();) {
    const auto [inner, within] = pending.back();
    pending.pop_back();
    const auto [first, last] = holders_.equal_range(inner);
    if (first == last) copies.push_back(within);
    for (auto holder = first; holder != last; ++holder) {
      terms_.spend();
      const bool isAlone = std::next(first) == last;
      pending.emplace_back(holder->second.module,
                           isAlone ? within : terms_.all({at(holder->second), within}));
    }
  }
  return copies;
}

// A span is cut where its slots' highest differing bit changes, so spans share their halves, and
// each adds only logarithmically many defines and calls.
Term Layout::span(bool keep, std::uint32_t begin, std::uint32_t end) {
  if (begin >= end) return truth(true);
  const std::uint32_t last = end - 1;
  if (begin == last) {
    const std::string& slot = slots_[last].name;
    return keep ? equation("next(" + slot + ")", slot) : equation(slot, "none");
  }
  const std::string name = fmt::format("{}#{}#{}", keep ? "kept" : "empty", begin, last);
  if (spans_.insert(name).second) {
    const std::uint32_t middle = last & ~(std::bit_floor(begin ^ last) - 1);
    terms_.define(name, terms_.all({span(keep, begin, middle), span(keep, middle, end)}));
  }
  return {name};
}

}  // namespace gradus::exports
