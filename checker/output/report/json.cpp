// The JSON report. It is written as it goes, so memory does not follow its size.
#include <fmt/format.h>

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <iterator>
#include <utility>

#include "formats.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/escape.hpp"
#include "gradus/output/json_step.hpp"
#include "gradus/output/phrases.hpp"
#include "gradus/output/remarks.hpp"

namespace gradus::report {
namespace {

/// Finding the remarks on a trace costs more than writing it.
constexpr std::size_t kMostTracesRemarked = 10;

/// Starts the next element of an array that is being appended to.
void startElement(std::string& elements) { elements += elements.empty() ? "\n" : ",\n"; }

/// `"file":...,"line":...,"column":...`, all null without a place.
std::string placeKeys(const ir::Model& model, const std::optional<ir::Span>& span) {
  if (!span || span->file == ir::kNone) return R"("file":null,"line":null,"column":null)";
  const ir::SourceFile& file = *model.files[span->file];
  const ir::LineColumn place = file.locate(span->begin);
  return fmt::format(R"("file":{},"line":{},"column":{})", jsonString(file.path()), place.line,
                     place.column);
}

const char* budgetName(checker::Exhaustion exhaustion) {
  if (exhaustion == checker::Exhaustion::Time) return R"("time")";
  return exhaustion == checker::Exhaustion::Memory ? R"("memory")" : "null";
}

class JsonReport final : public Report {
 public:
  JsonReport(Options options, Sink sink) : options_(std::move(options)), sink_(std::move(sink)) {}

  void addDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic,
                     const checker::Story* way) override {
    startElement(diagnostics_);
    diagnostics_ +=
        fmt::format(R"({{"severity":"{}","code":{},"message":{},{},"notes":[)",
                    nameOf(diagnostic.severity), jsonString(diagnostic.code),
                    jsonString(diagnostic.message), placeKeys(model, placeOf(model, diagnostic)));
    for (const ir::Note& note : diagnostic.notes) {
      if (&note != diagnostic.notes.data()) diagnostics_ += ',';
      diagnostics_ += fmt::format(R"({{"message":{},{}}})", jsonString(note.message),
                                  placeKeys(model, note.span));
    }
    diagnostics_ += ']';
    if (way != nullptr) {
      // It goes into the diagnostics, which are written last.
      std::string specs = std::exchange(out_, {});
      Sink sink = std::exchange(sink_, [this](std::string_view text) { diagnostics_ += text; });
      out_ = R"(,"trace":)";
      writeTrace(*way->own().evidence, 0, nullptr, true);
      sink_(std::exchange(out_, std::move(specs)));
      sink_ = std::move(sink);
    }
    diagnostics_ += '}';
  }

  void addSpec(const checker::System& system, const ir::Spec& spec,
               const checker::SpecResult& result) override {
    const ir::Model& model = system.model();
    budget_ = checker::Budget({.time = options_.listingTime});
    out_ += std::exchange(firstSpec_, false) ? "\n" : ",\n";
    write(R"({{"name":{},"verdict":"{}","summary":{},{},"root":{},"exhausted":{},"cut":{},)",
          jsonString(spec.name), nameOf(result.verdict),
          jsonString(checker::describeResult(model, spec, result)), placeKeys(model, spec.span),
          jsonString(model.machines[spec.root].name), budgetName(result.exhaustion), result.cut);
    writeFindings(system, spec, result);
    out_ += R"("evidence":)";
    writeEvidence(model, result.evidence, &spec);
    out_ += '}';
    flushIfFull();
  }

  void endFile(const ir::Model& model, const std::optional<std::vector<FlatSize>>& sizes) override {
    startElement(files_);
    files_ +=
        fmt::format(R"({{"file":{},"checked":{},"specs":{},"roots":[)",
                    jsonString(model.files[0]->path()), sizes.has_value(), model.specs.size());
    const char* separator = "";
    for (const FlatSize& size : sizes.value_or(std::vector<FlatSize>())) {
      files_ += fmt::format(R"({}{{"machine":{},"states":{}}})", std::exchange(separator, ","),
                            jsonString(size.machine),
                            size.states ? jsonString(size.states->str()) : "null");
    }
    files_ += "]}";
    formulas_.clear();
  }

  void finish(const Totals& /*totals*/) override {
    write("],\n\"diagnostics\":[{}],\n\"files\":[{}]}}\n", diagnostics_, files_);
    sink_(out_);
  }

 private:
  template <class... Args>
  void write(fmt::format_string<Args...> format, Args&&... args) {
    out_ += fmt::format(format, std::forward<Args>(args)...);
  }

  void flushIfFull() {
    constexpr std::size_t kBufferBytes = std::size_t{64} << 10U;
    if (out_.size() < kBufferBytes) return;
    sink_(out_);
    out_.clear();
  }

  void writeRemarks(const ir::Model& model, const std::vector<checker::Remark>& remarks) {
    for (const checker::Remark& remark : remarks) {
      write(R"({}{{"kind":"{}","message":{},{}}})",
            &remark == remarks.data() ? R"("remarks":[)" : ",", remark.kind,
            jsonString(remark.text), placeKeys(model, remark.place));
    }
    if (!remarks.empty()) out_ += "],";
  }

  /// The keys that only some specs have.
  void writeFindings(const checker::System& system, const ir::Spec& spec,
                     const checker::SpecResult& result) {
    if (spec.timed) out_ += R"("timed":true,)";
    if (result.tightestBound) write(R"("tightestBound":{},)", result.tightestBound->str());
    if (result.timedVerdict) write(R"("timedVerdict":"{}",)", nameOf(*result.timedVerdict));
    if (result.reached) write(R"("statesReached":{},)", result.reached->states);
    for (const checker::AssumedInput& wait : result.assumedInputs) {
      out_ +=
          &wait == result.assumedInputs.data() ? R"("assumedInputs":[{"state":)" : R"(,{"state":)";
      appendJsonPlace(out_, system, wait.node);
      out_ += R"(,"inputs":)";
      appendJsonEvents(out_, system.program(), wait.inputs);
      out_ += '}';
    }
    if (!result.assumedInputs.empty()) out_ += "],";
    writeRemarks(system.model(), checker::remarksOn(system, spec, result));
  }

  /// `spec` is null for nested entries. It recurses as deep as formulas nest, which the compiler
  /// limits.
  void writeEvidence(const ir::Model& model, const std::vector<checker::Evidence>& entries,
                     const ir::Spec* spec) {
    out_ += '[';
    for (const checker::Evidence& entry : entries) {
      if (&entry != entries.data()) out_ += ',';
      std::string& formula = formulas_[entry.formula];
      if (formula.empty()) formula = jsonString(ir::printFormula(model, entry.formula));
      write(R"({{"formula":{},"holds":{},"count":{},)", formula, entry.holds,
            entry.isCounted && (spec == nullptr || !spec->timed) ? jsonString(entry.count.str())
                                                                 : "null");
      if (const std::string caution = checker::describeInfeasibility(entry); !caution.empty()) {
        write(R"("caution":{},)", jsonString(caution));
      }
      out_ += R"("traces":[)";
      for (std::size_t i = 0; i < entry.traces.size(); ++i) {
        if (i > 0) out_ += ',';
        writeTrace(entry, i, spec, spec != nullptr);
      }
      out_ += "]}";
      flushIfFull();
    }
    out_ += ']';
  }

  void writeTrace(const checker::Evidence& entry, std::size_t index, const ir::Spec* spec,
                  bool isInitial) {
    const checker::Trace& trace = entry.traces[index];
    const checker::Path& path = trace.path;
    const ir::Model& model = path.system().model();
    write(R"({{"length":"{}","loopAt":{},"timing":"{}",)", path.length().reportStr(),
          path.loopAt() ? jsonString(path.loopAt()->reportStr()) : "null", nameOf(trace.timing));
    if (trace.timing == checker::Feasibility::Infeasible) writeConflicts(model, trace.conflicts);
    for (const checker::Trace& part : trace.timedPart) {
      write(R"("timedLength":"{}",)", part.path.length().reportStr());
    }
    if (trace.endTime) write(R"("endTime":{},)", trace.endTime->str());
    if (spec != nullptr && index < kMostTracesRemarked)
      writeRemarks(model, checker::remarksOn(*spec, {entry, index}));
    if (entry.formula != ir::kNone && !path.loopAt() && trace.shownAt + 1 < path.length()) {
      write(R"("shownAt":"{}",)", trace.shownAt.reportStr());
    }
    if (!trace.approach.empty()) writeApproach(trace.approach);
    const bool truncated = path.length() > writeSteps(trace, isInitial);
    if (trace.closing) {
      out_ += R"(,"closing":{)";
      appendJsonStepKeys(out_, path.system(), *trace.closing);
      out_ += '}';
    }
    write(R"(,"truncated":{},"loop":{},"then":)", truncated,
          path.loopAt() && !truncated ? path.loopAt()->str() : "null");
    writeEvidence(model, trace.then, nullptr);
    out_ += '}';
  }

  void writeConflicts(const ir::Model& model, const std::vector<checker::Conflict>& conflicts) {
    out_ += R"("conflicts":[)";
    for (const checker::Conflict& conflict : conflicts) {
      if (&conflict != conflicts.data()) out_ += ',';
      write(R"({{"step":{},"guard":{},"negated":{},{}}})", conflict.step,
            jsonString(checker::printConstraint(model, conflict.constraint)), conflict.negated,
            placeKeys(model, conflict.constraint.span));
    }
    out_ += "],";
  }

  void writeApproach(const std::vector<checker::Step>& approach) {
    out_ += R"("approach":[)";
    for (const checker::Step& step : approach) {
      if (&step != approach.data()) out_ += ',';
      out_ += step.time ? step.time->str() : "null";
    }
    out_ += "],";
  }

  /// Returns how many it wrote.
  std::size_t writeSteps(const checker::Trace& trace, bool isInitial) {
    const checker::System& system = trace.path.system();
    // A state is at most as long as there are machines, so a window holds this many vertices.
    constexpr std::size_t kWindowVertices = std::size_t{1} << 20U;
    const std::size_t window = std::clamp<std::size_t>(
        kWindowVertices / system.model().machines.size(), 64, std::size_t{1} << 12U);
    const std::size_t total = trace.path.length().atMost(*options_.maxSteps);
    const char* opening = "{";
    JsonStepWriter writer(system);
    out_ += R"("steps":[)";
    std::size_t done = 0;
    while (done < total) {
      const std::size_t end = budget_.spend(window) ? total : std::min(total, kDefaultJsonSteps);
      if (done >= end) break;
      const std::size_t count = std::min(window, end - done);
      for (const checker::Step& step : checker::stepsOf(trace, done, count)) {
        out_ += std::exchange(opening, ",{");
        writer.appendKeys(out_, step, std::exchange(isInitial, false));
        out_ += '}';
        flushIfFull();
      }
      done += count;
    }
    out_ += ']';
    return done;
  }

  Options options_;
  checker::Budget budget_;  ///< For listing the steps of one spec.
  Sink sink_;
  std::string out_ = R"({"version":1,"specs":[)";
  bool firstSpec_ = true;
  std::string diagnostics_;
  std::string files_;
  boost::unordered_flat_map<ir::FormulaId, std::string> formulas_;  ///< As JSON strings.
};

}  // namespace

std::unique_ptr<Report> makeJsonReport(Options options, Sink sink) {
  return std::make_unique<JsonReport>(std::move(options), std::move(sink));
}

}  // namespace gradus::report
