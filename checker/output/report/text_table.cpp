#include "text_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"
#include "text_traces.hpp"

namespace gradus::report {
namespace {

constexpr std::size_t kWidestCell = 44;
/// The regions get a column each if together they are no wider than this.
constexpr std::size_t kWidestRegions = 72;

/// The text in lines of about `width` bytes, each but the last ending in the separator.
std::vector<std::string> wrapAfter(std::string_view text, std::string_view separator,
                                   std::size_t width) {
  std::vector<std::string> lines;
  while (text.size() > width) {
    std::size_t cut = text.rfind(separator, width - separator.size());
    if (cut == std::string_view::npos) cut = text.find(separator);
    if (cut == std::string_view::npos) break;
    lines.emplace_back(text.substr(0, cut + separator.size() - 1));
    text.remove_prefix(cut + separator.size());
  }
  lines.emplace_back(text);
  return lines;
}

class TablePrinter {
 public:
  TablePrinter(const checker::Walkthrough& trace, bool colour) : trace_(trace), colour_(colour) {
    for (const checker::Row& row : trace.rows) {
      stepWidth_ = std::max(stepWidth_, checker::stepNumber(row.offset).size());
      if (row.time) timeWidth_ = std::max({timeWidth_, row.time->str().size() + 2, std::size_t{6}});
    }
    hasColumns_ = !trace.regions.empty();
    measure();
    const auto regions = widths_.begin() + std::ssize(trace.regions);
    if (std::accumulate(widths_.begin(), regions, 2 * trace.regions.size()) > kWidestRegions) {
      hasColumns_ = false;
      measure();
    }
  }

  std::string print(const std::string& previous) && {
    line(margin("step", timeWidth_ == 0 ? "" : "time") + join(headings()));
    for (const checker::Row& row : trace_.rows) {
      if (row.skipped > 0) {
        aside(checker::countOf(row.skipped, "step") +
              (&row == trace_.rows.data() ? " as in " + previous : ""));
      }
      if (row.waited) aside("waits " + row.waited->str());
      inLoop_ = row.inLoop;
      const std::vector<std::vector<Cell>> lines = cellsOf(row);
      std::string text =
          margin(checker::stepNumber(row.offset), row.time ? row.time->str() : "") + join(lines[0]);
      if (row.parts) text += "  " + paint("<- parts here", Style::Bold, colour_);
      if (row.isFocus) text += "  " + paint("<- " + trace_.focusLabel, Style::Bold, colour_);
      line(text);
      for (std::size_t i = 1; i < lines.size(); ++i) line(margin("", "") + join(lines[i]));
      std::vector<std::string> remarks = row.remarks;
      if (row.isFocus && !hasColumns_ && row.state != row.wholeState) {
        for (std::string& part :
             wrapAfter("the state is " + row.wholeState, " | ", 2 * kWidestCell))
          remarks.push_back(std::move(part));
      }
      for (const std::string& remark : remarks) {
        line(margin("", "") +
             paint((&remark == remarks.data() ? "^ " : "  ") + remark, Style::Remark, colour_));
      }
    }
    if (!trace_.closing.empty()) {
      line(std::string(stepWidth_ + timeWidth_, ' ') +
           paint(" `-> " + trace_.closing, Style::Remark, colour_));
    }
    return std::move(out_);
  }

 private:
  struct Cell {
    std::string text;
    Style style = Style::Dim;
    std::string props;  ///< They follow the text in a style of their own.

    [[nodiscard]] std::string plain() const {
      return escapeControls(text + (text.empty() || props.empty() ? "" : " ") + props);
    }
  };

  [[nodiscard]] std::vector<Cell> headings() const {
    std::vector<Cell> cells;
    for (std::size_t i = 0; hasColumns_ && i < trace_.regions.size(); ++i)
      cells.push_back({trace_.regions[i]});
    cells.insert(cells.end(), {{hasColumns_ ? "" : "state"}, {"via"}, {"values"}});
    return cells;
  }

  /// By line. Many regions or values take several.
  [[nodiscard]] std::vector<std::vector<Cell>> cellsOf(const checker::Row& row) const {
    const Style plain = row.isPadding ? Style::Dim : Style::Plain;
    const Style state = row.parts ? Style::Bold : plain;
    std::vector<Cell> cells;
    for (std::size_t i = 0; hasColumns_ && i < row.cells.size(); ++i)
      cells.push_back({row.cells[i], state});
    std::vector<std::string> states = wrapAfter(hasColumns_ ? "" : row.state, " | ",
                                                trace_.regions.empty() ? SIZE_MAX : kWidestCell);
    std::vector<std::string> values = wrapAfter(row.values, ", ", kWidestCell);
    const std::size_t lastState = states.size() - 1;
    states.resize(std::max(states.size(), values.size()));
    values.resize(states.size());
    std::vector<std::vector<Cell>> lines;
    for (std::size_t i = 0; i < states.size(); ++i) {
      std::vector<Cell>& own = lines.emplace_back(i == 0 ? cells : std::vector<Cell>(cells.size()));
      own.insert(own.end(), {{states[i], state, i == lastState ? row.props : ""},
                             {i == 0 ? row.clauses : "", row.conflicts ? Style::Caution : plain},
                             {values[i], plain}});
    }
    return lines;
  }

  /// A column that no row uses keeps the width 0, and is left out.
  void measure() {
    const std::vector<Cell> names = headings();
    widths_.assign(names.size(), 0);
    for (const checker::Row& row : trace_.rows) {
      for (const std::vector<Cell>& cells : cellsOf(row)) {
        for (std::size_t i = 0; i < cells.size(); ++i) {
          const std::string text = cells[i].plain();
          if (text.empty()) continue;
          widths_[i] = std::max(
              {widths_[i], widthOf(text, kWidestCell), widthOf(names[i].plain(), kWidestCell)});
        }
      }
    }
  }

  /// The cells, up to the last that has text or the state's, whichever comes later.
  [[nodiscard]] std::string join(const std::vector<Cell>& cells) const {
    const std::size_t states = cells.size() - 2;
    std::string text;
    std::string padding;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (widths_[i] == 0) continue;
      const Cell& cell = cells[i];
      if (!text.empty() || !padding.empty()) padding += "  ";
      if (!cell.plain().empty()) text += std::exchange(padding, {});
      if (!cell.text.empty()) text += paint(cell.text, cell.style, colour_);
      if (!cell.props.empty())
        text += (cell.text.empty() ? "" : " ") + paint(cell.props, Style::Good, colour_);
      padding += paddingFor(cell.plain(), widths_[i]);
      if (i < states) text += std::exchange(padding, {});
    }
    return text;
  }

  /// The numbers, then a bar beside the steps of the loop.
  [[nodiscard]] std::string margin(std::string_view step, std::string_view time) const {
    const std::string numbers = fmt::format("{:>{}}{:>{}}", step, stepWidth_, time, timeWidth_);
    return paint(numbers, Style::Dim, colour_) +
           (inLoop_ ? paint(" | ", Style::Remark, colour_) : "   ");
  }

  void aside(const std::string& text) {
    line(margin("", "") + paint("... " + text + " ...", Style::Dim, colour_));
  }

  void line(std::string_view text) {
    out_ += fmt::format("    {}\n", text.substr(0, text.find_last_not_of(' ') + 1));
  }

  const checker::Walkthrough& trace_;
  bool colour_;
  bool hasColumns_ = false;
  bool inLoop_ = false;
  std::size_t stepWidth_ = 4;
  std::size_t timeWidth_ = 0;
  std::vector<std::size_t> widths_;
  std::string out_;
};

}  // namespace

std::string printTable(const checker::Walkthrough& trace, const std::string& previous,
                       bool colour) {
  return trace.rows.empty() ? "" : TablePrinter(trace, colour).print(previous);
}

}  // namespace gradus::report
