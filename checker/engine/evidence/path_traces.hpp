// The traces of F, G and U.
//
// The first is a shortest path. Each later one follows an earlier one, turns off it somewhere past
// that one's own turn, and ends in the shortest way. No turn is used twice, so they are all
// distinct.
#pragma once

#include <boost/unordered/unordered_flat_set.hpp>
#include <functional>
#include <optional>
#include <queue>
#include <tuple>
#include <vector>

#include "evidence/trace_source.hpp"
#include "evidence/turns.hpp"

namespace gradus::checker {

/// The steps within machines that traces have taken so far.
class ShownSteps {
 public:
  bool addsAny(const Fold& path) { return visit(path, false); }
  void add(const Fold& path) { visit(path, true); }

 private:
  bool visit(const Fold& path, bool remember);

  boost::unordered_flat_set<std::pair<ir::MachineId, std::uint64_t>> steps_;
  boost::unordered_flat_set<const Fold*> folds_;  ///< All of whose steps are shown.
};

class PathTraces : public TraceSource {
 public:
  /// `toChoices` gives the same terrain with its goals at the live states that have a choice; null
  /// if the budget runs out.
  PathTraces(Terrain& terrain, std::function<Terrain*()> toChoices, Folds& folds,
             ir::MachineId root, State start, Budget& budget);

  bool findNext(bool mayExtend) override;
  Path path(std::size_t index) override { return folds_.publish(found_[index].run); }
  void avoid(std::size_t index, const Natural& offset) override { found_[index].avoided = offset; }

 private:
  /// The order in which traces are wanted.
  enum class Merit : std::uint8_t { NewSteps, OldSteps, LapWithNewSteps, Lap };

  struct Found {
    Run run;
    Natural scanned;                      ///< Its turns before this offset have been taken up.
    const KnownFold* unrolled = nullptr;  ///< What is scanned: a lasso gains a lap at a time.
    std::optional<Natural> lastTurn;
    std::optional<Natural> avoided;
  };
  struct Candidate {
    std::size_t parent;
    const KnownFold* along;
    Turn turn;
    Run run;  ///< Once it is built.
  };
  /// The least comes first; the last member is an index.
  using Entry = std::tuple<Merit, Natural, std::size_t>;
  using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

  void accept(const Run& run, const Natural& scanned);
  void scan(std::size_t index);
  bool extend(std::size_t index);
  /// Finds more turns when there are none left, by scanning on or by extending a trace.
  bool refill(bool mayExtend);
  [[nodiscard]] bool isAvoided(const Candidate& candidate) const;
  Merit meritOf(const Run& run);
  /// Makes the first of `built_` one whose merit is up to date.
  void review();
  void buildPromising();

  Terrain& terrain_;
  std::function<Terrain*()> toChoices_;
  Folds& folds_;
  ir::MachineId root_;
  State start_;
  Budget& budget_;
  std::vector<Found> found_;
  std::size_t started_ = 0;  ///< How many of them have had their first scan.
  std::vector<Candidate> candidates_;
  Queue unbuilt_;     ///< Candidates, by length.
  Queue built_;       ///< Candidates, by their merit when last looked at.
  Queue unfinished_;  ///< Traces with more turns, by how far they are scanned.
  Queue ended_;       ///< Finite traces that might go on.
  ShownSteps shown_;
};

}  // namespace gradus::checker
