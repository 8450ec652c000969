// The JUnit XML report: a suite for each file, and a case for each spec and each error.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <utility>

#include "gradus/output/escape.hpp"
#include "gradus/output/phrases.hpp"
#include "text_traces.hpp"

namespace gradus::report {
namespace {

struct CaseCounts {
  std::size_t tests = 0;
  std::size_t failures = 0;
  std::size_t errors = 0;
  double seconds = 0;

  [[nodiscard]] std::string attributes() const {
    return fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")", tests, failures,
                       errors, seconds);
  }
};

enum class Outcome : std::uint8_t { Pass, Failure, Error };

struct Case {
  std::string name;
  std::optional<ir::Span> place;
  Outcome outcome = Outcome::Pass;
  std::string_view type;
  std::string message;
  std::string details;
  double seconds = 0;
  std::string remarks;
};

class JunitReport final : public Report {
 public:
  JunitReport(Options options, Sink sink) : options_(std::move(options)), sink_(std::move(sink)) {
    options_.colour = false;
  }

  void addDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic,
                     const checker::Story* way) override {
    const bool error = diagnostic.severity == ir::Severity::Error;
    const std::string line = printDiagnostic(model, diagnostic) + "\n";
    if (!error && !options_.denyWarnings) {
      warnings_ += line;
      return;
    }
    const std::optional<ir::Span> place = placeOf(model, diagnostic);
    addCase(model,
            {fmt::format("{}{}", diagnostic.code, place ? " at " + printPlace(model, *place) : ""),
             place, error ? Outcome::Error : Outcome::Failure, diagnostic.code, diagnostic.message,
             way != nullptr ? line + printWay(*way, options_) : line});
  }

  void addSpec(const checker::System& system, const ir::Spec& spec,
               const checker::SpecResult& result) override {
    const ir::Model& model = system.model();
    Case test{spec.name, spec.span, Outcome::Pass, nameOf(result.verdict),
              checker::describeResult(model, spec, result)};
    const checker::PhaseTimes& times = result.times;
    test.seconds =
        std::chrono::duration<double>(times.elaborate + times.check + times.evidence).count();
    if (result.verdict == checker::Verdict::Unknown) test.outcome = Outcome::Error;
    if (result.verdict == checker::Verdict::Fails) {
      test.outcome = Outcome::Failure;
      // GitLab shows the message only if there is no body.
      test.details = test.message + "\n" + printPlace(model, spec.span) + "\n" +
                     printTraces(model, spec, result, options_);
    }
    test.remarks = printRemarks(checker::remarksOn(system, spec, result), 0, options_);
    addCase(model, test);
  }

  void endFile(const ir::Model& model,
               const std::optional<std::vector<FlatSize>>& /*sizes*/) override {
    endSuite(suiteName(model));
  }

  void finish(const Totals& /*totals*/) override {
    if (!cases_.empty()) endSuite(suiteName({}));
    sink_(
        fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                    "<testsuites name=\"gradus\" {}>\n{}</testsuites>\n",
                    all_.attributes(), suites_));
  }

 private:
  static std::string suiteName(const ir::Model& model) {
    return model.files.empty() ? "gradus" : escapeMarkup(model.files[0]->path());
  }

  /// `models.retry` for `models/retry.shsm`: Jenkins takes all before the last dot as a package.
  static std::string className(const ir::Model& model) {
    if (model.files.empty()) return "gradus";
    std::filesystem::path path = std::filesystem::path(model.files[0]->path()).lexically_normal();
    if (path.extension() == ".shsm") path.replace_extension();
    std::string name = path.relative_path().generic_string();
    std::replace(name.begin(), name.end(), '.', '_');
    std::replace(name.begin(), name.end(), '/', '.');
    return escapeMarkup(name);
  }

  void addCase(const ir::Model& model, const Case& test) {
    for (CaseCounts* counts : {&suite_, &all_}) {
      ++counts->tests;
      counts->failures += test.outcome == Outcome::Failure ? 1 : 0;
      counts->errors += test.outcome == Outcome::Error ? 1 : 0;
      counts->seconds += test.seconds;
    }
    cases_ += fmt::format(R"(    <testcase name="{}" classname="{}" time="{:.3f}")",
                          escapeMarkup(test.name), className(model), test.seconds);
    if (test.place) {
      const ir::SourceFile& file = *model.files[test.place->file];
      cases_ += fmt::format(R"( file="{}" line="{}")", escapeMarkup(file.path()),
                            file.lineOf(test.place->begin) + 1);
    }
    std::string inside;
    if (test.outcome != Outcome::Pass) {
      inside = fmt::format("      <{0} type=\"{1}\" message=\"{2}\">{3}</{0}>\n",
                           test.outcome == Outcome::Error ? "error" : "failure", test.type,
                           escapeMarkup(test.message), escapeMarkup(test.details));
    }
    if (!test.remarks.empty())
      inside += "      <system-out>" + escapeMarkup(test.remarks) + "</system-out>\n";
    cases_ += inside.empty() ? "/>\n" : ">\n" + inside + "    </testcase>\n";
  }

  void endSuite(const std::string& name) {
    suites_ += fmt::format("  <testsuite name=\"{}\" {}>\n{}", name, suite_.attributes(), cases_);
    if (!warnings_.empty())
      suites_ += "    <system-err>" + escapeMarkup(warnings_) + "</system-err>\n";
    suites_ += "  </testsuite>\n";
    suite_ = {};
    cases_.clear();
    warnings_.clear();
  }

  Options options_;
  Sink sink_;
  CaseCounts all_;
  CaseCounts suite_;
  std::string suites_;
  std::string cases_;
  std::string warnings_;
};

}  // namespace

std::unique_ptr<Report> makeJunitReport(Options options, Sink sink) {
  return std::make_unique<JunitReport>(std::move(options), std::move(sink));
}

}  // namespace gradus::report
