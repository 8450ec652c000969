// Machines, their vertices, and how they contain one another.
#include <fmt/format.h>

#include <algorithm>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"
#include "resolve/resolution.hpp"

namespace gradus::compiler {
namespace {

class VertexDeclarer {
 public:
  explicit VertexDeclarer(Resolution& resolution) : r_(resolution) {}

  void declareAll(ir::MachineId id) {
    const syntax::Machine& tree = *r_.scopes[id].tree;
    ir::Machine& machine = r_.model.machines[id];
    machine.vertices.reserve(tree.vertices.size());
    r_.scopes[id].vertices.reserve(tree.vertices.size());
    for (const syntax::Vertex& vertex : tree.vertices) declare(id, vertex);
    for (const syntax::Declared& clock : tree.clocks) {
      machine.clocks.push_back(r_.declareClock(clock, id, r_.scopes[id].clocks));
    }
    if (tree.isParallel) {
      checkParallel(tree);
    } else if (machine.entry == ir::kNone && !tree.damaged) {
      reportMissingEntry(tree);
    }
  }

 private:
  void declare(ir::MachineId owner, const syntax::Vertex& tree) {
    ir::Machine& machine = r_.model.machines[owner];
    const auto id = static_cast<ir::VertexId>(machine.vertices.size());
    const ir::VertexId first = r_.scopes[owner].vertices.add(tree.name, id);
    if (first != ir::kNone) {
      const bool isBox = r_.scopes[owner].tree->vertices[first].box != nullptr;
      r_.reportDuplicate(tree.name, isBox ? "box" : "state", machine.vertices[first].span);
    }
    if (!machine.isParallel && tree.box && (tree.box->isFair || tree.box->regions)) {
      r_.sink
          .error(ir::codes::kMisplacedDeclaration, tree.name.span,
                 fmt::format("only a region can be {}", tree.box->regions ? "an array" : "`fair`"))
          .notes = {{fmt::format("regions are the boxes of a `parallel` machine, which {} is not",
                                 codeName(machine.name)),
                     machine.span}};
    }
    const bool isEntry = tree.isEntry && !machine.isParallel;
    if (isEntry && machine.entry == ir::kNone) {
      machine.entry = id;
    } else if (isEntry && first == ir::kNone && !r_.isExcused(tree.name)) {
      r_.sink
          .error(ir::codes::kMultipleEntries, tree.name.span,
                 fmt::format("machine {} has a second entry, {}", codeName(machine.name),
                             r_.shown(tree.name)))
          .notes = {{"its first entry is here", machine.vertices[machine.entry].span},
                    {"a machine has exactly one; declare the others with `state`", {}}};
    }
    ir::Vertex vertex{r_.text(tree.name), ir::kNone, tree.isExit, tree.isFinal, {}, tree.name.span};
    if (tree.box) {
      vertex.machine = r_.useMachine(tree.box->machine.name);
      vertex.isFair = tree.box->isFair;
      r_.hierarchyInDoubt |= !vertex.isBox();
    }
    label(vertex,
          std::span(r_.scopes[owner].tree->labels).subspan(tree.firstLabel, tree.labelCount));
    machine.vertices.push_back(std::move(vertex));
    r_.index.declare(SymbolKind::Vertex, id, tree.name, tree.extent, owner);
  }

  void label(ir::Vertex& vertex, std::span<const syntax::Name> labels) {
    ++serial_;
    for (const syntax::Name& name : labels) {
      if (name.id == ir::kNone) continue;
      const ir::PropId prop = r_.propNamed(name);
      r_.index.mention(SymbolKind::Prop, prop, name);
      lastLabelled_.resize(r_.model.props.size());
      if (std::exchange(lastLabelled_[prop], serial_) != serial_) vertex.props.push_back(prop);
    }
  }

  void checkParallel(const syntax::Machine& tree) {
    const std::size_t before = r_.sink.errorCount();
    const auto refuse = [&](std::string_view what, const ir::Span& span, std::string advice) {
      r_.sink
          .error(ir::codes::kMisplacedDeclaration, span,
                 fmt::format("a parallel machine holds only boxes, and no {}", what))
          .notes = {{std::move(advice), {}}};
    };
    const char* const inRegion = "declare it in the machine of a region";
    const char* const inFile = "declare it outside any machine, where all regions see it";
    for (const syntax::Vertex& vertex : tree.vertices) {
      if (vertex.box && !vertex.isEntry) continue;
      refuse(vertex.box ? "entry" : "state", vertex.name.span,
             vertex.box ? "all its regions start at once" : inRegion);
      break;
    }
    if (!tree.variables.empty()) refuse("variable", tree.variables[0].name.span, inFile);
    if (!tree.clocks.empty()) refuse("clock", tree.clocks[0].name.span, inFile);
    if (!tree.actions.empty()) refuse("action", tree.actions[0].span, inRegion);
    if (!tree.transitions.empty() && r_.sink.errorCount() == before) {
      refuse("transition", tree.transitions[0].span,
             "leave it from the machine whose box it fills");
    }
    if (tree.vertices.empty() && !tree.damaged && r_.sink.errorCount() == before) {
      r_.sink
          .error(ir::codes::kMissingEntry, tree.name.span,
                 fmt::format("parallel machine {} has no regions", r_.shown(tree.name)))
          .notes = {{"declare each as in `box client : Client;`", {}}};
    }
  }

  void reportMissingEntry(const syntax::Machine& tree) {
    ir::Diagnostic& error =
        r_.sink.error(ir::codes::kMissingEntry, tree.name.span,
                      fmt::format("machine {} has no entry", r_.shown(tree.name)));
    error.notes = {{"declare the state where it starts, as in `entry Idle;`", {}}};
    const auto& all = tree.vertices;
    if (all.empty() || all[0].box || (all.size() > 1 && all[1].extent == all[0].extent)) return;
    const ir::Span& extent = all[0].extent;
    const bool plain = !all[0].isExit && !all[0].isFinal;
    error.fixes = {replacing(
        fmt::format("make {} the entry", r_.shown(all[0].name)),
        {extent.file, extent.begin, plain ? all[0].name.span.begin : extent.begin}, "entry ")};
  }

  Resolution& r_;
  std::size_t serial_ = 0;
  std::vector<std::size_t> lastLabelled_;  ///< By PropId: the serial of the last vertex to have it.
};

}  // namespace

void declareMachines(Resolution& r) {
  std::size_t count = 0;
  for (const syntax::File& file : r.program.files) count += file.machines.size();
  r.model.machines.reserve(count);
  r.scopes.reserve(count);
  r.machines.reserve(count);
  for (syntax::File& file : r.program.files) {
    r.hierarchyInDoubt |= file.damaged;
    for (syntax::Machine& tree : file.machines) {
      const auto id = static_cast<ir::MachineId>(r.model.machines.size());
      if (const ir::MachineId first = r.machines.add(tree.name, id); first != ir::kNone) {
        r.reportDuplicate(tree.name, "machine", r.model.machines[first].span);
        r.hierarchyInDoubt = true;
      }
      r.model.machines.push_back(
          {.name = r.text(tree.name), .span = tree.name.span, .isParallel = tree.isParallel});
      r.scopes.push_back({&tree});
      r.index.declare(SymbolKind::Machine, id, tree.name, tree.extent);
    }
  }
  VertexDeclarer declarer(r);
  for (ir::MachineId id = 0; id < r.model.machines.size(); ++id) declarer.declareAll(id);
}

void checkHierarchy(Resolution& r) {
  const std::vector<ir::Machine>& machines = r.model.machines;
  DependencyGraph boxes(machines.size());
  for (ir::MachineId id = 0; id < machines.size(); ++id) {
    for (ir::VertexId vertex = 0; vertex < machines[id].vertices.size(); ++vertex) {
      const ir::MachineId inner = machines[id].vertices[vertex].machine;
      if (inner != ir::kNone) {
        boxes[id].push_back({inner, r.scopes[id].tree->vertices[vertex].box->machine.name.span});
      }
    }
  }
  r.innermostFirst = dependenciesFirst(boxes, [&](std::span<const Dependency> cycle) {
    r.hierarchyInDoubt = true;
    r.reportCycle(ir::codes::kRecursiveMachine, "machine", "contains", cycle,
                  [&](ir::MachineId id) { return std::string_view(machines[id].name); });
  });
  std::vector<std::size_t> depth(machines.size());
  for (const ir::MachineId id : r.innermostFirst) {
    for (const Dependency& box : boxes[id]) depth[id] = std::max(depth[id], depth[box.target] + 1);
    if (depth[id] > kMaxHierarchyDepth) {
      r.sink.limitExceeded(
          machines[id].span,
          fmt::format("the boxes in machine {} are nested deeper than the limit of {} levels",
                      codeName(machines[id].name), kMaxHierarchyDepth));
      return;
    }
  }
}

}  // namespace gradus::compiler
