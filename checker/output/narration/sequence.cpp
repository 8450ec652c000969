#include "gradus/output/sequence.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "gradus/output/phrases.hpp"
#include "gradus/output/regions.hpp"

namespace gradus::checker {
namespace {

/// Pairs each receive with its send, as the channels are first in, first out.
class Postbag {
 public:
  Postbag(const System& system, const Step& first, Sequence& sequence)
      : program_(system.program()), messages_(sequence.messages) {
    for (const Binding& binding : system.values(first.state)) {
      if (binding.isChannel) queues_[binding.name].resize(binding.contents.size());
    }
    if (!first.move) return;
    // Back to what the channels held before that step.
    for (const Message& message : first.move->sent) queueOf(message).pop_back();
    if (first.move->received) queueOf(*first.move->received).emplace_back();
  }

  void send(const Message& message, const Sequence::End& from) {
    queueOf(message).emplace_back(messages_.size());
    messages_.push_back({printMessage(program_, message), from});
  }

  void receive(const Message& message, const Sequence::End& to) {
    Queue& queue = queueOf(message);
    if (const std::optional<std::size_t> sent = queue.front()) {
      messages_[*sent].to = to;
    } else {
      messages_.push_back({printMessage(program_, message), std::nullopt, to});
    }
    queue.pop_front();
  }

 private:
  /// Indexes into the messages; nothing for one that was sent earlier.
  using Queue = std::deque<std::optional<std::size_t>>;

  Queue& queueOf(const Message& message) {
    return queues_[program_.nameOfCell(message.channel, message.cell)];
  }

  const Program& program_;
  std::vector<Sequence::Message>& messages_;
  std::map<std::string, Queue> queues_;
};

}  // namespace

std::string describeEvents(const Sequence::Row& row) {
  std::string text;
  if (!row.input.empty()) text += " on " + row.input;
  if (!row.outputs.empty()) text += " emit " + row.outputs;
  if (row.time) text += " at " + row.time->str();
  return text.empty() ? text : text.substr(1);
}

Sequence sequenceOf(const System& system, const std::vector<Step>& steps, const Natural& offset) {
  Sequence sequence;
  if (steps.empty()) return sequence;
  const Lifelines lifelines(system, steps);
  sequence.lifelines = lifelines.names();
  Postbag postbag(system, steps[0], sequence);
  for (const Step& step : steps) {
    const std::size_t index = sequence.rows.size();
    Sequence::Row& row = sequence.rows.emplace_back(Sequence::Row{offset + index});
    row.time = step.time;
    const std::vector<Place> movers = regionsThatMove(system, step);
    for (const Strand& strand : strandsOf(system, step.state)) {
      const auto isInside = [&](const Place& mover) { return isWithin(strand.region, mover); };
      if (index > 0 && std::none_of(movers.begin(), movers.end(), isInside)) continue;
      row.turns.push_back({lifelines.indexOf(strand.region),
                           printBriefly(system, strand.end, strand.region.size()),
                           std::count(movers.begin(), movers.end(), strand.region) > 0});
    }
    row.label = printMovers(system, step);
    row.outputs = printEvents(system.program(), outputsOf(system, step, row.offset == 0));
    if (!step.move) continue;
    if (step.move->input != ir::kNone) row.input = system.program().print(step.move->input);
    if (const std::string clauses = printClauses(system, *step.move, Detail::Brief);
        !clauses.empty()) {
      row.label += " " + clauses;
    }
    const auto endOf = [&](const Message& message) {
      return Sequence::End{lifelines.indexOf(movers[message.firing]), index};
    };
    if (const auto& message = step.move->received) postbag.receive(*message, endOf(*message));
    for (const Message& message : step.move->sent) postbag.send(message, endOf(message));
  }
  return sequence;
}

Sequence sequenceOf(const Story& story, std::size_t limit) {
  const Storyline& line = story.line();
  std::vector<Step> steps = story.steps(0, limit);
  const Natural leftOut = line.length - steps.size();
  const bool closes = leftOut == 0 && story.closing();
  if (closes) steps.push_back(*story.closing());
  Sequence sequence = sequenceOf(story.system(), steps, 0);
  sequence.leftOut = leftOut;
  if (closes) {
    sequence.loopFrom = line.loopAt->atMost(limit) + 1;
    sequence.rows.back().offset = *line.loopAt;
  }
  return sequence;
}

}  // namespace gradus::checker
