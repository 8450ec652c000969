// The traces of F, G and U.
//
// The first is a shortest path. Each later one follows an earlier one, deviates from it somewhere
// past that one's own deviation, and ends in the shortest way, as in the search for k shortest
// paths. No deviation is used twice, so they are all distinct.
#pragma once

#include <functional>
#include <optional>
#include <queue>
#include <tuple>
#include <vector>

#include "evidence/deviations.hpp"
#include "evidence/shown_steps.hpp"
#include "evidence/trace_source.hpp"

namespace gradus::checker {

class PathTraces : public TraceSource {
 public:
  /// `toChoices` gives the same unfolding with its goals at the live states that have a choice;
  /// null if the budget runs out.
  PathTraces(Unfolding& unfolding, std::function<Unfolding*()> toChoices, Visits& visits,
             const System& system, Address start, Budget& budget);

  bool findNext(bool mayExtend) override;
  Path path(std::size_t index) override { return visits_.publish(system_, found_[index].run); }
  Natural shownAt(std::size_t index) override { return found_[index].shownAt; }
  void avoid(std::size_t index, const Natural& offset) override { found_[index].avoided = offset; }

 private:
  /// The order in which traces are wanted.
  enum class Merit : std::uint8_t { NewSteps, OldSteps, LapWithNewSteps, Lap };

  struct Found {
    Run run;
    Natural scanned;                  ///< Its deviations before this offset have been taken up.
    const Visit* unrolled = nullptr;  ///< What is scanned: a lasso gains a lap at a time.
    Natural shownAt;
    std::optional<Natural> lastDeviation;
    std::optional<Natural> avoided;
  };
  struct Candidate {
    std::size_t parent;
    const Visit* along;
    Deviation deviation;
    Run run;  ///< Once it is built.
  };
  /// The least comes first; the last member is an index.
  using Entry = std::tuple<Merit, Natural, std::size_t>;
  using Queue = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

  void accept(const Run& run, const Natural& scanned, const Natural& shownAt);
  void scan(std::size_t index);
  bool extend(std::size_t index);
  /// Finds more deviations when there are none left, by scanning on or by extending a trace.
  bool refill(bool mayExtend);
  [[nodiscard]] bool isAvoided(const Candidate& candidate) const;
  Merit meritOf(const Run& run);
  /// Makes the first of `built_` one whose merit is up to date.
  void review();
  void buildPromising();

  Unfolding& unfolding_;
  std::function<Unfolding*()> toChoices_;
  Visits& visits_;
  const System& system_;
  Address start_;
  Budget& budget_;
  std::vector<Found> found_;
  std::size_t started_ = 0;  ///< How many of them have had their first scan.
  std::vector<Candidate> candidates_;
  Queue unbuilt_;     ///< Candidates, by length.
  Queue built_;       ///< Candidates, by their merit when last looked at.
  Queue unfinished_;  ///< Traces with more deviations, by how far they are scanned.
  Queue ended_;       ///< Finite traces that might go on.
  ShownSteps shown_;
};

}  // namespace gradus::checker
