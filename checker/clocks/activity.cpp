#include "activity.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "gradus/base/sorted.hpp"

namespace gradus::checker {

/// A location is a vertex of an instance or, numbered after those, everywhere within the instance.
class ClockActivity::Analysis {
 public:
  Analysis(const System& system, Preserve preserve, ClockActivity& result)
      : program_(system.program()), preserve_(preserve), result_(result) {
    numberLocations(system.root());
  }

  void run() {
    findYieldingInputs();
    for (const InstanceId id : instances_) connect(id);
    sortUnique(result_.constants_);
    const Rows readsOf = Rows::grouping(result_.anywhere_.size(), reads_.size(),
                                        [&](std::uint32_t i) { return reads_[i].clock; });
    fileEdgesTo_ = groupByLater(fileEdges_);
    ownEdgesTo_ = groupByLater(ownEdges_);
    entryAt_.assign(locations_, ir::kNone);
    for (ClockId clock = 0; clock < result_.anywhere_.size(); ++clock) {
      if (result_.firstCoarse_ == ir::kNone && locationOf_.size() > kMaxEntries + locations_) {
        result_.firstCoarse_ = clock;
      }
      result_.anywhere_[clock].clock = clock;
      spread(clock, readsOf[clock], &Entry::lower);
      spread(clock, readsOf[clock], &Entry::upper);
    }
    result_.entriesAt_ = Rows::grouping(locations_, locationOf_.size(),
                                        [&](std::uint32_t i) { return locationOf_[i]; });
  }

 private:
  static constexpr std::size_t kMaxEntries = 4'000'000;

  /// A clock that is active at `later` is active at `earlier`, unless the transition resets it.
  struct Edge {
    std::uint32_t earlier = 0;
    std::uint32_t later = 0;
    const Transition* transition = nullptr;
    InstanceId instance = ir::kNone;  ///< Of the transition.
  };
  struct Source {
    std::uint32_t last = 0;   ///< The last vertex that it names, whose timer an `after` reads.
    ClockId clockShift = 0;   ///< Of the instance of that vertex.
    std::uint32_t nodes = 0;  ///< From which the transition can be taken.
  };
  struct Read {
    ClockId clock = ir::kNone;
    std::uint32_t location = 0;
    const Time* bound = nullptr;
    bool isLower = false;
    bool isUpper = false;
  };

  void numberLocations(InstanceId root) {
    std::vector<std::uint32_t>& first = result_.firstLocation_;
    first.assign(std::size_t{root} + 1, ir::kNone);
    first[root] = 0;
    for (InstanceId id = root + 1; id-- > 0;) {
      if (first[id] == ir::kNone) continue;
      instances_.push_back(id);
      first[id] = locations_;
      locations_ += static_cast<std::uint32_t>(program_[id].vertices.size()) + 1;
      for (const Vertex& vertex : program_[id].vertices) {
        if (vertex.isBox()) first[vertex.inner] = 0;
      }
    }
  }
  [[nodiscard]] std::uint32_t location(InstanceId id, VertexId vertex) const {
    return result_.firstLocation_[id] + vertex;
  }
  [[nodiscard]] std::uint32_t everywhereIn(InstanceId id) const {
    return location(id, static_cast<VertexId>(program_[id].vertices.size()));
  }

  /// On these inputs a move may yield, so a guard may have to be false.
  void findYieldingInputs() {
    yields_.resize(program_.endOfInputs(), program_.hasRegions());
    for (const InstanceId id : instances_) {
      for (const Transition& t : program_[id].transitions) {
        if (t.kind == ir::SourceKind::Anywhere && t.input != ir::kNone) yields_[t.input] = true;
      }
    }
  }

  void connect(InstanceId id) {
    const Instance& instance = program_[id];
    for (VertexId vertex = 0; vertex < instance.vertices.size(); ++vertex) {
      fileEdges_.push_back({location(id, vertex), everywhereIn(id)});
      const InstanceId inner = instance.vertices[vertex].inner;
      if (inner == ir::kNone) continue;
      fileEdges_.push_back({everywhereIn(inner), everywhereIn(id)});
      const Instance& filling = program_[inner];
      if (!filling.isParallel) {
        fileEdges_.push_back({location(id, vertex), location(inner, filling.entry)});
      }
      for (VertexId region = 0; filling.isParallel && region < filling.vertices.size(); ++region) {
        fileEdges_.push_back({location(id, vertex), location(inner, region)});
      }
    }
    for (const Transition& t : instance.transitions) connect(id, t);
  }

  void connect(InstanceId id, const Transition& t) {
    const Source source = sourceOf(id, t);
    ownEdges_.push_back({location(id, t.source), location(id, t.target), &t, id});
    fileEdges_.push_back({source.nodes, location(id, t.target), &t, id});
    InstanceId owner = id;
    VertexId target = t.target;
    for (const VertexId next : t.clauses->into) {
      owner = program_[owner].vertices[std::exchange(target, next)].inner;
      fileEdges_.push_back({source.nodes, location(owner, target), &t, id});
    }

    const ClockGuard& guard = t.clauses->guard;
    const bool mayYield = t.input != ir::kNone && yields_[t.input];
    for (const ClockConstraint& c : guard) {
      if (c.relation == ir::Relation::GreaterEqual && c.bound == Time()) continue;
      // Time may pass once a deadline has been missed, so a larger value can do more there.
      const bool canBeMissed = t.hasAfter && t.dependsOnData && &c == &guard.back();
      const bool isTwoSided = preserve_ == Preserve::Refusals || mayYield || canBeMissed;
      Read read{c.clock, location(id, t.source), &c.bound,
                isTwoSided || c.relation >= ir::Relation::Equal,
                isTwoSided || c.relation <= ir::Relation::Equal};
      if (c.definition == ir::kNone) {
        read.clock -= source.clockShift;
        read.location = source.last;
      } else if (c.clock < program_.fileClocks()) {
        read.location = source.nodes;
      }
      reads_.push_back(read);
      result_.constants_.push_back(c.bound);
      if (read.clock >= result_.anywhere_.size()) {
        result_.anywhere_.resize(std::size_t{read.clock} + 1);
      }
    }
  }

  [[nodiscard]] Source sourceOf(InstanceId id, const Transition& t) const {
    VertexId vertex = t.source;
    ClockId clockShift = 0;
    const auto descend = [&](VertexId next) {
      const Vertex& box = program_[id].vertices[std::exchange(vertex, next)];
      clockShift += box.clockShift;
      id = box.inner;
    };
    for (const VertexId next : t.clauses->through) descend(next);
    if (t.kind == ir::SourceKind::Exit) descend(t.exit);
    const InstanceId inner = program_[id].vertices[vertex].inner;
    const std::uint32_t last = location(id, vertex);
    return {last, clockShift, inner == ir::kNone ? last : everywhereIn(inner)};
  }

  [[nodiscard]] Rows groupByLater(const std::vector<Edge>& edges) const {
    return Rows::grouping(locations_, edges.size(),
                          [&](std::uint32_t i) { return edges[i].later; });
  }

  /// Carries one side's constants backwards, the largest first, so each location is visited once.
  void spread(ClockId clock, std::span<const std::uint32_t> reads, std::uint32_t Entry::*side) {
    const std::vector<Time>& constants = result_.constants_;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> seeds;
    for (const std::uint32_t i : reads) {
      const Read& read = reads_[i];
      if (!(side == &Entry::lower ? read.isLower : read.isUpper)) continue;
      const auto past = std::upper_bound(constants.begin(), constants.end(), *read.bound);
      seeds.emplace_back(static_cast<std::uint32_t>(past - constants.begin()), read.location);
    }
    if (seeds.empty()) return;
    std::sort(seeds.rbegin(), seeds.rend());
    result_.anywhere_[clock].*side = seeds.front().first;
    if (clock >= result_.firstCoarse_) return;

    const bool isOfFile = clock < program_.fileClocks();
    const std::vector<Edge>& edges = isOfFile ? fileEdges_ : ownEdges_;
    const Rows& edgesTo = isOfFile ? fileEdgesTo_ : ownEdgesTo_;
    std::vector<std::uint32_t> open;
    for (const auto& [rank, start] : seeds) {
      for (open.push_back(start); !open.empty();) {
        const std::uint32_t where = open.back();
        open.pop_back();
        std::uint32_t& bound = entryFor(clock, where).*side;
        if (bound != 0) continue;
        bound = rank;
        for (const std::uint32_t i : edgesTo[where]) {
          if (!resets(edges[i], clock)) open.push_back(edges[i].earlier);
        }
      }
    }
  }

  /// It overlooks the actions of deeper vertices, which only leaves a clock active for longer.
  [[nodiscard]] bool resets(const Edge& edge, ClockId clock) const {
    if (edge.transition == nullptr) return false;
    const auto has = [clock](const Effects* effects) {
      return effects != nullptr && std::find(effects->resets.begin(), effects->resets.end(),
                                             clock) != effects->resets.end();
    };
    const std::vector<Vertex>& vertices = program_[edge.instance].vertices;
    return has(edge.transition->clauses) || has(vertices[edge.transition->source].leave) ||
           has(vertices[edge.transition->target].enter);
  }

  Entry& entryFor(ClockId clock, std::uint32_t where) {
    std::vector<Entry>& entries = result_.entries_;
    if (entryAt_[where] == ir::kNone || entries[entryAt_[where]].clock != clock) {
      entryAt_[where] = static_cast<std::uint32_t>(entries.size());
      entries.push_back({clock});
      locationOf_.push_back(where);
    }
    return entries[entryAt_[where]];
  }

  const Program& program_;
  Preserve preserve_;
  ClockActivity& result_;
  std::vector<InstanceId> instances_;
  std::uint32_t locations_ = 0;
  std::vector<bool> yields_;
  std::vector<Read> reads_;
  std::vector<Edge> fileEdges_;
  std::vector<Edge> ownEdges_;
  Rows fileEdgesTo_;
  Rows ownEdgesTo_;
  std::vector<std::uint32_t> entryAt_;     ///< By location: its latest entry.
  std::vector<std::uint32_t> locationOf_;  ///< By entry.
};

ClockActivity::ClockActivity(const System& system, Preserve preserve) {
  if (system.program().isTimed()) Analysis(system, preserve, *this).run();
}

void ClockActivity::addAnywhere(ClockId clock, ClockId as, std::vector<Entry>& entries) const {
  if (clock >= anywhere_.size()) return;
  const Entry& entry = anywhere_[clock];
  if (entry.lower != 0 || entry.upper != 0) entries.push_back({as, entry.lower, entry.upper});
}

ActiveClocks ClockActivity::at(const System& system, const State& state,
                               std::span<const ClockId> others) const {
  if (anywhere_.empty()) return {};
  const Program& program = system.program();
  const ClockId fileClocks = program.fileClocks();
  std::vector<Entry> found;
  for (const ClockId clock : others) addAnywhere(clock, clock, found);
  for (ClockId clock = firstCoarse_; clock < fileClocks; ++clock) addAnywhere(clock, clock, found);
  for (const Copy& copy : system.copies(state)) {
    const Instance& instance = program[copy.instance];
    const VertexId vertex = system.activeVertex(state, copy);
    const VertexId first = instance.isParallel ? 0 : vertex;
    const std::size_t end = instance.isParallel ? instance.vertices.size() : vertex + 1;
    for (VertexId v = first; v < end; ++v) {
      for (const std::uint32_t i : entriesAt_[firstLocation_[copy.instance] + v]) {
        Entry entry = entries_[i];
        // What a box says of the file's clocks holds only on arrival.
        if (entry.clock < fileClocks && instance.vertices[v].isBox()) continue;
        entry.clock = system.clockOf(copy, entry.clock);
        found.push_back(entry);
      }
    }
    for (ClockId clock = std::max(firstCoarse_, fileClocks); clock < instance.endOfClocks;
         ++clock) {
      addAnywhere(clock, system.clockOf(copy, clock), found);
    }
  }

  std::sort(found.begin(), found.end(),
            [](const Entry& a, const Entry& b) { return a.clock < b.clock; });
  const auto raise = [this](std::optional<Time>& bound, std::uint32_t rank) {
    if (rank != 0 && (!bound || *bound < constants_[rank - 1])) bound = constants_[rank - 1];
  };
  ActiveClocks active;
  active.reserve(found.size());
  for (const Entry& entry : found) {
    if (active.empty() || active.back().clock != entry.clock) active.push_back({entry.clock});
    raise(active.back().lower, entry.lower);
    raise(active.back().upper, entry.upper);
  }
  return active;
}

}  // namespace gradus::checker
