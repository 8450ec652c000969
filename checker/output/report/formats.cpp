#include "formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::report {
namespace {

struct FormatEntry {
  Format format;
  std::string_view name;
  std::size_t defaultMaxSteps;
  std::unique_ptr<Report> (*make)(Options, Sink);
};

/// In the order of Format.
constexpr std::array<FormatEntry, 5> kFormats{
    {{Format::Text, "text", kDefaultTextSteps, makeTextReport},
     {Format::Json, "json", kDefaultJsonSteps, makeJsonReport},
     {Format::Sarif, "sarif", 100, makeSarifReport},
     {Format::Junit, "junit", kDefaultTextSteps, makeJunitReport},
     {Format::Html, "html", 100, makeHtmlReport}}};

}  // namespace

std::optional<Format> formatNamed(std::string_view name) {
  for (const FormatEntry& entry : kFormats) {
    if (entry.name == name) return entry.format;
  }
  return std::nullopt;
}

std::unique_ptr<Report> makeReport(Format format, Options options, Sink sink) {
  const FormatEntry& entry = kFormats.at(static_cast<std::size_t>(format));
  options.maxSteps = options.maxSteps.value_or(entry.defaultMaxSteps);
  return entry.make(std::move(options), std::move(sink));
}

FlatSize flatSizeOf(const checker::Program& program, checker::InstanceId root,
                    std::optional<checker::Natural> states) {
  const std::string& name = program.definitionOf(root).name;
  std::string label = program.printInstance(root);
  return {name + label.substr(ir::printName(name).size()), label, std::move(states)};
}

const char* nameOf(ir::Severity severity) {
  return severity == ir::Severity::Error ? "error" : "warning";
}

std::optional<ir::Span> placeOf(const ir::Model& model, const ir::Diagnostic& diagnostic) {
  if (model.files.empty()) return std::nullopt;
  return diagnostic.span.file == ir::kNone ? ir::Span{0, 0, 0} : diagnostic.span;
}

std::string printPlace(const ir::Model& model, const ir::Span& span) {
  const ir::SourceFile& file = *model.files[span.file];
  const ir::LineColumn place = file.locate(span.begin);
  return fmt::format("{}:{}:{}", file.path(), place.line, place.column);
}

std::string printDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic) {
  const std::optional<ir::Span> place = placeOf(model, diagnostic);
  std::string text = fmt::format("{}{}: {} [{}]", place ? printPlace(model, *place) + ": " : "",
                                 nameOf(diagnostic.severity), diagnostic.message, diagnostic.code);
  for (const ir::Note& note : diagnostic.notes) {
    if (diagnostic.code == ir::codes::kOutOfRange && note.span.file == ir::kNone)
      text += "; " + note.message;
  }
  return text;
}

std::string describeTotals(const Totals& totals, bool denyWarnings) {
  std::string text =
      totals.specs() == 0 ? "No specs checked" : checker::countOf(totals.specs(), "spec");
  if (totals.files > 1) text += " in " + checker::countOf(totals.files, "file");
  const char* separator = ": ";
  const auto add = [&](std::size_t number, const char* one, const char* several) {
    if (number == 0) return;
    text += fmt::format("{}{} {}", std::exchange(separator, ", "),
                        checker::Natural(number).readable(), number == 1 ? one : several);
  };
  add(totals.holds, "holds", "hold");
  add(totals.fails, "fails", "fail");
  add(totals.unknown, "unknown", "unknown");
  separator = "; ";
  add(totals.errors, "error", "errors");
  add(totals.warnings, "warning", "warnings");
  return denyWarnings && totals.warnings > 0 ? text + " (denied)" : text;
}

std::string describeCut(const checker::SpecResult& result) {
  if (!result.cut) return {};
  return "some traces or explanations are left out: " +
         (result.exhaustion == checker::Exhaustion::None
              ? "there are too many"
              : checker::describeExhaustion(result.exhaustion));
}

void SizeSummary::add(const std::vector<FlatSize>& sizes) {
  entries_.insert(entries_.end(), sizes.begin(), sizes.end());
}

std::string SizeSummary::describe() const {
  constexpr std::size_t kMostListed = 3;
  if (entries_.empty()) return {};
  const auto sizeOf = [](const FlatSize& entry, const char* comma) {
    return entry.label + comma +
           (entry.states ? " has " + checker::countOf(*entry.states, "state")
                         : " could not be measured within the budget");
  };
  if (entries_.size() <= kMostListed) {
    std::string text = entries_.size() == 1 ? "Flat model: " : "Flat models: ";
    for (const FlatSize& entry : entries_)
      text += (&entry == entries_.data() ? "" : ", ") + sizeOf(entry, "");
    return text;
  }
  checker::Natural total;
  bool complete = true;
  const FlatSize* largest = entries_.data();
  for (const FlatSize& entry : entries_) {
    total += entry.states.value_or(0);
    complete = complete && entry.states;
    if (entry.states.value_or(0) > largest->states.value_or(0)) largest = &entry;
  }
  return fmt::format("{} flat models: {}{} in all; the largest, {}", entries_.size(),
                     complete ? "" : "at least ", checker::countOf(total, "state"),
                     sizeOf(*largest, ","));
}

}  // namespace gradus::report
