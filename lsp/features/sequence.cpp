#include "features/sequence.hpp"

#include <utility>

namespace gradus::lsp {
namespace {

/// Each region by its whole path, so that a client can match it with a step's transitions.
std::vector<std::string> lifelinesOf(const checker::System& system,
                                     const std::vector<checker::Step>& steps) {
  const checker::Lifelines lifelines(system, steps);
  std::vector<std::string> labels = lifelines.names();
  for (const checker::Step& step : steps) {
    for (const checker::Strand& strand : checker::strandsOf(system, step.state)) {
      if (!strand.region.empty())
        labels[lifelines.indexOf(strand.region)] = system.print(strand.region);
    }
  }
  return labels;
}

}  // namespace

SequenceWindow sequenceWindow(const View& view, const StepsParams& params) {
  const Walk walk(view, params.trace);
  const checker::Natural offset = walk.parseOffset(params.offset);
  const std::vector<checker::Step> steps =
      walk.story().steps(offset, windowSize(walk, params.limit));
  const checker::Sequence sequence = checker::sequenceOf(walk.system(), steps, offset);

  SequenceWindow window{lifelinesOf(walk.system(), steps)};
  for (const checker::Sequence::Row& row : sequence.rows) {
    SequenceRow shown{row.offset.str(), {}, row.label};
    for (const bool fires : {true, false}) {
      for (const checker::Sequence::Turn& turn : row.turns) {
        if (turn.fires == fires) shown.lifelines.push_back(turn.lifeline);
      }
    }
    window.rows.push_back(std::move(shown));
  }
  for (const checker::Sequence::Message& message : sequence.messages) {
    SequenceMessage shown{message.label};
    if (message.from) {
      shown.from = message.from->lifeline;
      shown.sentAt = window.rows[message.from->row].offset;
    }
    if (message.to) {
      shown.to = message.to->lifeline;
      shown.receivedAt = window.rows[message.to->row].offset;
    }
    window.messages.push_back(std::move(shown));
  }
  const checker::Natural next = offset + steps.size();
  if (next < walk.length()) window.next = next.str();
  return window;
}

}  // namespace gradus::lsp
