#include "choices.hpp"

#include <map>
#include <set>
#include <utility>

#include "gradus/clocks/zone.hpp"

namespace gradus::checker {
namespace {

constexpr std::size_t kMaxZonesPerStep = 256;
/// In entries of zones that are copied or compared.
constexpr std::size_t kMaxChoiceWork = 50'000'000;

class ChoiceSearch {
 public:
  ChoiceSearch(const Stepper& stepper, const std::vector<OpenStep>& steps, Budget& budget)
      : stepper_(stepper), steps_(steps), budget_(budget), dying_(steps.size()) {}

  ChosenPrefix run() {
    Branch start;
    for (const ir::ClockId clock : studyClocks()) start.zone.reset(clock);
    std::vector<Branch> branches{start};
    trail_.emplace_back(1);
    for (std::size_t step = 1; step < steps_.size(); ++step) {
      branches = advance(branches, step);
      if (branches.empty()) break;
      std::vector<Link>& links = trail_.emplace_back();
      for (Branch& branch : branches) links.push_back(std::move(branch.link));
    }
    ChosenPrefix prefix{std::vector<StepChoice>(trail_.size()), isComplete_};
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

  /// Finds each clock's ceilings and where its value stops mattering. Returns those that matter at
  /// the start.
  std::set<ir::ClockId> studyClocks() {
    std::set<ir::ClockId> live;
    for (std::size_t step = steps_.size(); step-- > 1;) {
      std::set<ir::ClockId> read;
      std::map<ir::ClockId, std::size_t> resets;
      if (steps_[step].time) read.insert(kElapsed);
      for (const StepOption& option : steps_[step].options) {
        if (!option.via) continue;
        const std::vector<ir::ClockId> clocks = clocksResetBy(stepper_, *option.via);
        for (const ir::ClockId clock : std::set(clocks.begin(), clocks.end())) ++resets[clock];
        for (const Alternatives& ways : option.demands) {
          for (const Demand& demand : ways) {
            read.insert(demand.clock);
            ceilings_[demand.clock].raise(demand.relation, demand.bound);
          }
        }
      }
      for (const ir::ClockId clock : read) {
        if (!live.contains(clock)) dying_[step].insert(clock);
      }
      for (const auto& [clock, options] : resets) {
        if (!live.contains(clock)) dying_[step].insert(clock);
        if (options == steps_[step].options.size()) live.erase(clock);
      }
      live.merge(read);
    }
    return live;
  }

  void keep(std::vector<Branch>& branches, Branch branch) {
    const std::size_t work = branch.zone.size() * 4 + branches.size();
    work_ += work;
    if (work_ > kMaxChoiceWork || !budget_.spend(work)) {
      isComplete_ = false;
      return;
    }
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

  std::vector<Branch> meet(const std::vector<Branch>& branches, const Alternatives& ways) {
    std::vector<Branch> parts;
    for (const Branch& branch : branches) {
      for (const Demand& demand : ways) {
        Branch part = branch;
        if (!part.zone.constrain(demand.clock, demand.relation, demand.bound)) continue;
        part.link.choice.demands.push_back(&demand);
        keep(parts, std::move(part));
      }
    }
    return parts;
  }

  void leave(Zone& zone, const StepOption& option, std::size_t step) {
    zone.forgetIf([&](ir::ClockId clock) { return dying_[step].contains(clock); });
    if (option.via) {
      for (const ir::ClockId clock : clocksResetBy(stepper_, *option.via)) {
        if (!dying_[step].contains(clock)) zone.reset(clock);
      }
    }
    zone.widen([this](ir::ClockId clock) { return ceilings_[clock]; });
  }

  std::vector<Branch> advance(const std::vector<Branch>& branches, std::size_t step) {
    const std::optional<Time>& time = steps_[step].time;
    std::vector<Branch> next;
    for (std::size_t parent = 0; parent < branches.size(); ++parent) {
      Zone zone = branches[parent].zone;
      zone.elapse();
      if (time && !zone.constrain(kElapsed, ir::Relation::Equal, *time)) continue;
      for (const StepOption& option : steps_[step].options) {
        std::vector<Branch> parts{{zone, {parent, {option.via, {}}}}};
        for (const Alternatives& ways : option.demands) parts = meet(parts, ways);
        for (Branch& part : parts) {
          leave(part.zone, option, step);
          keep(next, std::move(part));
        }
      }
    }
    return next;
  }

  const Stepper& stepper_;
  const std::vector<OpenStep>& steps_;
  Budget& budget_;
  std::vector<std::set<ir::ClockId>> dying_;
  std::map<ir::ClockId, Ceilings> ceilings_;
  std::vector<std::vector<Link>> trail_;  ///< For each step, how each of its zones came about.
  std::size_t work_ = 0;
  bool isComplete_ = true;
};

}  // namespace

ChosenPrefix searchChoices(const Stepper& stepper, const std::vector<OpenStep>& steps,
                           Budget& budget) {
  return ChoiceSearch(stepper, steps, budget).run();
}

}  // namespace gradus::checker
