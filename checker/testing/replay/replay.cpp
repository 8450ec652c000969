#include "gradus/testing/replay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "follow.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::replay {
namespace {

Recording readRecording(const ir::SourceFile& file) {
  const std::size_t first = file.text().find_first_not_of(" \t\r\n");
  const bool isJson =
      first != std::string::npos && (file.text()[first] == '{' || file.text()[first] == '[');
  return isJson ? readJson(file) : readLog(file);
}

/// What keeps a log from being the record of one run, whatever the model.
std::optional<Finding> problemOfLog(const std::vector<LogEntry>& log, const Options& options) {
  if (log.empty()) return Finding{Verdict::Invalid, 0, "the file has no events"};
  checker::Time earliest = options.start;
  for (const LogEntry& entry : log) {
    if (entry.time + options.tolerance < earliest) {
      return Finding{Verdict::Invalid, entry.offset,
                     fmt::format("time {} is earlier than {}", entry.time.str(),
                                 earliest == options.start ? "the start, " + earliest.str()
                                                           : "that of a line before it")};
    }
    earliest = std::max(earliest, entry.time - options.tolerance);
  }
  return std::nullopt;
}

class Replayer {
 public:
  Replayer(std::shared_ptr<const checker::Program> program, const Options& options, Result& result)
      : program_(std::move(program)), options_(options), result_(result), budget_(options.limits) {}

  void run(const Recording& recording) {
    if (!recording.isSuite) {
      if (const checker::ClockSpace* space = spaceFor({})) {
        followLog(*space, budget_, recording.log, options_, result_);
      }
      return;
    }
    result_.tests = recording.tests.size();
    for (const SavedTest& test : recording.tests) {
      const checker::ClockSpace* space = spaceFor(test);
      if (space == nullptr) return;
      followTest(*space, budget_, test, result_);
      if (result_.findings.size() == kMaxFindings) return;
    }
  }

 private:
  [[nodiscard]] std::vector<checker::InstanceId> rootsFor(const SavedTest& test) const {
    if (options_.root) return {*options_.root};
    const ir::Model& model = program_->model();
    std::vector<checker::InstanceId> roots;
    for (const ir::MachineId id :
         test.root ? std::vector{ir::findMachine(model, *test.root)} : ir::topMachines(model)) {
      if (id != ir::kNone && program_->instanceOf(id) != ir::kNone) {
        roots.push_back(program_->instanceOf(id));
      }
    }
    return roots;
  }

  const checker::ClockSpace* spaceFor(const SavedTest& test) {
    auto found = spaces_.find(test.root);
    if (found == spaces_.end()) {
      const std::vector<checker::InstanceId> roots = rootsFor(test);
      if (roots.size() != 1) {
        const std::string cause = test.root ? "no machine named " + printNames({*test.root}, "")
                                            : "no single machine that no box uses";
        result_.findings.push_back(
            {Verdict::Invalid, test.offset,
             fmt::format("the model has {}; name the one to start in with --root", cause)});
        return nullptr;
      }
      found = spaces_.try_emplace(test.root, checker::System(program_, roots[0])).first;
    }
    return &found->second;
  }

  std::shared_ptr<const checker::Program> program_;
  const Options& options_;
  Result& result_;
  checker::Budget budget_;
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

Result replay(const std::shared_ptr<const checker::Program>& program, const ir::SourceFile& file,
              const Options& options) {
  Recording recording = readRecording(file);
  if (!recording.problem && !recording.isSuite) {
    recording.problem = problemOfLog(recording.log, options);
  }
  Result result;
  if (recording.problem) {
    result.findings.push_back(*recording.problem);
  } else {
    Replayer(program, options, result).run(recording);
  }
  for (const Finding& finding : result.findings) {
    result.verdict = std::max(result.verdict, finding.verdict);
  }
  return result;
}

}  // namespace gradus::replay
