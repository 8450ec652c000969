// The HTML report: one page that needs nothing else. It reads without scripts; page/page.js adds
// stepping and the source view.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "formats.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/narrator.hpp"
#include "gradus/output/phrases.hpp"
#include "page_assets.hpp"
#include "sequence_svg.hpp"

namespace gradus::report {
namespace {

using checker::Narrator;
using checker::Row;
using checker::stepNumber;
using checker::Walkthrough;

/// An element that holds the text; nothing if the text is empty.
std::string element(std::string_view tag, std::string_view classes, std::string_view text) {
  if (text.empty()) return {};
  return fmt::format(R"(<{0} class="{1}">{2}</{0}>)", tag, classes, escapeMarkup(text));
}

std::string cautionElement(const std::string& text) {
  return text.empty() ? "" : element("p", "caution", "Caution: " + text + ".");
}

std::string briefRemarks(const std::vector<checker::Remark>& remarks) {
  std::string text;
  for (const checker::Remark& remark : remarks)
    text += remark.brief.empty() ? "" : " · " + remark.brief;
  return text;
}

/// The lines of one model's files that lie near the steps shown.
class SourceExcerpts {
 public:
  /// The attributes by which a row names its place.
  std::string refer(const ir::Model& model, const ir::Span& span) {
    constexpr std::uint32_t kContext = 7;
    const ir::SourceFile& file = *model.files[span.file];
    const ir::LineColumn begin = file.locate(span.begin);
    const ir::LineColumn end = file.locate(span.end);
    const std::uint32_t line = begin.line - 1;
    const std::uint32_t past = std::min(line + kContext + 1, file.lineCount());
    for (std::uint32_t near = line - std::min(line, kContext); near < past; ++near) {
      lines_[span.file].insert(near);
    }
    return fmt::format(R"(data-source="source-{}-{}" data-span="{} {} {} {}")", serial_, span.file,
                       begin.line, begin.column, end.line, end.column);
  }

  /// Hidden lists of the lines referred to so far. The next model starts afresh.
  std::string flush(const ir::Model& model) {
    constexpr std::size_t kLongestLine = 500;
    std::string html;
    for (const auto& [id, lines] : lines_) {
      const ir::SourceFile& file = *model.files[id];
      html += fmt::format(R"(<ol hidden id="source-{}-{}" data-path="{}">)", serial_, id,
                          escapeMarkup(file.path()));
      for (const std::uint32_t line : lines) {
        html += fmt::format("<li value=\"{}\">{}</li>\n", line + 1,
                            escapeMarkup(file.lineText(line).substr(0, kLongestLine)));
      }
      html += "</ol>\n";
    }
    lines_.clear();
    ++serial_;
    return html;
  }

 private:
  std::map<ir::FileId, std::set<std::uint32_t>> lines_;
  std::size_t serial_ = 0;
};

class HtmlReport final : public Report {
 public:
  HtmlReport(Options options, Sink sink) : options_(std::move(options)), sink_(std::move(sink)) {}

  void addDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic,
                     const checker::Story* way) override {
    diagnostics_ += element("li", nameOf(diagnostic.severity), printDiagnostic(model, diagnostic));
    if (way == nullptr) return;
    specs_ += fmt::format(
        "<details class=\"spec fails\" open><summary>{} {}</summary>\n<div class=\"traces\">\n",
        element("span", "verdict", "error"), element("span", "count", diagnostic.message));
    writeTrace(Narrator(model), *way);
    specs_ += "</div></details>\n";
  }

  void addSpec(const checker::System& system, const ir::Spec& spec,
               const checker::SpecResult& result) override {
    const ir::Model& model = system.model();
    constexpr std::size_t kLongestFormula = 2000;
    const char* verdict = nameOf(result.verdict);
    const std::vector<checker::Remark> remarks = checker::remarksOn(system, spec, result);
    specs_ += fmt::format(
        "<details class=\"spec {}\"{}><summary>{} {} {} {}</summary>\n{}\n", verdict,
        result.verdict == checker::Verdict::Fails ? " open" : "",
        element("span", "verdict", verdict), element("span", "name", spec.name),
        element("span", "count", checker::describeResult(model, spec, result)),
        element("span", "remark", briefRemarks(remarks)) +
            element("span", "place", printPlace(model, spec.span)),
        element("p", "formula", checker::printBriefly(model, spec.formula, kLongestFormula)));
    for (const checker::Remark& remark : remarks) specs_ += element("p", "remark", remark.text);
    const Narrator narrator(model, spec);
    for (const checker::Evidence& entry : result.evidence) writeEntry(model, spec, narrator, entry);
    specs_ += cautionElement(describeCut(result)) + "</details>\n";
  }

  void endFile(const ir::Model& model, const std::optional<std::vector<FlatSize>>& sizes) override {
    if (sizes) sizes_.add(*sizes);
    if (sizes && model.specs.empty()) specs_ += element("p", "note", "This file has no specs.");
    body_ += fmt::format("<section>{}\n{}{}{}</section>\n",
                         element("h2", "file", model.files[0]->path()), takeDiagnostics(),
                         std::exchange(specs_, {}), excerpts_.flush(model));
  }

  void finish(const Totals& totals) override {
    const std::string summary = escapeMarkup(describeTotals(totals, options_.denyWarnings));
    sink_(fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Gradus: {0}</title>
<style>
{1}</style>
</head>
<body>
<header><h1>{0}</h1>{2}</header>
<main>
{3})",
                      summary, kPageStyle, element("p", "note", sizes_.describe()),
                      takeDiagnostics()));
    sink_(body_);
    sink_(
        fmt::format("</main>\n<footer>Checked by gradus {}</footer>\n<script>\n{}</script>\n"
                    "</body>\n</html>\n",
                    escapeMarkup(options_.toolVersion), kPageScript));
  }

 private:
  std::string takeDiagnostics() {
    if (diagnostics_.empty()) return {};
    return "<ul class=\"diagnostics\">" + std::exchange(diagnostics_, {}) + "</ul>\n";
  }

  void writeEntry(const ir::Model& model, const ir::Spec& spec, const Narrator& narrator,
                  const checker::Evidence& entry) {
    if (!checker::isOneQuantifier(model, spec)) {
      specs_ += element("h3", "reason", checker::describeEvidence(model, entry));
    }
    if (entry.traces.empty()) return;
    specs_ += cautionElement(checker::describeInfeasibility(entry)) + "<div class=\"traces\">\n";
    for (std::size_t i = 0; i < entry.traces.size(); ++i) writeTrace(narrator, {entry, i});
    specs_ += "</div>\n";
  }

  void writeTrace(const Narrator& narrator, const checker::Story& story) {
    const Walkthrough trace = narrator.tell(story, {*options_.maxSteps});
    specs_ += fmt::format(
        "<article class=\"trace\"><h4>{} {}</h4>{}\n", element("span", "title", trace.title),
        element("span", "note", trace.outline), element("p", "folded", trace.folded));
    if (!trace.timing.empty()) {
      specs_ += element("p", trace.infeasible ? "caution" : "note", "It " + trace.timing + ".");
    }
    for (const checker::Remark& remark : trace.remarks)
      specs_ += element("p", "remark", remark.text);
    if (!trace.rows.empty()) writeRows(story.system().model(), trace);
    if (!trace.regions.empty()) {
      specs_ += "<div class=\"sequence\">" +
                drawSequence(checker::sequenceOf(story, *options_.maxSteps)) + "</div>\n";
    }
    specs_ += "</article>\n";
  }

  void writeRows(const ir::Model& model, const Walkthrough& trace) {
    const bool timed = trace.rows[0].time.has_value();
    const bool hasValues = std::any_of(trace.rows.begin(), trace.rows.end(),
                                       [](const Row& row) { return !row.values.empty(); });
    const int wide = 2 + (timed ? 1 : 0) + (hasValues ? 1 : 0);
    specs_ += fmt::format(
        "<div class=\"steps\"><table><thead><tr><th class=\"number\">Step</th>{}<th>State</th>"
        "<th>Via</th>{}</tr></thead>\n",
        timed ? "<th class=\"number\">Time</th>" : "", hasValues ? "<th>Values</th>" : "");
    const auto aside = [&](const std::string& text) {
      specs_ += fmt::format(
          R"(<tbody class="gap"><tr><td></td><td colspan="{}">… {} …</td></tr></tbody>)", wide,
          text);
    };
    for (const Row& row : trace.rows) {
      if (row.skipped > 0) aside(checker::countOf(row.skipped, "step"));
      if (row.waited) aside("waits " + row.waited->str());
      specs_ += fmt::format(
          R"(<tbody class="step{}{}{}{}" {}><tr>{}{}<td>{} {} {} {}</td><td class="clauses">{}</td>{}</tr>)",
          row.inLoop ? " loop" : "", row.parts ? " parts" : "", row.conflicts ? " conflicts" : "",
          row.isPadding ? " padding" : "", excerpts_.refer(model, row.place),
          element("td", "number", stepNumber(row.offset)),
          element("td", "number", row.time ? row.time->str() : ""),
          element("span", "state", row.state), element("span", "props", row.props),
          element("span", "tag", row.parts ? "parts here" : ""),
          element("span", "tag focus", row.isFocus ? trace.focusLabel : ""),
          escapeMarkup(row.clauses), hasValues ? "<td>" + escapeMarkup(row.values) + "</td>" : "");
      for (const std::string& remark : row.remarks) {
        specs_ += fmt::format(R"(<tr><td></td><td class="remark" colspan="{}">{}</td></tr>)", wide,
                              escapeMarkup(remark));
      }
      specs_ += "</tbody>\n";
    }
    if (!trace.closing.empty()) {
      const bool loops = trace.rows.back().inLoop;
      specs_ += fmt::format(R"(<tbody class="step{}" {}><tr><td class="number">{}</td>)"
                            R"(<td class="remark" colspan="{}">It {}</td></tr></tbody>)",
                            loops ? " loop" : "", excerpts_.refer(model, trace.closingPlace),
                            loops ? "↻" : "→", wide, escapeMarkup(trace.closing));
    }
    specs_ += "</table></div>\n";
  }

  Options options_;
  Sink sink_;
  SizeSummary sizes_;
  SourceExcerpts excerpts_;
  std::string diagnostics_;  ///< Of the file under way, like specs_.
  std::string specs_;
  std::string body_;
};

}  // namespace

std::unique_ptr<Report> makeHtmlReport(Options options, Sink sink) {
  return std::make_unique<HtmlReport>(std::move(options), std::move(sink));
}

}  // namespace gradus::report
