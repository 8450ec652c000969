#include "differences.hpp"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <map>
#include <queue>
#include <utility>

#include "gradus/base/sorted.hpp"

namespace gradus::checker {
namespace {

/// Past this many combinations of two constraints, a system is too hard.
constexpr std::size_t kMaxCombinations = 5'000'000;
/// A larger core is not searched for members that it could do without.
constexpr std::size_t kMaxShrunkCore = 64;

/// `time` and then some ticks, each longer than 0 and shorter than anything else.
struct Instant {
  Time time;
  std::uint64_t ticks = 0;

  Instant operator+(const Instant& other) const { return {time + other.time, ticks + other.ticks}; }
  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  friend std::strong_ordering operator<=>(const Instant&, const Instant&) = default;
};

Instant weightOf(const Difference& difference) {
  return {difference.gap, difference.strict ? 1U : 0U};
}

/// Takes each step as soon as its lower bounds allow. Nothing if that breaks an upper bound.
std::optional<std::vector<Instant>> solveGreedily(std::size_t steps,
                                                  std::span<const Difference> differences) {
  std::vector<Instant> instants(1);
  for (const Difference& d : differences) {
    if (d.from > d.to) continue;
    instants.resize(d.to + 1, Instant(instants.back()));
    instants[d.to] = std::max(instants[d.to], instants[d.from] + weightOf(d));
  }
  instants.resize(steps, Instant(instants.back()));
  for (const Difference& d : differences) {
    if (instants[d.to] < instants[d.from] + weightOf(d)) return std::nullopt;
  }
  return instants;
}

/// Eliminates one step after another, the least connected first. The work is linear in the walk as
/// long as few clocks overlap without nesting, where relaxing edges can be quadratic.
class Elimination {
 public:
  explicit Elimination(std::span<const Difference> differences) : given_(differences) {
    for (const Difference& d : differences) steps_.insert(steps_.end(), {d.from, d.to});
    sortUnique(steps_);
    nodes_.resize(steps_.size());
    for (std::size_t node = 1; node < nodes_.size(); ++node) connect(node - 1, node, {});
    for (std::size_t i = 0; i < differences.size(); ++i) {
      const Difference& d = differences[i];
      connect(nodeOf(d.from), nodeOf(d.to), {.weight = weightOf(d), .given = i});
    }
  }

  Feasibility run(Budget& budget) {
    using Entry = std::pair<std::size_t, std::size_t>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (std::size_t node = 1; node < nodes_.size(); ++node) queue.emplace(costOf(node), node);
    std::size_t work = 0;
    while (!queue.empty()) {
      const auto [cost, node] = queue.top();
      queue.pop();
      if (nodes_[node].eliminated || cost != costOf(node)) continue;
      work += cost;
      if (work > kMaxCombinations || !budget.spend(cost)) return Feasibility::Unknown;
      if (!eliminate(node)) return Feasibility::Infeasible;
      for (const auto* neighbours : {&nodes_[node].in, &nodes_[node].out}) {
        for (const auto& [other, edge] : *neighbours) {
          if (other != 0) queue.emplace(costOf(other), other);
        }
      }
    }
    return Feasibility::Feasible;
  }

  /// After a feasible run.
  [[nodiscard]] std::vector<Instant> earliest(std::size_t steps) const {
    std::vector<Instant> instants(steps);
    for (auto node = order_.rbegin(); node != order_.rend(); ++node) {
      Instant& instant = instants[steps_[*node]];
      for (const auto& [from, edge] : nodes_[*node].in) {
        instant = std::max(instant, instants[steps_[from]] + edges_[edge].weight);
      }
    }
    for (std::size_t i = 1; i < steps; ++i) instants[i] = std::max(instants[i], instants[i - 1]);
    return instants;
  }

  /// After an infeasible run: the differences on the cycle that cannot be, in their given order.
  [[nodiscard]] std::vector<Difference> core() const {
    std::vector<bool> seen(edges_.size());
    std::vector<bool> used(given_.size());
    for (std::vector<std::size_t> open = cycle_; !open.empty();) {
      const std::size_t index = open.back();
      open.pop_back();
      if (index == kNoIndex || seen[index]) continue;
      seen[index] = true;
      const Edge& edge = edges_[index];
      if (edge.given != kNoIndex) used[edge.given] = true;
      open.insert(open.end(), {edge.first, edge.second});
    }
    std::vector<Difference> core;
    for (std::size_t i = 0; i < given_.size(); ++i) {
      if (used[i]) core.push_back(given_[i]);
    }
    return core;
  }

 private:
  static constexpr std::size_t kNoIndex = SIZE_MAX;

  /// A given difference, the order of two steps, or two edges joined.
  struct Edge {
    Instant weight;
    std::size_t given = kNoIndex;
    std::size_t first = kNoIndex;
    std::size_t second = kNoIndex;
  };
  /// The edges by the node at their other end. An eliminated node keeps those that it had then.
  struct Node {
    std::map<std::size_t, std::size_t> in;
    std::map<std::size_t, std::size_t> out;
    bool eliminated = false;
  };

  [[nodiscard]] std::size_t nodeOf(std::size_t step) const {
    return static_cast<std::size_t>(std::lower_bound(steps_.begin(), steps_.end(), step) -
                                    steps_.begin());
  }
  [[nodiscard]] std::size_t costOf(std::size_t node) const {
    return (nodes_[node].in.size() + 1) * (nodes_[node].out.size() + 1);
  }

  void connect(std::size_t from, std::size_t to, const Edge& edge) {
    const auto [found, isNew] = nodes_[from].out.try_emplace(to, edges_.size());
    if (isNew) {
      nodes_[to].in.emplace(from, edges_.size());
      edges_.push_back(edge);
    } else if (edges_[found->second].weight < edge.weight) {
      edges_[found->second] = edge;
    }
  }

  bool eliminate(std::size_t index) {
    Node& node = nodes_[index];
    for (const auto& [from, first] : node.in) {
      for (const auto& [to, second] : node.out) {
        const Instant weight = edges_[first].weight + edges_[second].weight;
        if (from != to) {
          connect(from, to, {weight, kNoIndex, first, second});
        } else if (weight > Instant()) {
          cycle_ = {first, second};
          return false;
        }
      }
    }
    for (const auto& [from, edge] : node.in) nodes_[from].out.erase(index);
    for (const auto& [to, edge] : node.out) nodes_[to].in.erase(index);
    node.eliminated = true;
    order_.push_back(index);
    return true;
  }

  std::span<const Difference> given_;
  std::vector<std::size_t> steps_{0};  ///< The step of each node: only those that are constrained.
  std::vector<Node> nodes_;
  std::vector<Edge> edges_;
  std::vector<std::size_t> order_;
  std::vector<std::size_t> cycle_;
};

/// Replaces `core` by one among the differences, if they have one.
bool findCore(std::span<const Difference> differences, std::vector<Difference>& core,
              Budget& budget) {
  Elimination elimination(differences);
  if (elimination.run(budget) != Feasibility::Infeasible) return false;
  core = elimination.core();
  return true;
}

/// Moves a core to the shortest prefix that has one, and drops the members that it can do without.
void improveCore(std::span<const Difference> differences, std::vector<Difference>& core,
                 Budget& budget) {
  std::size_t feasible = 0;
  for (std::size_t infeasible = differences.size(); feasible + 1 < infeasible;) {
    // Most conflicts come early, so the prefix doubles before the rest is halved.
    const std::size_t size = std::min(2 * feasible + 2, (feasible + infeasible) / 2);
    (findCore(differences.first(size), core, budget) ? infeasible : feasible) = size;
  }
  if (core.size() > kMaxShrunkCore) return;
  for (std::size_t i = 0; i < core.size();) {
    std::vector<Difference> rest = core;
    rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
    if (!findCore(rest, core, budget)) ++i;
  }
}

/// The decimals of the longest tick worth trying: `t > 30` is met at 31, and `t > 2` at 2.1.
int coarsestTick(const std::vector<Instant>& instants, std::span<const Difference> differences) {
  int places = 0;
  for (const Difference& d : differences) {
    const bool isBinding = d.strict && instants[d.to] == instants[d.from] + weightOf(d);
    if (isBinding) places = std::max(places, std::max(d.gap, -d.gap).tickPlaces());
  }
  return places;
}

/// Gives the tick the greatest length at which every difference holds.
std::optional<std::vector<Time>> chooseTick(const std::vector<Instant>& instants,
                                            std::span<const Difference> differences) {
  std::vector<Time> times(instants.size());
  const auto holds = [&times](const Difference& d) {
    const Time least = times[d.from] + d.gap;
    return d.strict ? times[d.to] > least : times[d.to] >= least;
  };
  for (int places = coarsestTick(instants, differences); places <= Time::kMaxPlaces; ++places) {
    for (std::size_t i = 0; i < times.size(); ++i) {
      times[i] = instants[i].time + Time(instants[i].ticks, places);
    }
    if (std::is_sorted(times.begin(), times.end()) &&
        std::all_of(differences.begin(), differences.end(), holds)) {
      return times;
    }
  }
  return std::nullopt;
}

}  // namespace

DifferenceSolution solveDifferences(std::size_t steps, std::span<const Difference> differences,
                                    Budget& budget) {
  std::optional<std::vector<Instant>> instants = solveGreedily(steps, differences);
  if (!instants) {
    Elimination elimination(differences);
    const Feasibility feasibility = elimination.run(budget);
    if (feasibility == Feasibility::Unknown) return {};
    if (feasibility == Feasibility::Infeasible) {
      std::vector<Difference> core = elimination.core();
      improveCore(differences, core, budget);
      return {feasibility, {}, std::move(core)};
    }
    instants = elimination.earliest(steps);
  }
  std::optional<std::vector<Time>> times = chooseTick(*instants, differences);
  if (!times) return {};
  return {Feasibility::Feasible, std::move(*times), {}};
}

}  // namespace gradus::checker
