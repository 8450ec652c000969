// A trace as a Mermaid sequence diagram. Mermaid's arrows are level, so a message is drawn where it
// is received, and says when it was sent.
#include <fmt/format.h>

#include <algorithm>

#include "gradus/output/diagram.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/output/sequence.hpp"
#include "marks.hpp"
#include "mermaid_text.hpp"

namespace gradus::exports {
namespace {

using checker::Sequence;

std::string drawRow(const Sequence& sequence, std::size_t index,
                    const std::vector<const Sequence::Message*>& messages) {
  const Sequence::Row& row = sequence.rows[index];
  std::string text;
  for (const Sequence::Message* message : messages) {
    if (!message->to || message->to->row != index || !message->from) continue;
    const std::string sentAt = checker::stepNumber(sequence.rows[message->from->row].offset);
    text += fmt::format("  r{}->>r{}: {}\n", message->from->lifeline, message->to->lifeline,
                        mermaidText({message->label + ", from step " + sentAt}));
  }
  for (const Sequence::Turn& turn : row.turns) {
    if (turn.fires && !row.input.empty()) {
      text += fmt::format("  outside->>r{}: {}\n", turn.lifeline, mermaidText({row.input}));
    }
  }
  for (const Sequence::Turn& turn : row.turns) {
    std::vector<std::string> lines{turn.state};
    if (row.time && (turn.fires || index == 0)) lines.push_back("at time " + row.time->str());
    for (const Sequence::Message* message : messages) {
      if (!message->from || message->from->row != index || message->from->lifeline != turn.lifeline)
        continue;
      lines.push_back("sends " + message->label + (message->to ? "" : ", still under way"));
    }
    text += fmt::format("  Note over r{}: {}. {}\n", turn.lifeline, checker::stepNumber(row.offset),
                        mermaidText(lines));
  }
  if (!row.outputs.empty()) {
    text +=
        fmt::format("  r{}-->>outside: {}\n", row.turns[0].lifeline, mermaidText({row.outputs}));
  }
  return text;
}

}  // namespace

std::string toSequenceDiagram(const ChosenTrace& chosen, std::size_t maxSteps) {
  const checker::Story story(*chosen.evidence, chosen.trace);
  const Sequence sequence = checker::sequenceOf(story, maxSteps);
  std::string text = "sequenceDiagram\n";
  const bool hasEvents =
      std::any_of(sequence.rows.begin(), sequence.rows.end(),
                  [](const auto& row) { return !row.input.empty() || !row.outputs.empty(); });
  if (hasEvents) text += "  actor outside as environment\n";
  for (std::size_t i = 0; i < sequence.lifelines.size(); ++i) {
    text += fmt::format("  participant r{} as {}\n", i, mermaidText({sequence.lifelines[i]}));
  }
  const auto across = [&](const std::string& line) {
    text += fmt::format("  Note over {},r{}:wrap: {}\n", hasEvents ? "outside" : "r0",
                        sequence.lifelines.size() - 1, mermaidText({line}));
  };
  across(verdictLineOf(story.system().model(), chosen));

  std::vector<std::vector<const Sequence::Message*>> byRow(sequence.rows.size());
  for (const Sequence::Message& message : sequence.messages) {
    if (message.from) byRow[message.from->row].push_back(&message);
    if (message.to) byRow[message.to->row].push_back(&message);
  }
  const checker::Natural focus = story.focus();
  for (std::size_t i = 0; i < sequence.rows.size(); ++i) {
    const bool closes = sequence.loopFrom && i + 1 == sequence.rows.size();
    if (i == sequence.loopFrom) text += "  loop forever\n";
    text += drawRow(sequence, i, byRow[i]);
    if (sequence.rows[i].turns.empty()) across("nothing moves");
    if (!closes && sequence.rows[i].offset == focus) {
      across(checker::focusLabelOf(story.system().model(), *chosen.spec, story));
    }
  }
  if (sequence.loopFrom) text += "  end\n";
  if (sequence.leftOut > 0) across("and " + checker::countOf(sequence.leftOut, "more step"));
  if (const std::string ending = checker::describeWait(*chosen.spec, story); !ending.empty())
    across("It " + ending);
  if (checker::isInfeasible(*story.own().trace))
    across("It " + checker::describeTiming(story.system().model(), *story.own().trace));
  return text;
}

}  // namespace gradus::exports
