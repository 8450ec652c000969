// The remarks on a verdict.
#include <fmt/format.h>

#include <algorithm>

#include "gradus/ir/print.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/output/remarks.hpp"

namespace gradus::checker {
namespace {

constexpr std::size_t kMostListed = 4;

/// "a, b and c", with a count in place of all but the first few.
std::string listOf(std::vector<std::string> items, std::string_view conjunction) {
  if (items.size() > kMostListed) {
    const std::size_t more = items.size() - kMostListed + 1;
    items.resize(kMostListed - 1);
    items.push_back(Natural(more).readable() + " more");
  }
  if (items.size() < 2) return items.empty() ? "" : items[0];
  return fmt::format("{} {} {}", fmt::join(items.begin(), items.end() - 1, ", "), conjunction,
                     items.back());
}

Remark assumedInputs(const System& system, const std::vector<AssumedInput>& assumed) {
  std::vector<std::string> waits;
  for (const AssumedInput& wait : assumed) {
    std::vector<std::string> inputs;
    for (const EventId input : wait.inputs) inputs.push_back(system.program().print(input));
    waits.push_back(listOf(std::move(inputs), "or") + " comes in " +
                    printBriefly(system, wait.node));
  }
  const std::string first =
      waits[0] + (waits.size() > 1 ? ", and " + countOf(waits.size() - 1, "more wait") + " end" +
                                         (waits.size() == 2 ? "s" : "")
                                   : "");
  return {"assumed-inputs", "It holds provided that " + listOf(std::move(waits), "and") + ".",
          system.vertexAt(assumed[0].node).span, std::nullopt, "provided that " + first};
}

Remark fairWithClock(const Program& program, const std::vector<const Transition*>& transitions) {
  std::vector<std::string> texts;
  for (const Transition* transition : transitions) {
    std::string text = "`" + printTransition(program, *transition) + "`";
    if (std::find(texts.begin(), texts.end(), text) == texts.end())
      texts.push_back(std::move(text));
  }
  return {"fair-with-clock",
          fmt::format("It holds provided that the clocks allow the fair {} again and again.",
                      listOf(std::move(texts), "and")),
          program.definitionOf(*transitions[0]).span, std::nullopt,
          "provided that the clocks allow it"};
}

Remark timedVerdict(const ir::Spec& spec, const SpecResult& result) {
  const bool agrees = result.timedVerdict == result.verdict;
  const char* verdict = nameOf(*result.timedVerdict);
  const ir::Span start{spec.declaration.file, spec.declaration.begin, spec.declaration.begin};
  return {"timed-verdict",
          fmt::format("As a `timed spec`, which honours the clocks, it {}{}.", verdict,
                      agrees ? " too" : ""),
          spec.span, ir::Fix{"Make it a timed spec", {{start, "timed "}}},
          agrees ? "" : fmt::format("with the clocks it {}", verdict)};
}

Remark timeStops(const ir::Spec& spec, const Trace& trace) {
  const Evidence alone{.traces = {trace}};
  const Storyline line = storylineOf(trace.path.system().model(), alone, 0);
  return {"time-stops",
          fmt::format("{} may hold only because a loop can stop time for ever: {}.",
                      spec.timed ? "It" : "With the clocks it", printFolded(line)),
          trace.closing ? placeOf(trace.path.system(), *trace.closing) : ir::Span(), std::nullopt,
          "but time can stop"};
}

Remark sizeReached(const Reached& reached) {
  std::vector<std::string> largest;
  for (const auto& [name, values] : reached.distinctValues) {
    if (largest.size() < kMostListed)
      largest.push_back(fmt::format("{} ({})", name.empty() ? "the active nodes" : name,
                                    countOf(values, name.empty() ? "combination" : "value")));
  }
  std::string text = fmt::format("The search stopped after {}.", countOf(reached.states, "state"));
  if (!largest.empty())
    text += " In a sample of them, these vary most: " + listOf(std::move(largest), "and") + ".";
  return {"size-reached", text, {}, std::nullopt, "after " + countOf(reached.states, "state")};
}

}  // namespace

std::vector<Remark> remarksOn(const System& system, const ir::Spec& spec,
                              const SpecResult& result) {
  std::vector<Remark> remarks;
  if (!result.assumedInputs.empty()) remarks.push_back(assumedInputs(system, result.assumedInputs));
  if (!result.fairWithClock.empty())
    remarks.push_back(fairWithClock(system.program(), result.fairWithClock));
  if (result.timedVerdict && result.timedVerdict != Verdict::Unknown)
    remarks.push_back(timedVerdict(spec, result));
  if (result.timeStop) remarks.push_back(timeStops(spec, *result.timeStop));
  if (result.reached) remarks.push_back(sizeReached(*result.reached));
  return remarks;
}

}  // namespace gradus::checker
