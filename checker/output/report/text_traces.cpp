#include "text_traces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "gradus/output/escape.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::report {
namespace {

using checker::Row;
using checker::stepNumber;
using checker::Walkthrough;

constexpr std::size_t kWidestCell = 44;

/// Lays out the traces of one spec.
class TracePrinter {
 public:
  TracePrinter(const ir::Model& model, const ir::Spec& spec, const Options& options)
      : model_(model), spec_(spec), options_(options), narrator_(model, spec) {}

  std::string print(const checker::SpecResult& result) {
    constexpr std::size_t kLongestFormula = 400;
    constexpr std::size_t kMostEntries = 10;
    line(2, painted(checker::printBriefly(model_, spec_.formula, kLongestFormula), Style::Remark));
    const std::size_t entries = std::min(result.evidence.size(), kMostEntries);
    for (std::size_t i = 0; i < entries; ++i) printEntry(result.evidence[i], result.cut);
    if (entries < result.evidence.size()) {
      out_ += '\n';
      line(2, "and " + checker::countOf(result.evidence.size() - entries, "more reason"));
    }
    caution(describeCut(result));
    return std::move(out_);
  }

 private:
  [[nodiscard]] std::string painted(std::string_view text, Style style = Style::Plain) const {
    return paint(text, style, options_.colour);
  }

  void line(std::size_t indent, std::string_view text) {
    out_.append(indent, ' ');
    out_ += text.substr(0, text.find_last_not_of(' ') + 1);
    out_ += '\n';
  }

  void caution(const std::string& text) {
    if (text.empty()) return;
    out_ += '\n';
    line(2, painted("Caution: " + text + ".", Style::Caution));
  }

  void printEntry(const checker::Evidence& entry, bool cut) {
    const bool wholeSpec = checker::isOneQuantifier(model_, spec_);
    if (!wholeSpec) {
      out_ += '\n';
      line(2, painted(checker::describeEvidence(model_, entry), Style::Remark));
    }
    for (std::size_t i = 0; i < entry.traces.size(); ++i) {
      const bool listed = i < options_.listedTraces;
      const Walkthrough trace = narrator_.tell({entry, i}, {*options_.maxSteps, listed});
      out_ += '\n';
      line(2, painted(trace.title, Style::Bold) + ": " + painted(trace.outline));
      line(4, painted(trace.folded));
      if (listed) {
        printTable(trace, fmt::format("{} {}", checker::traceNoun(model_, spec_, entry), i));
      } else if (!trace.events.empty()) {
        line(4, painted("Events: ", Style::Dim) + painted(trace.events));
      }
      if (!trace.timing.empty()) {
        line(4,
             painted("It " + trace.timing + ".", trace.infeasible ? Style::Caution : Style::Dim));
      }
    }
    if (wholeSpec && !cut && entry.count > entry.traces.size()) {
      out_ += '\n';
      line(2, painted("There are more; ask for them with --traces N.", Style::Dim));
    }
    caution(checker::describeInfeasibility(entry));
  }

  static std::string stateCell(const Row& row) {
    return escapeControls(row.props.empty() ? row.state : row.state + " " + row.props);
  }

  void printTable(const Walkthrough& trace, const std::string& previous) {
    if (trace.rows.empty()) return;
    std::size_t stepWidth = 4;
    std::size_t timeWidth = 0;
    std::size_t stateWidth = 5;
    bool hasClauses = false;
    for (const Row& row : trace.rows) {
      stepWidth = std::max(stepWidth, stepNumber(row.offset).size());
      if (row.time) timeWidth = std::max({timeWidth, row.time->str().size(), std::size_t{4}});
      stateWidth = std::max(stateWidth, widthOf(stateCell(row), kWidestCell));
      hasClauses = hasClauses || !row.clauses.empty();
    }
    // The margin holds the numbers, then a bar beside the steps of the loop.
    const auto margin = [&](std::string_view step, std::string_view time, bool inLoop) {
      const std::string numbers =
          fmt::format("{:>{}}{:>{}}", step, stepWidth, time, timeWidth == 0 ? 0 : timeWidth + 2);
      return painted(numbers, Style::Dim) + (inLoop ? painted(" | ", Style::Remark) : "   ");
    };
    line(4, margin("step", timeWidth == 0 ? "" : "time", false) +
                painted(hasClauses ? fmt::format("{:{}}  via", "state", stateWidth) : "state",
                        Style::Dim));
    bool inLoop = false;
    for (const Row& row : trace.rows) {
      if (row.skipped > 0) {
        const std::string gap = checker::countOf(row.skipped, "step") +
                                (&row == trace.rows.data() ? " as in " + previous : "");
        line(4, margin("", "", inLoop) + painted("... " + gap + " ...", Style::Dim));
      }
      inLoop = row.inLoop;
      const Style plain = row.isPadding ? Style::Dim : Style::Plain;
      std::string text = margin(stepNumber(row.offset), row.time ? row.time->str() : "", inLoop) +
                         painted(row.state, row.parts ? Style::Bold : plain);
      if (!row.props.empty()) text += " " + painted(row.props, Style::Good);
      text += paddingFor(stateCell(row), stateWidth);
      if (!row.clauses.empty()) {
        text += "  " + painted(row.clauses, row.conflicts ? Style::Caution : plain);
      }
      if (row.parts) text += "  " + painted("<- parts here", Style::Bold);
      if (row.isFocus) text += "  " + painted("<- " + trace.focusLabel, Style::Bold);
      line(4, text);
      for (const std::string& remark : row.remarks) {
        line(4, margin("", "", inLoop) +
                    painted((&remark == row.remarks.data() ? "^ " : "  ") + remark, Style::Remark));
      }
    }
    if (!trace.closing.empty()) {
      line(4 + stepWidth + (timeWidth == 0 ? 0 : timeWidth + 2),
           painted(" `-> " + trace.closing, Style::Remark));
    }
  }

  const ir::Model& model_;
  const ir::Spec& spec_;
  const Options& options_;
  checker::Narrator narrator_;
  std::string out_;
};

}  // namespace

std::string paint(std::string_view text, Style style, bool colour) {
  constexpr std::array<const char*, 7> kCodes{"", "1", "2", "32", "1;31", "1;33", "36"};
  std::string safe = escapeControls(text);
  if (!colour || style == Style::Plain) return safe;
  return fmt::format("\x1b[{}m{}\x1b[0m", kCodes.at(static_cast<std::size_t>(style)), safe);
}

std::string paddingFor(std::string_view text, std::size_t width) {
  // fmt knows which characters are wide.
  return fmt::format("{:<{}}", text, width).substr(text.size());
}

std::size_t widthOf(std::string_view text, std::size_t cap) {
  return cap - paddingFor(text, cap).size();
}

std::string printTraces(const ir::Model& model, const ir::Spec& spec,
                        const checker::SpecResult& result, const Options& options) {
  return TracePrinter(model, spec, options).print(result);
}

}  // namespace gradus::report
