#include "gradus/engine/steps.hpp"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

#include "gradus/ir/queries.hpp"

namespace gradus::checker {
namespace {

/// Joins what `read(trace, offset, limit)` gives for the parts that a window covers. A state that
/// two parts share comes from the earlier one, which knows how it was reached.
template <class Item, class Read>
std::vector<Item> readWindow(const Storyline& story, Natural offset, std::size_t limit, Read read) {
  std::vector<Item> items;
  for (const Storyline::Part& part : story.parts) {
    if (items.size() == limit) break;
    if (offset >= part.offset + part.trace->path.length()) continue;
    std::vector<Item> more = read(*part.trace, offset - part.offset, limit - items.size());
    offset += more.size();
    std::move(more.begin(), more.end(), std::back_inserter(items));
  }
  return items;
}

}  // namespace

std::vector<Step> stepsOf(const Trace& trace, const Natural& offset, std::size_t limit) {
  if (limit == 0 || offset >= trace.path.length()) return {};
  if (!trace.schedule.empty()) {
    const std::span<const Step> rest =
        std::span(trace.schedule).subspan(offset.atMost(trace.schedule.size()));
    const std::span<const Step> window = rest.first(std::min(limit, rest.size()));
    return {window.begin(), window.end()};
  }
  const System& system = trace.path.system();
  std::vector<State> states = trace.path.states(offset, limit);
  std::vector<Step> steps;
  steps.reserve(states.size());
  if (offset > 0) states.insert(states.begin(), trace.path.stateAt(offset - 1));
  if (offset == 0) steps.push_back({states[0]});
  for (std::size_t i = 1; i < states.size(); ++i) {
    steps.push_back({states[i], system.plainestMove(states[i - 1], states[i])});
  }
  return steps;
}

bool restsOnTraces(const ir::Model& model, const Evidence& evidence) {
  return evidence.holds == (ir::pastDefines(model, evidence.formula).op == ir::Op::Exists);
}

const Evidence* leadingEvidence(const ir::Model& model, const std::vector<Evidence>& entries) {
  const Evidence* leading = nullptr;
  for (const Evidence& entry : entries) {
    if (entry.traces.empty() || entry.standing == Standing::Aside) continue;
    if (entry.standing == Standing::InDoubt && isInfeasible(entry.traces[0])) return &entry;
    if (leading == nullptr || (!restsOnTraces(model, *leading) && restsOnTraces(model, entry))) {
      leading = &entry;
    }
  }
  return leading;
}

Storyline storylineOf(const ir::Model& model, const Evidence& evidence, std::size_t trace) {
  Storyline story;
  Storyline::Part part{&evidence, &evidence.traces[trace], 0};
  while (true) {
    story.parts.push_back(part);
    story.length = part.offset + part.trace->path.length();
    const Evidence* next = leadingEvidence(model, part.trace->then);
    if (next == nullptr) break;
    part = {next, &next->traces.front(), story.length - 1};
  }
  if (const auto& loopAt = part.trace->path.loopAt()) story.loopAt = part.offset + *loopAt;
  return story;
}

std::vector<State> statesOf(const Storyline& story, const Natural& offset, std::size_t limit) {
  return readWindow<State>(story, offset, limit,
                           [](const Trace& trace, const Natural& from, std::size_t most) {
                             return trace.path.states(from, most);
                           });
}

std::vector<Step> stepsOf(const Storyline& story, const Natural& offset, std::size_t limit) {
  return readWindow<Step>(story, offset, limit,
                          [](const Trace& trace, const Natural& from, std::size_t most) {
                            return stepsOf(trace, from, most);
                          });
}

}  // namespace gradus::checker
