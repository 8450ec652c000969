// The remarks on one trace.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/output/regions.hpp"
#include "gradus/output/remarks.hpp"
#include "gradus/semantics/fairness.hpp"

namespace gradus::checker {
namespace {

/// In states. A longer loop gets no remark.
constexpr std::size_t kLongestLapExamined = 1000;
constexpr std::size_t kMostDutiesNamed = 3;

ir::Span endOf(const ir::Span& span) { return {span.file, span.end, span.end}; }

/// The start of the `box` before a region's name: the last one outside comments and quotes.
ir::Span keywordBefore(const ir::Model& model, const ir::Machine& owner, const ir::Span& name) {
  const std::string_view text =
      std::string_view(model.files[name.file]->text()).substr(0, name.begin);
  const auto past = [&](std::string_view mark, std::size_t from) {
    return std::min(text.find(mark, from), text.size()) + mark.size();
  };
  std::size_t keyword = 0;
  for (std::size_t at = owner.span.end; at < text.size();) {
    const std::string_view rest = text.substr(at);
    if (rest.starts_with("box")) keyword = at;
    if (rest.starts_with("/*")) {
      at = past("*/", at + 2);
    } else if (rest.starts_with("//")) {
      at = std::min(past("\n", at), past("\r", at));
    } else if (rest.starts_with('"')) {
      for (++at; at < text.size() && text[at] != '"';) at += text[at] == '\\' ? 2 : 1;
      ++at;
    } else {
      ++at;
    }
  }
  const auto offset = static_cast<std::uint32_t>(keyword);
  return {name.file, offset, offset};
}

Remark starvedRegion(const System& system, const Place& region) {
  const ir::Span& name = system.vertexAt(region).span;
  const std::string text = printBriefly(system, region);
  const ir::Machine& owner = system.model().machines[system.sites(region).back().machine];
  return {
      "starved-region",
      fmt::format(
          "The loop starves {}, which could move all along. If it must move, make it a `fair box`.",
          text),
      name,
      ir::Fix{fmt::format("Make the region `{}` fair", text),
              {{keywordBefore(system.model(), owner, name), "fair "}}}};
}

Remark passedOver(const System& system, const Duty& duty) {
  const Place owner(duty.place.begin(), duty.place.end());
  const std::string text = printTransition(system.program(), *duty.transition);
  const ir::Span& place = system.program().definitionOf(*duty.transition).span;
  return {"passed-over",
          fmt::format("The loop passes over `{}`{} for ever. If it must be taken, mark it `fair`.",
                      text, owner.empty() ? "" : " in " + printBriefly(system, owner)),
          place, ir::Fix{fmt::format("Mark `{}` as fair", text), {{endOf(place), " fair"}}}};
}

void addUnfairness(const Story& story, std::vector<Remark>& remarks) {
  const Storyline& line = story.line();
  if (!line.loopAt || line.length - *line.loopAt > kLongestLapExamined) return;
  const System& system = story.system();
  const std::vector<Duty> duties =
      neglectedBy(system, statesOf(line, *line.loopAt, kLongestLapExamined));
  // Regions come first. A starved one accounts for its transitions and for the regions within it.
  std::vector<Place> starved;
  std::set<std::pair<ir::FileId, std::uint32_t>> named;
  for (const Duty& duty : duties) {
    const Place place(duty.place.begin(), duty.place.end());
    const auto covers = [&](const Place& region) { return isWithin(place, region); };
    if (std::any_of(starved.begin(), starved.end(), covers)) continue;
    if (duty.isOfRegion()) starved.push_back(place);
    Remark remark = duty.isOfRegion() ? starvedRegion(system, place) : passedOver(system, duty);
    if (named.emplace(remark.place.file, remark.place.begin).second)
      remarks.push_back(std::move(remark));
    if (named.size() == kMostDutiesNamed) break;
  }
}

/// The transition with `after` in place of its one comparison of a clock.
std::optional<ir::Fix> timeoutFix(const Program& program, const IdleTimeout& idle) {
  const ir::Model& model = program.model();
  ir::Transition rewritten = program.definitionOf(*idle.firing.transition);
  if (rewritten.event != ir::kNone) return std::nullopt;
  if (!idle.after) return ir::Fix{"Make it urgent", {{endOf(rewritten.span), " urgent"}}};
  if (rewritten.guard.size() != 1 || rewritten.receive.channel != ir::kNone ||
      rewritten.kind == ir::SourceKind::Done) {
    return std::nullopt;
  }
  const std::string after = "after " + ir::printExpr(model, rewritten.guard[0].expression);
  rewritten.guard = {};
  const ir::Machine& machine = model.machines[idle.firing.transition->machine];
  std::vector<std::string> words = ir::clausesOf(model, rewritten);
  words.insert(words.begin(), {ir::printSource(model, machine, rewritten), "->",
                               ir::printTarget(model, machine, rewritten), after});
  return ir::Fix{fmt::format("Write `{}`", after),
                 {{rewritten.span, fmt::to_string(fmt::join(words, " "))}}};
}

Remark idleTimeout(const Program& program, const IdleTimeout& idle) {
  const Transition& transition = *idle.firing.transition;
  std::string advice = "If it is taken at once, mark it `urgent`";
  if (transition.input != ir::kNone)
    advice = "If it is a timeout, write `after` in place of its input";
  if (idle.after) advice = fmt::format("If it is a timeout, write `after {}`", idle.after->str());
  return {"idle-timeout",
          fmt::format("In step {} it waits beside `{}`, which nothing forces. {}.", idle.step + 1,
                      printTransition(program, transition), advice),
          program.definitionOf(transition).span, timeoutFix(program, idle)};
}

}  // namespace

std::vector<Remark> remarksOn(const ir::Spec& spec, const Story& story) {
  std::vector<Remark> remarks;
  const ir::Model& model = story.system().model();
  const Evidence& first = *story.line().parts.front().evidence;
  if (std::string_view(traceNoun(model, spec, first)) != "counterexample") return remarks;
  addUnfairness(story, remarks);
  if (const auto& idle = story.own().trace->idleTimeout)
    remarks.push_back(idleTimeout(story.system().program(), *idle));
  return remarks;
}

}  // namespace gradus::checker
