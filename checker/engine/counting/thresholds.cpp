#include "counting/thresholds.hpp"

#include <algorithm>
#include <cmath>

#include "gradus/base/descend.hpp"

namespace gradus::checker {
namespace {

__extension__ using Wide = unsigned __int128;

/// Stands for `many` and `infinite`, as a lower bound.
constexpr std::uint64_t kBeyondGrades = std::uint64_t{1} << 63U;

/// A labelling, with bounds on the counts nearest the grade.
struct Labelling {
  SetId set = kEmpty;
  std::uint64_t below = 0;              ///< No count up to the grade is greater.
  std::uint64_t above = kBeyondGrades;  ///< No count over the grade is less.
};

}  // namespace

/// The labellings for one query and grade.
class Thresholds::Labeller {
 public:
  Labeller(Thresholds& owner, std::uint64_t grade)
      : owner_(owner), grade_(grade), directions_(owner.budget_) {}

  SetId run(const Tally& root) {
    const auto labelling = descend<Labelling>(
        Context{&root, 0}, owner_.budget_, [&](const Context& context) { return known(context); },
        [&](const Context& context, std::vector<Context>& below) { open(context, below); },
        [&](const Context& context, std::span<const Labelling> children) {
          return close(context, children);
        });
    return labelling ? labelling->set : kEmpty;
  }

 private:
  struct Context {
    const Tally* tally = nullptr;
    std::size_t ports = 0;  ///< Where their counts start in `ports_`. Over the grade is infinite.
  };
  struct OpenContext {
    Labelling own;           ///< The bounds from its own vertices.
    std::size_t portsBelow;  ///< Where the ports of its boxes start in `ports_`.
  };
  /// The counts of the ports that are live and within the grade.
  using Point = std::vector<std::uint64_t>;
  /// The contexts of one tally whose points lie in about the same direction.
  using Line = std::map<Point, Labelling>;

  [[nodiscard]] std::span<const Count> portsOf(const Context& context) const {
    return std::span(ports_).subspan(context.ports, context.tally->paths.size());
  }

  /// Also sets `point_`.
  Line& lineOf(const Context& context) {
    constexpr double kDirectionsPerOctave = 32;
    key_.assign(1, context.tally->id);
    point_.clear();
    for (const Count count : portsOf(context)) {
      if (count == 0 || count.isInfinite()) {
        key_.push_back(ir::kNone);  // Which of the two follows from the tally.
        continue;
      }
      point_.push_back(count.atMost(grade_));
      const double ratio = static_cast<double>(point_.back()) / static_cast<double>(point_.front());
      key_.push_back(
          static_cast<Word>(std::lround(kDirectionsPerOctave * (64 + std::log2(ratio)))));
    }
    const Word direction = directions_.intern(key_);
    if (direction == lines_.size()) lines_.emplace_back();
    return lines_[direction];
  }

  /// The labelling at another point, if it provably serves this one too.
  [[nodiscard]] std::optional<Labelling> borrow(const Point& point,
                                                const Line::value_type& other) const {
    const auto& [from, lent] = other;
    for (std::size_t p = 0; p < point.size(); ++p) {
      if (Wide{lent.below} * point[p] >= Wide{grade_ + 1} * from[p] ||
          Wide{lent.above} * point[p] <= Wide{grade_} * from[p]) {
        return std::nullopt;
      }
    }
    Labelling result = lent;
    for (std::size_t p = 0; p < point.size(); ++p) {
      const Wide below = Wide{lent.below} * point[p] / from[p];
      const Wide above = (Wide{lent.above} * point[p] + from[p] - 1) / from[p];
      result.below = std::max(result.below, static_cast<std::uint64_t>(below));
      result.above = static_cast<std::uint64_t>(std::min<Wide>(result.above, above));
    }
    return result;
  }

  std::optional<Labelling> known(const Context& context) {
    const Line& line = lineOf(context);
    const auto next = line.lower_bound(point_);
    std::optional<Labelling> result;
    if (next != line.end()) result = borrow(point_, *next);
    if (!result && next != line.begin()) result = borrow(point_, *std::prev(next));
    return result;
  }

  void open(const Context& context, std::vector<Context>& below) {
    const Tally& tally = *context.tally;
    const Unit& unit = owner_.units_[owner_.problems_[tally.problem].query.unit];
    owner_.counts_.solve(tally, portsOf(context), counts_);

    Labelling& own = open_.emplace_back(OpenContext{{}, ports_.size()}).own;
    Word* words = bits_.push(unit);
    for (Local node = 0; node < unit.nodes(); ++node) {
      const std::uint64_t count = counts_[node].atMost(kBeyondGrades);
      if (count > grade_) {
        setBit(words, node);
        own.above = std::min(own.above, count);
      } else {
        own.below = std::max(own.below, count);
      }
    }
    for (Word box = 0; box < unit.boxes(); ++box) {
      below.push_back({tally.children[box], ports_.size()});
      for (const Local ret : unit.next[unit.firstBox + box]) {
        const std::uint64_t count = counts_[ret].atMost(kBeyondGrades);
        if (count > grade_) own.above = std::min(own.above, count);
        ports_.push_back(count > grade_ ? Count::infinite() : count);
      }
    }
  }

  Labelling close(const Context& context, std::span<const Labelling> children) {
    Labelling result = open_.back().own;
    ports_.resize(open_.back().portsBelow);
    open_.pop_back();
    key_.clear();
    for (const Labelling& child : children) {
      key_.push_back(child.set);
      result.below = std::max(result.below, child.below);
      result.above = std::min(result.above, child.above);
    }
    result.set = bits_.pop(owner_.sets_, owner_.problems_[context.tally->problem].query.unit, key_);
    Line& line = lineOf(context);
    owner_.budget_.hold(2 * sizeof(Line::value_type) + (point_.size() + 2) * sizeof(std::uint64_t));
    line.emplace(point_, result);
    return result;
  }

  Thresholds& owner_;
  std::uint64_t grade_;
  WordTable directions_;
  std::deque<Line> lines_;
  BitStack bits_;
  std::vector<OpenContext> open_;
  std::vector<Count> ports_;
  Point point_;
  std::vector<Word> key_;
  std::vector<Count> counts_;
};

SetId Thresholds::above(const PathQuery& query, std::uint64_t grade) {
  if (grade == 0) return problems_.liveStates(query);
  const Tally* root = counts_.tally(query);
  if (root == nullptr) return kEmpty;
  if (const auto known = lookUp(known_, {root->id, grade})) return *known;
  const SetId set = Labeller(*this, grade).run(*root);
  if (!budget_.exhausted()) known_[{root->id, grade}] = set;
  return set;
}

}  // namespace gradus::checker
