// The names of defines, their order, and what is known of each before it is resolved.
#include <fmt/format.h>

#include <algorithm>

#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"
#include "resolve/resolution.hpp"

namespace gradus::compiler {
namespace {

/// A name that is both has been reported, and then stands for the proposition.
ir::DefineId defineAt(const Resolution& r, const syntax::Node& node) {
  if (!node.isBareName() || r.props.find(node.steps[0].name) != ir::kNone) return ir::kNone;
  return r.defines.find(node.steps[0].name);
}

void addDefineUses(const Resolution& r, const syntax::Node& node, std::vector<Dependency>& uses) {
  if (const ir::DefineId used = defineAt(r, node); used != ir::kNone)
    uses.push_back({used, node.span});
  node.forEachChild([&](const syntax::Node& child) { addDefineUses(r, child, uses); });
}

std::size_t depthThroughDefines(const Resolution& r, const syntax::Node& node) {
  const ir::DefineId used = defineAt(r, node);
  std::size_t depth = used == ir::kNone ? 0 : r.defineFacts[used].depth + 1;
  node.forEachChild([&](const syntax::Node& child) {
    depth = std::max(depth, depthThroughDefines(r, child) + 1);
  });
  return depth;
}

/// Whether the meaning of the text can differ with the machine in sight, but for a plain `@` path.
bool dependsOnSight(const Resolution& r, const syntax::Node& node) {
  const auto isLocal = [&](const syntax::Node& named) {
    return named.steps.size() == 1 && r.localNames.find(named.steps[0].name) != ir::kNone;
  };
  if (const ir::DefineId used = defineAt(r, node); used != ir::kNone) {
    return r.defineFacts[used].dependsOnSight;
  }
  bool found = false;
  if (node.kind == syntax::NodeKind::Reference) {
    found =
        node.steps.size() > 1 || (isLocal(node) && r.props.find(node.steps[0].name) == ir::kNone &&
                                  r.findValue(node.steps[0].name, ir::kNone) == nullptr);
  } else if (node.kind == syntax::NodeKind::AtPath) {
    found = std::any_of(node.steps.begin(), node.steps.end(),
                        [](const syntax::Step& step) { return step.index != nullptr; });
  } else if (node.is(ir::ExprOp::Less, ir::ExprOp::NotEqual)) {
    found = isLocal(*node.operands[0]);
  }
  node.forEachChild([&](const syntax::Node& child) { found = found || dependsOnSight(r, child); });
  return found;
}

}  // namespace

bool Resolution::checkDepth(const syntax::Node& node, const ir::Span& place,
                            const std::string& subject) {
  if (defineFacts.empty() || depthThroughDefines(*this, node) <= kMaxFormulaDepth) return true;
  sink.limitExceeded(
      place,
      fmt::format("{} is nested deeper than the limit of {} levels, counting the defines it uses",
                  subject, kMaxFormulaDepth));
  return false;
}

void declareDefines(Resolution& r) {
  for (const syntax::File& file : r.program.files) {
    for (const syntax::NamedFormula& tree : file.defines) {
      const auto id = static_cast<ir::DefineId>(r.defineFacts.size());
      const ir::PropId prop = r.props.find(tree.name);
      if (const ir::DefineId first = r.defines.add(tree.name, id); first != ir::kNone) {
        r.reportDuplicate(tree.name, "define", r.model.defines[first].span);
      } else if (prop != ir::kNone && !r.isExcused(tree.name)) {
        r.sink
            .error(ir::codes::kAmbiguousName, tree.name.span,
                   fmt::format("{} is both a define and a proposition", r.shown(tree.name)))
            .notes = {{"it is a proposition here", r.propSpans[prop]}};
      }
      r.defineFacts.push_back({&tree});
      r.model.defines.push_back({r.text(tree.name), ir::kNone, tree.name.span, tree.body->span});
      r.index.declare(SymbolKind::Define, id, tree.name, tree.extent);
    }
  }
}

void orderDefines(Resolution& r) {
  DependencyGraph uses(r.defineFacts.size());
  for (ir::DefineId id = 0; id < uses.size(); ++id) {
    addDefineUses(r, *r.defineFacts[id].tree->body, uses[id]);
  }
  r.defineOrder = dependenciesFirst(uses, [&](std::span<const Dependency> cycle) {
    r.defineFacts[cycle.back().target].isBroken = true;
    r.reportCycle(ir::codes::kRecursiveDefine, "define", "uses", cycle,
                  [&](ir::DefineId id) { return std::string_view(r.model.defines[id].name); });
  });
  for (const ir::DefineId id : r.defineOrder) {
    DefineFacts& facts = r.defineFacts[id];
    const syntax::NamedFormula& tree = *facts.tree;
    facts.dependsOnSight = dependsOnSight(r, *tree.body);
    // Even a partial model keeps the limit, so that an editor may recurse on it.
    facts.isTooDeep = !r.checkDepth(*tree.body, tree.name.span, r.shown(tree.name));
    facts.isBroken |= facts.isTooDeep;
    if (!facts.isBroken) facts.depth = depthThroughDefines(r, *tree.body);
  }
}

}  // namespace gradus::compiler
