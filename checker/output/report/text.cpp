// The text report: a line for each spec as soon as it is decided, traces under failures, a summary.
#include <algorithm>
#include <utility>

#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"
#include "text_traces.hpp"

namespace gradus::report {
namespace {

class TextReport final : public Report {
 public:
  TextReport(Options options, Sink sink) : options_(std::move(options)), sink_(std::move(sink)) {}

  void addDiagnostic(const ir::Model& /*model*/, const ir::Diagnostic& /*diagnostic*/,
                     const checker::Story* /*way*/) override {}

  void addSpec(const checker::System& system, const ir::Spec& spec,
               const checker::SpecResult& result) override {
    const ir::Model& model = system.model();
    const bool showsAll = showsTraces(result);
    std::string text = verdictLine(model, spec, result);
    if (showsAll) text += printTraces(model, spec, result, options_);
    const std::string remarks = printRemarks(checker::remarksOn(system, spec, result), 2, options_);
    write(text + (showsAll && !remarks.empty() ? "\n" : "") + remarks, showsAll);
  }

  void endFile(const ir::Model& model, const std::optional<std::vector<FlatSize>>& sizes) override {
    nameWidth_.reset();
    if (!sizes) return;
    sizes_.add(*sizes);
    if (model.specs.empty()) {
      write(painted(model.files[0]->path() + " has no specs.", Style::Plain) + "\n", false);
    }
  }

  void finish(const Totals& totals) override {
    const bool bad =
        totals.fails > 0 || totals.errors > 0 || (options_.denyWarnings && totals.warnings > 0);
    const bool good = totals.unknown == 0 && totals.holds > 0;
    std::string summary = painted(describeTotals(totals, options_.denyWarnings) + ".",
                                  bad ? Style::Bad : (good ? Style::Good : Style::Caution));
    if (const std::string sizes = sizes_.describe(); !sizes.empty()) {
      summary += " " + painted(sizes + ".", Style::Plain);
    }
    write(summary + "\n", true);
  }

 private:
  [[nodiscard]] std::string painted(std::string_view text, Style style) const {
    return paint(text, style, options_.colour);
  }

  /// A paragraph is set apart by blank lines.
  void write(const std::string& text, bool paragraph) {
    const bool apart = std::exchange(started_, true) && (paragraph || afterParagraph_);
    afterParagraph_ = paragraph;
    sink_(apart ? "\n" + text : text);
  }

  [[nodiscard]] bool showsTraces(const checker::SpecResult& result) const {
    if (result.verdict == checker::Verdict::Fails) return options_.traces != TracesShown::None;
    return options_.traces == TracesShown::All &&
           std::any_of(result.evidence.begin(), result.evidence.end(),
                       [](const checker::Evidence& entry) { return !entry.traces.empty(); });
  }

  std::string verdictLine(const ir::Model& model, const ir::Spec& spec,
                          const checker::SpecResult& result) {
    constexpr std::size_t kWidestName = 32;
    constexpr std::size_t kSummaryWidth = 36;
    if (!nameWidth_) {
      nameWidth_ = 0;
      for (const ir::Spec& other : model.specs) {
        nameWidth_ = std::max(*nameWidth_, widthOf(ir::printName(other.name), kWidestName));
      }
    }
    const std::string name = ir::printName(spec.name);
    std::string summary = checker::describeResult(model, spec, result);
    std::string line = painted("unknown", Style::Caution);
    if (result.verdict == checker::Verdict::Holds) line = painted("holds", Style::Good) + "  ";
    if (result.verdict == checker::Verdict::Fails) line = painted("fails", Style::Bad) + "  ";
    line += " " + painted(name, Style::Bold) + paddingFor(name, *nameWidth_) + "  ";
    line += painted(summary, Style::Plain) + paddingFor(summary, kSummaryWidth) + "  ";
    line += painted(printPlace(model, spec.span), Style::Dim) + "\n";
    if (!showsTraces(result)) {
      // A pass that rests on paths is as doubtful as a failure if none of them can be timed.
      const checker::Evidence* leading = checker::leadingEvidence(model, result.evidence);
      const std::string caution =
          leading != nullptr ? checker::describeInfeasibility(*leading) : "";
      if (!caution.empty())
        line += "  " + painted("Caution: " + caution + ".", Style::Caution) + "\n";
    }
    return line;
  }

  Options options_;
  Sink sink_;
  SizeSummary sizes_;
  std::optional<std::size_t> nameWidth_;  ///< Of the file under way.
  bool started_ = false;
  bool afterParagraph_ = false;
};

}  // namespace

std::unique_ptr<Report> makeTextReport(Options options, Sink sink) {
  return std::make_unique<TextReport>(std::move(options), std::move(sink));
}

}  // namespace gradus::report
