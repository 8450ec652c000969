#include "text_traces.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "gradus/output/escape.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"
#include "text_table.hpp"

namespace gradus::report {
namespace {

using checker::Walkthrough;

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
        out_ += printTable(trace, fmt::format("{} {}", checker::traceNoun(model_, spec_, entry), i),
                           options_.colour);
      } else if (!trace.events.empty()) {
        line(4, painted("Events: ", Style::Dim) + painted(trace.events));
      }
      if (!trace.timing.empty()) {
        line(4,
             painted("It " + trace.timing + ".", trace.infeasible ? Style::Caution : Style::Dim));
      }
      // The traces of one spec often have the same remarks.
      std::vector<checker::Remark> remarks = trace.remarks;
      std::erase_if(remarks, [&](const checker::Remark& remark) {
        return !remarked_.insert(remark.text).second;
      });
      out_ += printRemarks(remarks, 4, options_);
    }
    if (wholeSpec && !cut && entry.isCounted && entry.count > entry.traces.size()) {
      out_ += '\n';
      line(2, painted("There are more; ask for them with --traces N.", Style::Dim));
    }
    caution(checker::describeInfeasibility(entry));
  }

  const ir::Model& model_;
  const ir::Spec& spec_;
  const Options& options_;
  checker::Narrator narrator_;
  std::set<std::string> remarked_;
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

std::string printRemarks(const std::vector<checker::Remark>& remarks, std::size_t indent,
                         const Options& options) {
  std::string text;
  for (const checker::Remark& remark : remarks) {
    text += std::string(indent, ' ') + paint(remark.text, Style::Remark, options.colour) + "\n";
  }
  return text;
}

std::string printWay(const checker::Story& way, const Options& options) {
  const Walkthrough trace = checker::Narrator(way.system().model())
                                .tell(way, {options.maxSteps.value_or(kDefaultTextSteps)});
  std::string text =
      fmt::format("  {}: {}\n", paint(trace.title, Style::Bold, options.colour), trace.outline);
  text += printTable(trace, "", options.colour);
  if (trace.infeasible)
    text += "    " + paint("It " + trace.timing + ".", Style::Caution, options.colour) + "\n";
  return text;
}

std::string printTraces(const ir::Model& model, const ir::Spec& spec,
                        const checker::SpecResult& result, const Options& options) {
  return TracePrinter(model, spec, options).print(result);
}

}  // namespace gradus::report
