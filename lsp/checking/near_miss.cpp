#include "checking/near_miss.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "gradus/ir/evaluate.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::lsp {
namespace {

constexpr std::size_t kMaxConjuncts = 12;
constexpr std::size_t kMaxNeighbours = 24;
constexpr std::int64_t kMaxDistance = 16;

/// Adds a spec for each weaker goal to a copy of the model. They are to be tried in order: the
/// sentence of each is true if it is the first that holds.
class Weakener {
 public:
  explicit Weakener(const Decision& decision) : model_(decision.model()), spec_(decision.spec()) {
    model_.specs.clear();
    const ir::Formula top = ir::pastDefines(model_, spec_.formula);
    const ir::FormulaId goal = top.operands.back();
    span_ = model_.formulas[goal].span;
    if (top.temporal == ir::Temporal::Until) addBlocked(top.operands[0], goal);
    const std::vector<ir::FormulaId> parts = conjunctsOf(goal);
    if (parts.size() > 1) addSubsets(parts);
    addNearby(parts.front());
  }

  [[nodiscard]] const std::vector<std::string>& sentences() const { return sentences_; }
  ir::Model take() { return std::move(model_); }

 private:
  ir::FormulaId add(ir::Formula formula) {
    formula.span = span_;
    model_.formulas.push_back(std::move(formula));
    return static_cast<ir::FormulaId>(model_.formulas.size() - 1);
  }
  ir::ExprId add(ir::Expr expr) {
    model_.exprs.push_back(std::move(expr));
    return static_cast<ir::ExprId>(model_.exprs.size() - 1);
  }
  ir::FormulaId eventually(ir::FormulaId goal) {
    return add(
        ir::Formula{.op = ir::Op::Exists, .temporal = ir::Temporal::Finally, .operands = {goal}});
  }
  ir::FormulaId allOf(const std::vector<ir::FormulaId>& parts) {
    return parts.size() == 1 ? parts[0] : add(ir::Formula{.op = ir::Op::And, .operands = parts});
  }
  void ask(ir::FormulaId formula, std::string sentence) {
    model_.specs.emplace_back(spec_).formula = formula;
    sentences_.push_back(std::move(sentence));
  }
  [[nodiscard]] std::string print(ir::FormulaId formula) const {
    return checker::printBriefly(model_, formula);
  }

  void addBlocked(ir::FormulaId go, ir::FormulaId goal) {
    const ir::FormulaId stops =
        allOf({add(ir::Formula{.op = ir::Op::Not, .operands = {go}}), eventually(goal)});
    ask(add(ir::Formula{
            .op = ir::Op::Exists, .temporal = ir::Temporal::Until, .operands = {go, stops}}),
        fmt::format("{} can be reached, but {} becomes false first on every way there", print(goal),
                    print(go)));
  }

  std::vector<ir::FormulaId> conjunctsOf(ir::FormulaId goal) {
    std::vector<ir::FormulaId> parts{goal};
    for (std::size_t i = 0; i < parts.size();) {
      const ir::Formula formula = ir::pastDefines(model_, parts[i]);
      std::vector<ir::FormulaId> inner;
      if (formula.op == ir::Op::And) inner = formula.operands;
      if (formula.op == ir::Op::Data && model_.exprs[formula.ref].op == ir::ExprOp::And) {
        for (const ir::ExprId operand : model_.exprs[formula.ref].operands) {
          inner.push_back(add(ir::Formula{.op = ir::Op::Data, .ref = operand}));
        }
      }
      if (inner.empty() || parts.size() + inner.size() > kMaxConjuncts + 1) {
        ++i;
        continue;
      }
      parts.insert(parts.erase(parts.begin() + static_cast<std::ptrdiff_t>(i)), inner.begin(),
                   inner.end());
    }
    return parts;
  }

  /// All but one, then ever fewer from the start, then each alone.
  void addSubsets(const std::vector<ir::FormulaId>& parts) {
    std::set<std::vector<bool>> tried;
    const auto addSubset = [&](const auto& isKept) {
      std::vector<bool> mask;
      std::vector<ir::FormulaId> kept;
      std::vector<ir::FormulaId> rest;
      for (std::size_t i = 0; i < parts.size(); ++i) {
        mask.push_back(isKept(i));
        (isKept(i) ? kept : rest).push_back(parts[i]);
      }
      if (!tried.insert(mask).second) return;
      const ir::FormulaId goal = allOf(kept);
      ask(eventually(goal), fmt::format("{} can be reached, but never together with {}",
                                        print(goal), print(allOf(rest))));
    };
    for (std::size_t n = parts.size(); n-- > 0;) addSubset([n](std::size_t i) { return i != n; });
    for (std::size_t n = parts.size(); --n > 0;) addSubset([n](std::size_t i) { return i < n; });
    for (std::size_t n = 0; n < parts.size(); ++n) addSubset([n](std::size_t i) { return i == n; });
  }

  void addNearby(ir::FormulaId goal) {
    const ir::Formula atom = ir::pastDefines(model_, goal);
    if (atom.op == ir::Op::Data) addNearValues(model_.exprs[atom.ref]);
    if (atom.op == ir::Op::AtPath) addNearPath(atom.path);
    for (ir::MachineId id = 0; id < model_.machines.size(); ++id) {
      std::vector<ir::VertexId> targets;
      const std::vector<ir::Vertex>& vertices = model_.machines[id].vertices;
      for (ir::VertexId v = 0; v < vertices.size(); ++v) {
        const bool isLabelled =
            atom.op == ir::Op::Prop &&
            std::count(vertices[v].props.begin(), vertices[v].props.end(), atom.ref) > 0;
        if (isLabelled || (atom.op == ir::Op::AtVertex && atom.ref == id && atom.vertex == v))
          targets.push_back(v);
      }
      addNeighbours(id, targets, [id](ir::VertexId v) {
        return ir::Formula{.op = ir::Op::AtVertex, .ref = id, .vertex = v};
      });
    }
  }

  /// For `n == 5` or `n > 5`: the values of `n` around 5.
  // NOLINTNEXTLINE(performance-unnecessary-value-param): the table that holds it grows.
  void addNearValues(const ir::Expr comparison) {
    if (comparison.op < ir::ExprOp::Less || comparison.op > ir::ExprOp::Greater) return;
    const bool isLeft = model_.exprs[comparison.operands[0]].readsState;
    const ir::ExprId varying = comparison.operands[isLeft ? 0 : 1];
    const ir::Evaluated bound =
        ir::evaluate(model_, comparison.operands[isLeft ? 1 : 0], {spec_.arguments, {}});
    const ir::ValueType type = model_.exprs[varying].type;
    if (!bound.ok() || type.kind != ir::ValueKind::Number) return;
    for (std::int64_t i = 0; i <= 2 * kMaxDistance; ++i) {
      std::int64_t value = 0;
      const std::int64_t offset = i % 2 == 0 ? i / 2 : -(i + 1) / 2;
      if (ir::applyOperator(ir::ExprOp::Add, bound.value.number, offset, value) != ir::Fault::None)
        continue;
      ir::Expr equal = comparison;
      equal.op = ir::ExprOp::Equal;
      equal.operands = {varying, add(ir::Expr{.type = type, .value = {value}, .span = span_})};
      ask(eventually(add(ir::Formula{.op = ir::Op::Data, .ref = add(std::move(equal))})),
          fmt::format("{} comes no closer than {}", ir::printExpr(model_, varying), value));
    }
  }

  /// The neighbours of the last vertex within the same copy, then those of each box around it.
  void addNearPath(std::vector<std::string> path) {
    std::vector<checker::Site> sites;
    for (ir::MachineId id = spec_.root; id != ir::kNone && sites.size() < path.size();) {
      const std::string& name = path[sites.size()];
      const std::vector<ir::Vertex>& vertices = model_.machines[id].vertices;
      const auto found =
          std::find_if(vertices.begin(), vertices.end(), [&](const ir::Vertex& vertex) {
            return vertex.binder == ir::kNone ? name == vertex.name
                                              : name.starts_with(vertex.name + '[');
          });
      if (found == vertices.end()) return;
      sites.push_back({id, static_cast<ir::VertexId>(found - vertices.begin())});
      id = found->machine;
    }
    for (; !sites.empty() && sentences_.size() < kMaxNeighbours; sites.pop_back()) {
      path.resize(sites.size());
      const ir::Machine& machine = model_.machines[sites.back().machine];
      const std::string& missed = machine.vertices[sites.back().vertex].name;
      addNeighbours(sites.back().machine, {sites.back().vertex}, [&](ir::VertexId v) {
        ir::Formula location{.op = ir::Op::AtPath, .path = path};
        location.path.back() = machine.vertices[v].name;
        return location;
      });
      if (path.size() == 1) break;
      ask(eventually(
              add(ir::Formula{.op = ir::Op::AtPath, .path = {path.begin(), path.end() - 1}})),
          fmt::format("{} can be entered, but no path in it gets to {}",
                      ir::printName(path[path.size() - 2]), ir::printName(missed)));
    }
  }

  /// Breadth first along the machine's transitions, backwards from the targets.
  template <class Locate>
  void addNeighbours(ir::MachineId id, std::vector<ir::VertexId> queue, const Locate& locationOf) {
    const ir::Machine& machine = model_.machines[id];
    const std::size_t most = queue.size() + kMaxNeighbours;
    for (std::size_t next = 0; next < std::min(queue.size(), kMaxNeighbours); ++next) {
      for (const ir::Transition& transition : machine.transitions) {
        if (queue.size() >= most || sentences_.size() >= 4 * kMaxNeighbours) return;
        if (transition.target != queue[next] ||
            std::count(queue.begin(), queue.end(), transition.source) > 0)
          continue;
        queue.push_back(transition.source);
        const std::string clauses = ir::printClauses(model_, transition);
        ask(eventually(add(locationOf(transition.source))),
            fmt::format("{} can be reached, but `{} -> {}{}` is never taken",
                        ir::printName(machine.vertices[transition.source].name),
                        ir::printSource(model_, machine, transition),
                        ir::printTarget(model_, machine, transition),
                        clauses.empty() ? "" : " " + clauses));
      }
    }
  }

  ir::Model model_;
  ir::Spec spec_;
  ir::Span span_;
  std::vector<std::string> sentences_;
};

}  // namespace

std::optional<NearMiss> findNearMiss(const Decision& decision, checker::Limits limits,
                                     std::chrono::steady_clock::time_point deadline) {
  const checker::SpecResult& result = decision.result;
  const ir::Formula& top = ir::pastDefines(decision.model(), decision.spec().formula);
  const bool seeksGoal =
      top.temporal == ir::Temporal::Finally || top.temporal == ir::Temporal::Until;
  if (result.verdict != checker::Verdict::Fails || top.op != ir::Op::Exists || !seeksGoal ||
      (top.grade > 0 && (result.evidence.empty() || result.evidence[0].count.atMost(1) > 0))) {
    return std::nullopt;
  }
  const std::string goal = checker::printBriefly(decision.model(), top.operands.back());
  NearMiss miss{top.temporal == ir::Temporal::Until ? "no such path leads to " + goal
                : decision.spec().timed             ? "no timed run leads to " + goal
                                        : goal + " is true in no state that can be reached"};
  if (decision.spec().timed || std::chrono::steady_clock::now() >= deadline) return miss;

  Weakener weakener(decision);
  if (weakener.sentences().empty()) return miss;
  const auto program =
      checker::instantiate(std::make_shared<const ir::Model>(weakener.take())).program;
  if (!program) return miss;
  checker::Checker checker(program);
  for (std::size_t index = 0; index < weakener.sentences().size(); ++index) {
    limits.time =
        std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
    checker::SpecResult found =
        checker.check(program->model().specs[index],
                      {.traces = 1, .vacuity = false, .limits = limits, .assumptions = false});
    if (found.verdict == checker::Verdict::Fails) continue;
    if (found.verdict == checker::Verdict::Unknown || found.evidence.empty() ||
        found.evidence[0].traces.empty())
      break;
    // The path ends where it comes closest, and does not go on to show what lies beyond.
    found.evidence[0].traces[0].then.clear();
    const auto source =
        std::make_shared<const ValidModel>(decision.source->sharedSnapshot(), program);
    return NearMiss{weakener.sentences()[index],
                    std::make_shared<const Decision>(
                        Decision{{source, index, {}}, std::move(found), decision.id + "~"})};
  }
  return miss;
}

}  // namespace gradus::lsp
