#include "gradus/testing/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "alphabet.hpp"
#include "follow.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::replay {
namespace {

class WholeText final : public TextSource {
 public:
  explicit WholeText(std::string_view text) : text_(text), rest_(text) {}
  std::string_view read() override { return std::exchange(rest_, {}); }
  void rewind() override { rest_ = text_; }

 private:
  std::string_view text_;
  std::string_view rest_;
};

class Replayer {
 public:
  Replayer(std::shared_ptr<const checker::Program> program, TextSource& source,
           const Options& options)
      : program_(std::move(program)),
        source_(source),
        options_(options),
        budget_(options.limits),
        alphabet_(*program_, options.allOutputs) {}

  /// Which outputs a log shows decides how it is followed. Its first lines mostly tell, so only if
  /// a later one shows another is all of it surveyed, and followed again.
  Result run() {
    constexpr std::size_t kFirstRecords = 20000;
    for (std::size_t records = kFirstRecords;; records = SIZE_MAX) {
      if (std::optional<std::string> suite = survey(records)) {
        return followSuite(ir::SourceFile("", std::move(*suite)));
      }
      source_.rewind();
      if (alphabet_.showsAll()) source_.stopKeeping();
      if (std::optional<Result> result = follow()) return std::move(*result);
      source_.rewind();
    }
  }

 private:
  /// Learns the outputs of the first records. For a suite, it gives the text.
  std::optional<std::string> survey(std::size_t records) {
    Lines lines(source_);
    Reading reading{options_, alphabet_};
    const std::unique_ptr<LogReader> log = openLog(lines, reading);
    if (!log) return lines.whole();
    try {
      for (Record record;
           records > 0 && !alphabet_.showsAll() && budget_.spend() && log->read(record);
           --records) {
        alphabet_.show(record);
      }
    } catch (
        const BadFile&) {  // NOLINT(bugprone-empty-catch): `follow` meets it, or one before it.
    }
    return std::nullopt;
  }

  std::optional<Result> follow() {
    Lines lines(source_);
    Reading reading{options_, alphabet_};
    const std::unique_ptr<LogReader> log = openLog(lines, reading);
    if (!log) throw BadFile(1, "the file changed while it was read");
    const checker::ClockSpace* space = spaceFor(std::nullopt);
    if (space == nullptr) throw BadFile(1, describeMissingRoot(std::nullopt));
    Result result;
    if (!followLog(*space, budget_, *log, reading, result)) return std::nullopt;
    result.notes = std::move(reading.notes);
    return result;
  }

  Result followSuite(const ir::SourceFile& file) {
    const std::vector<SavedTest> tests = readSuite(file);
    Result result{.tests = tests.size()};
    for (const SavedTest& test : tests) {
      const checker::ClockSpace* space = spaceFor(test.root);
      if (space == nullptr) {
        result.findings.push_back(
            findingAt(file, test.offset, Verdict::Invalid, describeMissingRoot(test.root)));
        break;
      }
      followTest(*space, budget_, file, test, result);
      if (result.findings.size() == kMaxFindings) break;
    }
    return result;
  }

  static std::string describeMissingRoot(const std::optional<std::string>& name) {
    return fmt::format("the model has {}; name the one to start in with --root",
                       name ? "no machine named " + printNames({*name}, "")
                            : "no single machine that no box uses");
  }

  /// kNone unless there is exactly one.
  [[nodiscard]] checker::InstanceId rootFor(const std::optional<std::string>& name) const {
    if (options_.root) return *options_.root;
    for (const checker::InstanceId root : program_->roots()) {
      if (name == program_->printInstance(root)) return root;
    }
    if (!name && program_->roots().size() == 1) return program_->roots()[0];
    const ir::Model& model = program_->model();
    const std::vector<ir::MachineId> machines =
        name ? std::vector{ir::findMachine(model, *name)} : ir::topMachines(model);
    return machines.size() != 1 || machines[0] == ir::kNone ? ir::kNone
                                                            : program_->instanceOf(machines[0]);
  }

  const checker::ClockSpace* spaceFor(const std::optional<std::string>& name) {
    auto found = spaces_.find(name);
    if (found == spaces_.end()) {
      const checker::InstanceId root = rootFor(name);
      if (root == ir::kNone) return nullptr;
      found = spaces_.try_emplace(name, checker::System(program_, root)).first;
    }
    return &found->second;
  }

  std::shared_ptr<const checker::Program> program_;
  TextSource& source_;
  const Options& options_;
  checker::Budget budget_;
  Alphabet alphabet_;
  std::map<std::optional<std::string>, checker::ClockSpace> spaces_;
};

}  // namespace

const char* nameOf(Verdict verdict) {
  switch (verdict) {
    case Verdict::Allowed:
      return "allowed";
    case Verdict::Unknown:
      return "unknown";
    case Verdict::Rejected:
      return "rejected";
    case Verdict::Invalid:
      break;
  }
  return "invalid";
}

Result replay(const std::shared_ptr<const checker::Program>& program, TextSource& source,
              const Options& options) {
  Result result;
  try {
    result = Replayer(program, source, options).run();
  } catch (const BadFile& bad) {
    result.findings = {bad.finding};
  }
  for (const Finding& finding : result.findings) {
    result.verdict = std::max(result.verdict, finding.verdict);
  }
  return result;
}

Result replay(const std::shared_ptr<const checker::Program>& program, std::string_view text,
              const Options& options) {
  WholeText source(text);
  return replay(program, source, options);
}

}  // namespace gradus::replay
