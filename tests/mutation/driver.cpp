#include "gradus/mutation/driver.hpp"

#include <algorithm>
#include <array>

#include "gradus/support/walks.hpp"
#include "suite/formats.hpp"

namespace gradus::mutation {

const char* nameOf(Verdict verdict) {
  return std::array{"passes", "skips", "fails", "hangs"}[static_cast<std::size_t>(verdict)];
}

Driver::Driver(const checker::System& system, const std::vector<suite::Call>& script) {
  const checker::Program& program = system.program();
  const auto spell = [&](const std::vector<suite::Outcome>& outcomes) {
    std::vector<Outcome> spelled;
    for (const suite::Outcome& outcome : outcomes) {
      Outcome& own = spelled.emplace_back(Outcome{support::describe(system, outcome.at->state)});
      for (const checker::EventId output : outcome.outputs)
        own.outputs.push_back(program.nameOf(output));
    }
    return spelled;
  };
  for (const suite::Call& call : script) {
    calls_.push_back({call.kind, call.event == ir::kNone ? "" : program.nameOf(call.event),
                      oracle::parseTicks(call.time.str()).value_or(0), spell(call.expected),
                      spell(call.others), spell(call.ifUnsure), call.jumps, call.isComplete,
                      call.isCompleteIfUnsure});
  }
}

Verdict Driver::run(Implementation& implementation, Sight sight) const {
  bool isUnsure = false;
  for (std::size_t at = 0; at < calls_.size();) {
    const Call& call = calls_[at];
    if (call.kind == suite::Call::Kind::Reset) implementation.reset();
    if (call.kind == suite::Call::Kind::Send) implementation.send(call.input);
    if (call.kind == suite::Call::Kind::Advance) implementation.advanceTo(call.time);
    if (implementation.hangs()) return Verdict::Hangs;
    const std::vector<std::string> outputs = implementation.takeOutputs();
    const auto isSeen = [&](const Outcome& outcome) {
      return outcome.outputs == outputs &&
             (sight == Sight::Outputs || outcome.state == implementation.state());
    };
    const bool strays = std::any_of(call.others.begin(), call.others.end(), isSeen);
    const auto last = std::find_if(call.expected.rbegin(), call.expected.rend(), isSeen);
    if (last == call.expected.rend()) {
      const bool mayBeRight =
          isUnsure && (!call.isCompleteIfUnsure ||
                       std::any_of(call.ifUnsure.begin(), call.ifUnsure.end(), isSeen));
      return strays || !call.isComplete || mayBeRight ? Verdict::Skips : Verdict::Fails;
    }
    isUnsure = isUnsure || strays || std::any_of(last + 1, call.expected.rend(), isSeen) ||
               (!call.isComplete && sight == Sight::Outputs);
    at += call.jumps.at(static_cast<std::size_t>(call.expected.rend() - last) - 1);
  }
  return Verdict::Passes;
}

std::vector<Driver> driversOf(const suite::Suite& suite) {
  suite::Subject subject(suite, {});
  std::vector<Driver> drivers;
  for (const suite::Test& test : suite.tests) {
    if (const auto script = subject.scriptFor(test))
      drivers.emplace_back(suite.systemOf(test), *script);
  }
  return drivers;
}

}  // namespace gradus::mutation
