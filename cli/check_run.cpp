#include "check_run.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <tuple>
#include <utility>

#include "console.hpp"
#include "files.hpp"
#include "gradus/compiler/compile.hpp"
#include "gradus/compiler/render.hpp"
#include "gradus/ir/queries.hpp"
#include "input.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

/// The codes of mistakes in the call, which have no place in a model.
constexpr std::string_view kBadCall = "bad-call";
constexpr std::string_view kUnknownSpec = "unknown-spec";
constexpr std::string_view kNoModels = "no-models";

using Clock = std::chrono::steady_clock;

struct Timings {
  Clock::time_point start = Clock::now();
  std::chrono::nanoseconds parse{}, resolve{}, elaborate{}, check{}, evidence{}, warnings{},
      report{};

  [[nodiscard]] std::string line() const {
    const auto ms = [](std::chrono::duration<double, std::milli> time) { return time.count(); };
    return fmt::format(
        "timings: parse {:.3f} ms, resolve {:.3f} ms, elaborate {:.3f} ms, check {:.3f} ms, "
        "evidence {:.3f} ms, warnings {:.3f} ms, report {:.3f} ms, total {:.3f} ms\n",
        ms(parse), ms(resolve), ms(elaborate), ms(check), ms(evidence), ms(warnings), ms(report),
        ms(Clock::now() - start));
  }
};

/// Adds its own lifetime to a total.
class Stopwatch {
 public:
  explicit Stopwatch(std::chrono::nanoseconds& total) : total_(total) {}
  ~Stopwatch() { total_ += Clock::now() - start_; }
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

 private:
  std::chrono::nanoseconds& total_;
  Clock::time_point start_ = Clock::now();
};

/// Saves the time of taking a large checker and its model apart just before the program ends. The
/// memory stays reachable, so it is no leak to a sanitizer.
void keepUntilExit(checker::Checker checker) {
  static auto* const kept = new std::vector<checker::Checker>();
  kept->push_back(std::move(checker));
}

std::string describeUnknownSpec(const std::string& name, const std::vector<std::string>& known) {
  return fmt::format("no spec is named `{}`; {}", name,
                     known.empty() ? "there are no specs" : "there are: " + listNames(known));
}

class CheckRun {
 public:
  CheckRun(const CheckRequest& request, const compiler::SourceProvider& sources,
           const std::stop_token& stop)
      : request_(request),
        sources_(sources),
        options_(request.check),
        selected_(request.specs.begin(), request.specs.end()),
        // The line of progress would erase a line that a report has only begun.
        console_(stderrIsTerminal() && (isText() || toFile() || !stdoutIsTerminal())) {
    options_.limits.stop = stop;
    options_.limits.progress = [this](std::size_t states) { console_.setStates(states); };
    openReports();
  }

  Status run() {
    const std::vector<std::string> paths = findModels();
    // A name that no file has is refused before any checking, so all are compiled first.
    std::vector<compiler::Compilation> compiled;
    if (!selected_.empty() || !request_.constants.empty()) {
      for (const std::string& path : paths) compiled.push_back(compile(path));
      if (!namesExist(compiled)) return finish();
    }
    for (std::size_t i = 0; i < paths.size() && !stopped(); ++i) {
      checkFile(compiled.empty() ? compile(paths[i]) : std::move(compiled[i]),
                i + 1 == paths.size());
    }
    return finish();
  }

 private:
  [[nodiscard]] bool isText() const { return request_.format == report::Format::Text; }
  [[nodiscard]] bool toFile() const { return !request_.output.empty(); }
  [[nodiscard]] bool stopped() const { return options_.limits.stop.stop_requested(); }

  /// While the report goes to a file, the verdicts and the summary go to standard error.
  void openReports() {
    report::Options options = request_.report;
    options.toolVersion = GRADUS_VERSION;
    options.colour = !toFile() && stdoutHasColour();
    report::Sink sink = [this](std::string_view text) { console_.write(print, text); };
    if (toFile()) {
      file_.emplace(request_.output);
      sink = [this](std::string_view text) { file_->write(text); };
    }
    reports_.push_back(report::makeReport(request_.format, options, sink));
    if (!toFile()) return;
    options.colour = stderrHasColour();
    options.traces = report::TracesShown::None;
    sink = [this](std::string_view text) { console_.write(printToStderr, text); };
    reports_.push_back(report::makeReport(report::Format::Text, options, sink));
  }

  template <class Add>
  void toReports(Add add) {
    if (stopped()) return;
    const Stopwatch stopwatch(timings_.report);
    for (const auto& report : reports_) add(*report);
  }

  void addDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic,
                     const checker::Story* way = nullptr) {
    if (stopped()) return;
    if (diagnostic.span.file != ir::kNone) {
      // Several models may import one file.
      std::string& identity = identities_[model.files[diagnostic.span.file]->path()];
      if (identity.empty()) identity = sources_.identity(model.files[diagnostic.span.file]->path());
      if (!reported_.emplace(identity, diagnostic.span.begin, diagnostic.message).second) return;
    }
    ++(diagnostic.severity == ir::Severity::Error ? totals_.errors : totals_.warnings);
    toReports([&](report::Report& report) { report.addDiagnostic(model, diagnostic, way); });
    if (!isText() && !toFile()) return;
    console_.writeApart([&] {
      if (model.files.empty()) return printError(diagnostic.message);
      printToStderr(compiler::renderDiagnostic(model, diagnostic, stderrHasColour()));
      if (way == nullptr) return;
      report::Options options = request_.report;
      options.colour = stderrHasColour();
      printToStderr(report::printWay(*way, options));
    });
  }

  void addCallError(std::string_view code, std::string message) {
    addDiagnostic({}, {ir::Severity::Error, code, std::move(message)});
  }

  std::vector<std::string> findModels() {
    std::vector<std::string> models;
    for (std::string& path : expandFolders(request_.paths)) {
      std::error_code problem;
      if (path == "-" || !std::filesystem::is_directory(path, problem)) {
        models.push_back(std::move(path));
        continue;
      }
      const std::filesystem::directory_iterator listing(path, problem);
      addCallError(kNoModels,
                   problem ? fmt::format("cannot read the folder {}: {}", path, problem.message())
                           : fmt::format("the folder {} holds no .shsm file", path));
    }
    return models;
  }

  compiler::Compilation compile(const std::string& path) {
    console_.setActivity(path == "-" ? "" : "reading " + path);
    compiler::Compilation compilation = compiler::compile(
        path, sources_, {.stop = options_.limits.stop, .constants = request_.constants});
    timings_.parse += compilation.parseTime;
    timings_.resolve += compilation.resolveTime;
    if (std::string reason = whyNotWrite(request_.output, *compilation.model); !reason.empty()) {
      addCallError(kBadCall, std::move(reason));
      isOutputRefused_ = true;
    }
    return compilation;
  }

  checker::Instantiation instantiate(const compiler::Compilation& compilation) {
    const Stopwatch stopwatch(timings_.elaborate);
    return compilation.ok ? checker::instantiate(compilation.model) : checker::Instantiation();
  }

  /// A file with errors may be the one that was meant, so its errors are the better answer.
  bool namesExist(const std::vector<compiler::Compilation>& compiled) {
    std::vector<const ir::Model*> models;
    std::vector<std::string> known;
    std::set<std::string> missing = selected_;
    for (const compiler::Compilation& compilation : compiled) {
      if (!compilation.ok) return true;
      models.push_back(compilation.model.get());
      for (const ir::Spec& spec : compilation.model->specs) {
        known.push_back(spec.name);
        missing.erase(spec.name);
      }
    }
    for (const std::string& name : missing) {
      addCallError(kUnknownSpec, describeUnknownSpec(name, known));
    }
    const std::vector<std::string> unknown = unknownConstants(request_.constants, models);
    for (const std::string& message : unknown) addCallError(kBadCall, message);
    return missing.empty() && unknown.empty();
  }

  void checkFile(const compiler::Compilation& compilation, bool last) {
    const ir::Model& model = *compilation.model;
    std::vector<std::size_t> specs;
    for (std::size_t i = 0; i < model.specs.size(); ++i) {
      if (selected_.empty() || selected_.contains(model.specs[i].name)) specs.push_back(i);
    }
    if (compilation.ok && specs.empty() && !selected_.empty()) return;

    ++totals_.files;
    for (const ir::Diagnostic& diagnostic : compilation.diagnostics)
      addDiagnostic(model, diagnostic);
    std::optional<std::vector<report::FlatSize>> sizes;
    const checker::Instantiation instances = instantiate(compilation);
    for (const ir::Diagnostic& error : instances.errors) addDiagnostic(model, error);
    if (instances.program) {
      checker::Checker checker(instances.program);
      std::vector<ir::Diagnostic> warnings = checkSpecs(checker, instances.program, specs);
      sizes = examine(checker, *instances.program, specs, warnings);
      reportRangeErrors(model);
      for (const ir::Diagnostic& warning : warnings) addDiagnostic(model, warning);
      if (last && !request_.watch) keepUntilExit(std::move(checker));
    }
    toReports([&](report::Report& report) { report.endFile(model, sizes); });
  }

  /// Returns the warnings about them.
  std::vector<ir::Diagnostic> checkSpecs(checker::Checker& checker,
                                         const std::shared_ptr<const checker::Program>& program,
                                         const std::vector<std::size_t>& specs) {
    const ir::Model& model = program->model();
    std::size_t done = 0;
    const auto announce = [&] {
      if (done == specs.size()) return;
      console_.setActivity(fmt::format("checking spec {} of {} in {}: {}", done + 1, specs.size(),
                                       model.files[0]->path(), model.specs[specs[done]].name));
    };
    announce();
    std::vector<ir::Diagnostic> warnings;
    checker.checkAll(specs, options_, [&](std::size_t index, const checker::SpecResult& result) {
      const ir::Spec& spec = model.specs[index];
      timings_.elaborate += result.times.elaborate;
      timings_.check += result.times.check;
      timings_.evidence += result.times.evidence;
      if (result.error) {
        noteRangeError(*result.error, &spec);
      } else {
        totals_.count(result.verdict);
        toReports([&](report::Report& report) { report.addSpec({program, spec}, spec, result); });
      }
      for (auto& warning : checker::vacuityWarnings(model, spec, result)) {
        warnings.push_back(std::move(warning));
      }
      ++done;
      announce();
    });
    return warnings;
  }

  /// Several specs may run into one error. It is reported once, and names them.
  void noteRangeError(const checker::RangeError& error, const ir::Spec* spec) {
    auto known = std::find_if(rangeErrors_.begin(), rangeErrors_.end(), [&](const auto& entry) {
      return entry.first.diagnostic.span == error.diagnostic.span;
    });
    faultyRoots_.insert(checker::Story(error).system().root());
    if (known == rangeErrors_.end()) known = rangeErrors_.insert(known, {error, {}});
    if (spec != nullptr) known->second.push_back(spec->name);
  }

  void reportRangeErrors(const ir::Model& model) {
    faultyRoots_.clear();
    for (auto& [error, specs] : std::exchange(rangeErrors_, {})) {
      if (!specs.empty())
        error.diagnostic.notes.push_back({"there is no verdict for " + listNames(specs)});
      const checker::Story way(error);
      addDiagnostic(model, error.diagnostic, &way);
    }
  }

  /// Finds the errors and warnings about the machines, and measures the roots of the specs.
  std::vector<report::FlatSize> examine(checker::Checker& checker, const checker::Program& program,
                                        const std::vector<std::size_t>& specs,
                                        std::vector<ir::Diagnostic>& warnings) {
    const Stopwatch stopwatch(timings_.warnings);
    const ir::Model& model = program.model();
    console_.setActivity("looking for unreachable states and deadlocks in " +
                         model.files[0]->path());
    if (selected_.empty()) {
      for (const checker::RangeError& error : checker.rangeErrorsWithoutSpec(options_.limits))
        noteRangeError(error, nullptr);
    }
    if (const auto found = checker.warnings(options_.limits)) {
      warnings.insert(warnings.begin(), found->begin(), found->end());
    } else if (!stopped()) {
      warningsMissed_ = true;
      console_.writeApart([&] {
        printNote(fmt::format(
            "the budget ran out before {} was searched for unreachable states and deadlocks",
            model.files[0]->path()));
      });
    }
    std::set<std::pair<ir::MachineId, checker::InstanceId>> roots;  // In source order.
    const auto addRoot = [&](checker::InstanceId root) {
      if (root != ir::kNone && !faultyRoots_.contains(root))
        roots.emplace(program[root].machine, root);
    };
    for (const std::size_t index : specs) {
      // Without its clocks, the root of a timed spec may have far more states than with them.
      if (!model.specs[index].timed) addRoot(program.rootOf(model.specs[index]));
    }
    if (specs.empty()) {
      for (const ir::MachineId top : ir::topMachines(model)) addRoot(program.instanceOf(top));
    }
    std::vector<report::FlatSize> sizes;
    sizes.reserve(roots.size());
    for (const auto& [machine, root] : roots) {
      sizes.push_back(report::flatSizeOf(program, root, checker.stateCount(root, options_.limits)));
    }
    return sizes;
  }

  Status finish() {
    console_.setActivity("");
    toReports([&](report::Report& report) { report.finish(totals_); });
    if (stopped()) return Status::Unknown;
    if (file_ && !isOutputRefused_) file_->commit();
    if (request_.timings) printToStderr(timings_.line());

    const bool deny = request_.report.denyWarnings;
    if (totals_.errors > 0) return Status::BadInput;
    if (totals_.fails > 0 || (deny && totals_.warnings > 0)) return Status::Failed;
    return totals_.unknown > 0 || (deny && warningsMissed_) ? Status::Unknown : Status::Ok;
  }

  const CheckRequest& request_;
  const compiler::SourceProvider& sources_;
  checker::CheckOptions options_;
  std::set<std::string> selected_;
  std::optional<StreamedFile> file_;
  Console console_;
  Timings timings_;
  std::vector<std::unique_ptr<report::Report>> reports_;
  report::Totals totals_;
  /// Of the file under way, each with the specs that it leaves without a verdict.
  std::vector<std::pair<checker::RangeError, std::vector<std::string>>> rangeErrors_;
  std::set<checker::InstanceId> faultyRoots_;  ///< Of those errors. They have no size.
  bool warningsMissed_ = false;
  bool isOutputRefused_ = false;  ///< A model imports the file that the report was to replace.
  std::map<std::string, std::string> identities_;  ///< By path.
  std::set<std::tuple<std::string, std::uint32_t, std::string>> reported_;
};

}  // namespace

Status runCheck(const CheckRequest& request, const compiler::SourceProvider& sources,
                const std::stop_token& stop) {
  return CheckRun(request, sources, stop).run();
}

void reportBadCall(const std::string& message) {
  const auto report = report::makeReport(report::Format::Json, {}, print);
  report->addDiagnostic({}, {ir::Severity::Error, kBadCall, message}, nullptr);
  report->finish({.errors = 1});
}

}  // namespace gradus::cli
