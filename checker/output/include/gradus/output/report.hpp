// The results of checking some files, written in one of several formats as they arrive.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/engine/result.hpp"
#include "gradus/ir/diagnostic.hpp"
#include "gradus/ir/model.hpp"
#include "gradus/output/story.hpp"

namespace gradus::report {

enum class Format : std::uint8_t { Text, Json, Sarif, Junit, Html };

/// `text`, `json`, `sarif`, `junit` or `html`.
std::optional<Format> formatNamed(std::string_view name);

/// Takes the report piece by piece.
using Sink = std::function<void(std::string_view text)>;

/// Whose traces a text report shows.
enum class TracesShown : std::uint8_t { None, Failures, All };

struct Options {
  /// The most steps listed for one trace. By default 1,000 in JSON, 100 in SARIF and HTML, else 40.
  std::optional<std::size_t> maxSteps;
  TracesShown traces = TracesShown::Failures;
  /// In text, how many traces of a formula are listed step by step. The others are only folded.
  std::size_t listedTraces = 3;
  bool colour = false;
  bool denyWarnings = false;
  std::string toolVersion;
  /// In JSON, after this long on one spec, no trace lists more steps than it would by default.
  std::optional<std::chrono::milliseconds> listingTime;
};

struct FlatSize {
  std::string machine;                     ///< Unquoted, with any arguments.
  std::string label;                       ///< The same as it is written.
  std::optional<checker::Natural> states;  ///< Reachable ones. Nothing if a budget ran out.
};

FlatSize flatSizeOf(const checker::Program& program, checker::InstanceId root,
                    std::optional<checker::Natural> states);

struct Totals {
  std::size_t files = 0;
  std::size_t holds = 0;
  std::size_t fails = 0;
  std::size_t unknown = 0;
  std::size_t errors = 0;
  std::size_t warnings = 0;

  void count(checker::Verdict verdict) {
    if (verdict == checker::Verdict::Holds) ++holds;
    if (verdict == checker::Verdict::Fails) ++fails;
    if (verdict == checker::Verdict::Unknown) ++unknown;
  }
  [[nodiscard]] std::size_t specs() const { return holds + fails + unknown; }
};

/// A file's diagnostics and specs come in any order, then its endFile; finish comes last. A model
/// must live until its endFile.
class Report {
 public:
  virtual ~Report() = default;

  /// A mistake in the call comes with a model that has no files. A text report leaves diagnostics
  /// to the caller, who can show them with their source. `way` is null but for a step out of range.
  virtual void addDiagnostic(const ir::Model& model, const ir::Diagnostic& diagnostic,
                             const checker::Story* way) = 0;
  /// The system is the spec's, and the result has no error.
  virtual void addSpec(const checker::System& system, const ir::Spec& spec,
                       const checker::SpecResult& result) = 0;
  /// `sizes` is nothing if the file was not checked.
  virtual void endFile(const ir::Model& model,
                       const std::optional<std::vector<FlatSize>>& sizes) = 0;
  virtual void finish(const Totals& totals) = 0;
};

std::unique_ptr<Report> makeReport(Format format, Options options, Sink sink);

/// The steps that lead to an error, as a text report lays them out.
std::string printWay(const checker::Story& way, const Options& options);

}  // namespace gradus::report
