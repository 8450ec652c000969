#include "counting/thresholds.hpp"

#include <algorithm>
#include <cmath>

#include "base/descend.hpp"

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
      : owner_(owner), grade_(grade), contexts_(owner.budget_), directions_(owner.budget_) {}

  SetId run(const Tally& root) {
    const auto labelling = descend<Labelling>(
        Context{&root, contexts_.intern({&root.id, 1})}, owner_.budget_,
        [&](const Context& context) { return known(context); },
        [&](const Context& context, std::vector<Context>& below) { open(context, below); },
        [&](const Context& context, std::span<const Labelling> children) {
          return close(context, children);
        });
    return labelling ? labelling->set : kEmpty;
  }

 private:
  struct Context {
    const Tally* tally = nullptr;
    Word id = 0;  ///< Of the tally's id and its ports' counts; one over the grade is infinite.
  };
  /// Contexts whose ports' counts are in like proportions, by the greatest of those counts.
  using Line = std::multimap<std::uint64_t, Word>;

  [[nodiscard]] Count port(Word context, std::size_t index) const {
    return readCount(contexts_[context] + 1, index);
  }

  /// Where similar contexts are filed. Null if this one has nothing to vary.
  Line* lineOf(const Context& context, std::uint64_t& greatest) {
    constexpr double kDirectionsPerOctave = 32;
    const std::size_t ports = context.tally->paths.size();
    greatest = 0;
    for (std::size_t p = 0; p < ports; ++p) {
      const Count count = port(context.id, p);
      if (count.isExact()) greatest = std::max(greatest, count.atMost(grade_));
    }
    if (greatest == 0) return nullptr;
    key_.assign(1, context.tally->id);
    for (std::size_t p = 0; p < ports; ++p) {
      const Count count = port(context.id, p);
      if (count == 0 || !count.isExact()) {
        key_.push_back(ir::kNone);  // Which of the two follows from the tally.
      } else {
        const double ratio =
            static_cast<double>(greatest) / static_cast<double>(count.atMost(grade_));
        key_.push_back(static_cast<Word>(std::lround(kDirectionsPerOctave * std::log2(ratio))));
      }
    }
    const Word direction = directions_.intern(key_);
    if (direction == lines_.size()) lines_.emplace_back();
    return &lines_[direction];
  }

  /// The labelling of `other`, if it provably serves `context` too.
  [[nodiscard]] std::optional<Labelling> borrow(const Context& context, Word other) const {
    const Labelling& lent = labellings_.at(other);
    Labelling result = lent;
    for (std::size_t p = 0; p < context.tally->paths.size(); ++p) {
      if (port(other, p) == 0 || !port(other, p).isExact()) continue;
      const std::uint64_t from = port(other, p).atMost(grade_);
      const std::uint64_t to = port(context.id, p).atMost(grade_);
      const Wide below = Wide{lent.below} * to / from;
      const Wide above = (Wide{lent.above} * to + from - 1) / from;
      if (below > grade_ || above <= grade_) return std::nullopt;
      result.below = std::max(result.below, static_cast<std::uint64_t>(below));
      result.above = static_cast<std::uint64_t>(std::min<Wide>(result.above, above));
    }
    return result;
  }

  std::optional<Labelling> known(const Context& context) {
    if (const auto exact = lookUp(labellings_, context.id)) return exact;
    std::uint64_t greatest = 0;
    const Line* line = lineOf(context, greatest);
    if (line == nullptr) return std::nullopt;
    const auto next = line->lower_bound(greatest);
    std::optional<Labelling> result;
    if (next != line->end()) result = borrow(context, next->second);
    if (!result && next != line->begin()) result = borrow(context, std::prev(next)->second);
    return result;
  }

  void open(const Context& context, std::vector<Context>& below) {
    const Tally& tally = *context.tally;
    const Unit& unit = owner_.units_[owner_.problems_[tally.problem].query.unit];
    ports_.clear();
    for (std::size_t p = 0; p < unit.ports(); ++p) ports_.push_back(port(context.id, p));
    owner_.counts_.solve(tally, ports_, counts_);

    Labelling& own = open_.emplace_back();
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
      key_.assign(1, tally.children[box]->id);
      for (const Local ret : unit.next[unit.firstBox + box]) {
        const std::uint64_t count = counts_[ret].atMost(kBeyondGrades);
        if (count > grade_) own.above = std::min(own.above, count);
        appendCount(key_, count > grade_ ? Count::infinite() : count);
      }
      below.push_back({tally.children[box], contexts_.intern(key_)});
    }
  }

  Labelling close(const Context& context, std::span<const Labelling> children) {
    constexpr std::size_t kBytesOnALine = 96;
    Labelling result = open_.back();
    open_.pop_back();
    key_.clear();
    for (const Labelling& child : children) {
      key_.push_back(child.set);
      result.below = std::max(result.below, child.below);
      result.above = std::min(result.above, child.above);
    }
    result.set = bits_.pop(owner_.sets_, owner_.problems_[context.tally->problem].query.unit, key_);
    std::uint64_t greatest = 0;
    if (Line* line = lineOf(context, greatest)) line->emplace(greatest, context.id);
    owner_.budget_.hold(kEntryBytes<decltype(labellings_)> + kBytesOnALine);
    return labellings_[context.id] = result;
  }

  Thresholds& owner_;
  std::uint64_t grade_;
  WordTable contexts_;
  WordTable directions_;
  std::deque<Line> lines_;
  boost::unordered_flat_map<Word, Labelling> labellings_;
  BitStack bits_;
  std::vector<Labelling> open_;
  std::vector<Word> key_;
  std::vector<Count> ports_;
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
