#include "counting/path_counts.hpp"

#include <limits>

#include "gradus/base/descend.hpp"

namespace gradus::checker {
namespace {

/// The edges that counted paths take, and what each vertex adds to the surplus.
class LiveGraph {
 public:
  LiveGraph(const Problems& problems, const Tally& tally)
      : graph_(problems, problems[tally.problem]), tally_(tally) {}

  [[nodiscard]] const Unit& unit() const { return graph_.unit(); }
  [[nodiscard]] bool has(Local from, Local to) const {
    return tally_.live[to] && graph_.passes(from, to);
  }
  /// How many paths one edge stands for.
  [[nodiscard]] Count width(Local from, Local to) const {
    return unit().isBox(from) ? child(from).paths[unit().portOf(from, to)] : 1;
  }
  [[nodiscard]] Count ownSurplus(Local v) const {
    if (unit().isBox(v)) return child(v).surplus;
    std::uint64_t degree = 0;
    for (const Local w : unit().next[v]) degree += has(v, w) ? 1 : 0;
    return degree > 1 ? degree - 1 : 0;
  }

 private:
  [[nodiscard]] const Tally& child(Local box) const {
    return *tally_.children[box - unit().firstBox];
  }

  ProblemGraph graph_;
  const Tally& tally_;
};

constexpr std::uint64_t kAllBits = std::numeric_limits<std::uint64_t>::max();

Count surplusOf(Count count) {
  return count.isExact() && count > 0 ? Count(count.atMost(kAllBits) - 1) : count;
}

void appendCount(std::vector<Word>& words, Count count) {
  const std::uint64_t bits = count.isInfinite() ? kAllBits : count.atMost(kAllBits);
  words.push_back(static_cast<Word>(bits >> 32U));
  words.push_back(static_cast<Word>(bits));
}

}  // namespace

const Tally* PathCounts::tally(const PathQuery& query) {
  using Setting = Problems::Setting;
  const std::optional<ProblemId> root = problems_.summarise(query);
  if (!root) return nullptr;
  std::vector<std::vector<bool>> lives;
  const auto known = [&](const Setting& setting) {
    return lookUp(bySetting_, pairKey(setting.first, setting.second));
  };
  const auto open = [&](const Setting& setting, std::vector<Setting>& below) {
    const std::vector<std::uint8_t>& live = problems_.liveVertices(setting, below);
    lives.emplace_back(live.begin(), live.end());
  };
  const auto close = [&](const Setting& setting, std::span<const Tally* const> children) {
    constexpr std::size_t kBytesOfSmallTally = 256;
    Tally& made = tallies_.emplace_back(Tally{static_cast<Word>(tallies_.size()),
                                              setting.first,
                                              std::move(lives.back()),
                                              {children.begin(), children.end()}});
    lives.pop_back();
    sumUp(made);
    budget_.hold(kBytesOfSmallTally + made.live.size() / 8 +
                 (made.children.size() + made.paths.size()) * sizeof(Count));
    return bySetting_[pairKey(setting.first, setting.second)] = &made;
  };
  return descend<const Tally*>(problems_.rootSetting(*root), budget_, known, open, close)
      .value_or(nullptr);
}

void PathCounts::sumUp(Tally& tally) {
  const LiveGraph graph(problems_, tally);
  const Unit& unit = graph.unit();
  tally.paths.resize(unit.ports());
  if (!tally.live[Unit::kEntry]) return;
  budget_.charge(unit.weight());

  degrees_.assign(unit.size, 0);
  std::vector<Local>& reached = pending_;
  reached.assign(1, Unit::kEntry);
  for (std::size_t i = 0; i < reached.size(); ++i) {
    const Local v = reached[i];
    for (const Local w : unit.next[v]) {
      if (graph.has(v, w) && degrees_[w]++ == 0 && w != Unit::kEntry) reached.push_back(w);
    }
  }
  // The paths from the entry, in topological order. What that leaves out lies on or after a cycle.
  std::vector<Count>& paths = values_;
  paths.assign(unit.size, 0);
  paths[Unit::kEntry] = 1;
  const std::size_t count = reached.size();
  if (degrees_[Unit::kEntry] == 0) reached.push_back(Unit::kEntry);
  for (std::size_t i = count; i < reached.size(); ++i) {
    const Local v = reached[i];
    for (const Local w : unit.next[v]) {
      if (!graph.has(v, w)) continue;
      paths[w] += paths[v] * graph.width(v, w);
      if (--degrees_[w] == 0) reached.push_back(w);
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const Local v = reached[i];
    const Count ways = degrees_[v] == 0 ? paths[v] : Count::infinite();
    tally.surplus += ways * graph.ownSurplus(v);
    if (unit.isPort(v)) tally.paths[v - unit.firstPort] = ways;
  }
}

void PathCounts::solve(const Tally& tally, std::span<const Count> ports,
                       std::vector<Count>& counts) {
  const LiveGraph graph(problems_, tally);
  const Unit& unit = graph.unit();
  budget_.charge(2 * unit.weight());
  std::vector<Count>& surplus = counts;
  surplus.resize(unit.size);
  std::vector<Local>& positive = pending_;
  positive.clear();
  for (Local v = 0; v < unit.size; ++v) {
    surplus[v] = unit.isPort(v) ? surplusOf(ports[v - unit.firstPort]) : graph.ownSurplus(v);
    if (surplus[v] > 0) positive.push_back(v);
  }
  // Only what leads to some surplus has any, so a cycle with no way out drops out here.
  degrees_.assign(unit.size, 0);
  for (std::size_t i = 0; i < positive.size(); ++i) {
    const Local w = positive[i];
    for (const Local v : unit.previous[w]) {
      if (graph.has(v, w) && degrees_[v]++ == 0 && surplus[v] == 0) positive.push_back(v);
    }
  }
  // Sum in reverse topological order. What that leaves out leads to a cycle that gains on each lap.
  std::erase_if(positive, [&](Local v) { return degrees_[v] != 0; });
  for (std::size_t i = 0; i < positive.size(); ++i) {
    const Local w = positive[i];
    for (const Local v : unit.previous[w]) {
      if (!graph.has(v, w)) continue;
      surplus[v] += graph.width(v, w) * surplus[w];
      if (--degrees_[v] == 0) positive.push_back(v);
    }
  }
  for (Local v = 0; v < unit.size; ++v) {
    counts[v] = degrees_[v] != 0 ? Count::infinite() : tally.live[v] ? surplus[v] + 1 : 0;
  }
}

Count PathCounts::countAt(const PathQuery& query, const Address& address) {
  if (query.stop == kEmpty && !query.forever) return 0;
  const Tally* level = tally(query);
  if (level == nullptr) return 0;
  if (address == Address{Unit::kEntry}) return level->live[Unit::kEntry] ? level->surplus + 1 : 0;
  std::vector<Count> ports;
  std::vector<Word> key;
  for (const Local v : address) {
    const Unit& unit = units_[problems_[level->problem].query.unit];
    key.assign(1, level->id);
    for (const Count port : ports) appendCount(key, port);
    const Word context = contexts_.intern(key);
    if (context == solutions_.size()) {
      solve(*level, ports, solutions_.emplace_back());
      budget_.hold(unit.size * sizeof(Count));
    }
    const std::vector<Count>& counts = solutions_[context];
    if (unit.isNode(v)) return counts[v];
    ports.clear();
    for (const Local ret : unit.next[v]) ports.push_back(counts[ret]);
    level = level->children[v - unit.firstBox];
  }
  return 0;
}

}  // namespace gradus::checker
