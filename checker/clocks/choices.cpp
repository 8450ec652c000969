#include "choices.hpp"

#include <algorithm>
#include <utility>

namespace gradus::checker {
namespace {

constexpr std::size_t kMaxZonesPerStep = 256;
/// In entries of zones that are copied or compared.
constexpr std::size_t kMaxChoiceWork = 50'000'000;

class ChoiceSearch {
 public:
  ChoiceSearch(const ClockSpace& space, const std::vector<OpenStep>& steps, Budget& budget)
      : space_(space), steps_(steps), budget_(budget) {
    for (std::size_t step = 0; step < steps.size(); ++step) {
      if (steps[step].time) lastGivenTime_ = step;
    }
  }

  ChosenPrefix run() {
    std::vector<Branch> branches{{space_.initial(), {}}};
    if (lastGivenTime_ > 0) branches[0].zone.reset(kElapsed);
    trail_.emplace_back(1);
    for (std::size_t step = 1; step < steps_.size(); ++step) {
      branches = advance(branches, step);
      if (branches.empty()) break;
      std::vector<Link>& links = trail_.emplace_back();
      for (Branch& branch : branches) links.push_back(std::move(branch.link));
    }
    ChosenPrefix prefix{std::vector<StepChoice>(trail_.size()),
                        isComplete_ && !waiting_.isCut() && !moving_.isCut(), missedNext_};
    for (std::size_t step = trail_.size(), index = 0; step-- > 0;) {
      prefix.choices[step] = trail_[step][index].choice;
      index = trail_[step][index].parent;
    }
    return prefix;
  }

 private:
  struct Link {
    std::size_t parent = 0;
    StepChoice choice;
  };
  struct Branch {
    Zone zone;
    Link link;
  };

  bool spend(std::size_t work) {
    work_ += work;
    if (work_ <= kMaxChoiceWork && budget_.spend(work)) return true;
    isComplete_ = false;
    return false;
  }

  void keep(std::vector<Branch>& branches, Branch branch) {
    if (!spend(branch.zone.size() * 4 + branches.size())) return;
    for (const Branch& old : branches) {
      if (old.zone.includes(branch.zone)) return;
    }
    std::erase_if(branches, [&](const Branch& old) { return branch.zone.includes(old.zone); });
    if (branches.size() < kMaxZonesPerStep) {
      branches.push_back(std::move(branch));
    } else {
      isComplete_ = false;
    }
  }

  std::vector<Branch> advance(const std::vector<Branch>& branches, std::size_t step) {
    const OpenStep& open = steps_[step];
    const ActiveClocks active = space_.activeAt(*open.state);
    std::vector<Branch> next;
    for (std::size_t parent = 0; parent < branches.size(); ++parent) {
      for (Successor::Part& stay : waiting_.wait(branches[parent].zone, open.deadlines)) {
        if (parent == 0) missedNext_ = stay.missed;
        Zone& zone = stay.zone;
        if (open.time && !zone.constrain(kElapsed, ir::Relation::Equal, *open.time)) continue;
        if (step == lastGivenTime_) zone.forget(kElapsed);
        if (open.moves.empty()) keep(next, {zone, {parent, {nullptr, {}, stay.missed}}});
        for (const Move& move : open.moves) {
          if (!spend(zone.size() * (1 + move.yieldsTo.size()))) return next;
          for (Successor::Part& part : moving_.take(zone, move, active)) {
            part.zone.extrapolate(active);
            keep(next, {part.zone, {parent, {&move, part.negations, stay.missed}}});
          }
        }
      }
    }
    return next;
  }

  const ClockSpace& space_;
  const std::vector<OpenStep>& steps_;
  Budget& budget_;
  Successor waiting_{kMaxZonesPerStep};
  Successor moving_{kMaxZonesPerStep};
  std::vector<std::uint32_t> missedNext_;
  std::size_t lastGivenTime_ = 0;
  std::vector<std::vector<Link>> trail_;  ///< For each step, how each of its zones came about.
  std::size_t work_ = 0;
  bool isComplete_ = true;
};

}  // namespace

ChosenPrefix searchChoices(const ClockSpace& space, const std::vector<OpenStep>& steps,
                           Budget& budget) {
  return ChoiceSearch(space, steps, budget).run();
}

}  // namespace gradus::checker
