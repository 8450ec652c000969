#include "sequence_svg.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "gradus/ir/characters.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::report {
namespace {

using checker::Sequence;

class SequencePainter {
 public:
  explicit SequencePainter(const Sequence& sequence) : sequence_(sequence) {}

  std::string paint() && {
    const double right = xOf(sequence_.lifelines.size()) - kColumn / 2;
    const double bottom = yOf(sequence_.rows.size());
    if (sequence_.loopFrom) {
      const double top = yOf(*sequence_.loopFrom) - kRow / 2;
      out_ += fmt::format(R"(<rect class="lap" x="2" y="{}" width="{}" height="{}"/>)", top,
                          right + kEvents - 4, bottom - kRow / 2 - top);
    }
    for (std::size_t i = 0; i < sequence_.lifelines.size(); ++i) {
      text("lifeline", xOf(i), kRow / 2, sequence_.lifelines[i]);
      out_ += fmt::format(R"(<path class="line" d="M{} {}V{}"/>)", xOf(i), kRow * 3 / 4, bottom);
    }
    for (const Sequence::Message& message : sequence_.messages) addMessage(message);
    for (std::size_t row = 0; row < sequence_.rows.size(); ++row) addRow(row, right);
    if (sequence_.leftOut > 0)
      text("events", kMargin, bottom, "… " + checker::countOf(sequence_.leftOut, "more step"));
    return fmt::format(
        R"(<svg role="img" aria-label="Sequence diagram" width="{}" height="{}">{}</svg>)",
        right + kEvents, bottom + kRow / 2, out_);
  }

 private:
  static constexpr double kMargin = 56;
  static constexpr double kColumn = 230;
  static constexpr double kRow = 40;
  static constexpr double kEvents = 300;
  static constexpr double kLetter = 7.3;
  static constexpr std::size_t kLongestName = 26;

  static double xOf(std::size_t lifeline) {
    return kMargin + kColumn * (static_cast<double>(lifeline) + 0.5);
  }
  static double yOf(std::size_t row) { return kRow * (static_cast<double>(row) + 1.5); }
  static double halfWidthOf(const std::string& name) {
    return 6 +
           kLetter / 2 * static_cast<double>(ir::characterCount(ir::cutShort(name, kLongestName)));
  }

  void text(const char* classes, double x, double y, const std::string& content,
            std::size_t longest = kLongestName) {
    out_ += fmt::format(R"(<text class="{}" x="{:.0f}" y="{:.0f}">{}</text>)", classes, x, y,
                        escapeMarkup(ir::cutShort(content, longest)));
  }

  void addRow(std::size_t index, double right) {
    constexpr std::size_t kLongestEvents = 38;
    const Sequence::Row& row = sequence_.rows[index];
    const double y = yOf(index);
    out_ += fmt::format(R"(<g class="row"><title>{}</title>)", escapeMarkup(row.label));
    const bool closes = sequence_.loopFrom && index + 1 == sequence_.rows.size();
    text("offset", kMargin - 8, y, (closes ? "↻ " : "") + checker::stepNumber(row.offset));
    for (const Sequence::Turn& turn : row.turns) {
      const double half = halfWidthOf(turn.state);
      out_ +=
          fmt::format(R"(<rect class="{}" x="{:.0f}" y="{}" width="{:.0f}" height="22" rx="5"/>)",
                      turn.fires ? "fires" : "enters", xOf(turn.lifeline) - half, y - 11, 2 * half);
      text("state-name", xOf(turn.lifeline), y, turn.state);
    }
    text("events", right, y, checker::describeEvents(row), kLongestEvents);
    out_ += "</g>\n";
  }

  /// Where an arrow meets the side of a state that faces `towards`.
  [[nodiscard]] double sideOf(const Sequence::End& end, double towards) const {
    const std::vector<Sequence::Turn>& turns = sequence_.rows[end.row].turns;
    const auto turn = std::find_if(turns.begin(), turns.end(), [&](const Sequence::Turn& other) {
      return other.lifeline == end.lifeline;
    });
    return xOf(end.lifeline) + std::copysign(halfWidthOf(turn->state), towards - xOf(end.lifeline));
  }

  void addMessage(const Sequence::Message& message) {
    // One with only one end here is a stub that points at the middle of the picture.
    const Sequence::End& known = message.from ? *message.from : *message.to;
    const double stub =
        xOf(known.lifeline) +
        (2 * known.lifeline + 1 < sequence_.lifelines.size() ? 0.6 : -0.6) * kColumn;
    const double toward = message.to ? xOf(message.to->lifeline) : stub;
    const double x1 = message.from ? sideOf(*message.from, toward) : stub;
    const double x2 =
        message.to ? sideOf(*message.to, message.from ? xOf(message.from->lifeline) : stub) : stub;
    const double y1 = message.from ? yOf(message.from->row) : yOf(known.row) - kRow / 3;
    const double y2 = message.to ? yOf(message.to->row) : y1 + kRow / 3;
    // One that a region sends to itself bows out.
    const double bow =
        message.from && message.to && known.lifeline == message.to->lifeline ? kColumn / 3 : 0;
    const double middle = (x1 + x2) / 2 + bow;
    const double angle = std::atan2((y2 - y1) / 2, x2 - middle) * 180 / std::numbers::pi;
    out_ += fmt::format(
        R"(<g class="message{}"><path d="M{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}"/>)"
        R"svg(<path class="head" d="M0 0L-9 -4V4z" transform="translate({:.0f} {:.0f})rotate({:.0f})"/>)svg",
        message.from && message.to ? "" : " open", x1, y1, middle, (y1 + y2) / 2, x2, y2, x2, y2,
        angle);
    const double along = message.from && message.to ? 0.3 : 0.5;
    text("label", x1 + along * (x2 - x1) + bow / 2, y1 + along * (y2 - y1) - 8, message.label);
    out_ += "</g>\n";
  }

  const Sequence& sequence_;
  std::string out_;
};

}  // namespace

std::string drawSequence(const Sequence& sequence) { return SequencePainter(sequence).paint(); }

}  // namespace gradus::report
