// Running a script against an implementation, as the generated runners do.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gradus/mutation/implementation.hpp"
#include "suite/script.hpp"

namespace gradus::mutation {

enum class Verdict : std::uint8_t { Passes, Skips, Fails, Hangs };
const char* nameOf(Verdict verdict);

/// What an adapter shows.
enum class Sight : std::uint8_t { Everything, Outputs };

class Driver {
 public:
  Driver(const checker::System& system, const std::vector<suite::Call>& script);

  [[nodiscard]] Verdict run(Implementation& implementation, Sight sight = Sight::Everything) const;
  [[nodiscard]] std::size_t calls() const { return calls_.size(); }

 private:
  struct Outcome {
    std::string state;
    std::vector<std::string> outputs;
  };
  struct Call {
    suite::Call::Kind kind = suite::Call::Kind::Reset;
    std::string input;
    oracle::Ticks time = 0;
    std::vector<Outcome> expected;
    std::vector<Outcome> others;
    std::vector<Outcome> ifUnsure;
    std::vector<std::size_t> jumps;
    bool isComplete = true;
    bool isCompleteIfUnsure = true;
  };

  std::vector<Call> calls_;
};

/// One for each test that the `pytest` and `gtest` formats have.
std::vector<Driver> driversOf(const suite::Suite& suite);

}  // namespace gradus::mutation
