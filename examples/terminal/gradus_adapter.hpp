// All that the generated tests know of the terminal. It is written once, and never generated.
#pragma once

#include <chrono>
#include <cstdlib>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "terminal.hpp"

class GradusAdapter {
 public:
  void reset(const std::string& /*machine*/) {
    terminal_.emplace([this](const std::string& message) { outputs_.push_back(message); },
                      seededBug());
  }

  void advanceTo(std::chrono::nanoseconds time) {
    terminal_->tick(std::chrono::duration_cast<std::chrono::milliseconds>(time));
  }

  void send(const std::string& event) {
    using shop::Input;
    static const std::map<std::string, Input> kInputs{
        {"amount", Input::Amount},      {"refund", Input::Refund},
        {"insert", Input::Insert},      {"tap", Input::Tap},
        {"right_pin", Input::RightPin}, {"wrong_pin", Input::WrongPin},
        {"cancel", Input::Cancel},      {"approval", Input::Approval},
        {"refusal", Input::Refusal},    {"reversed", Input::Reversed},
    };
    terminal_->handle(kInputs.at(event));
  }

  std::vector<std::string> takeOutputs() { return std::exchange(outputs_, {}); }
  std::vector<std::string> state() { return terminal_->activeStates(); }

 private:
  /// The one that the environment variable TERMINAL_BUG names.
  static shop::Bug seededBug() {
    using shop::Bug;
    static const std::map<std::string, Bug> kBugs{
        {"early-resend", Bug::EarlyResend},          {"restarted-timer", Bug::RestartedTimer},
        {"missing-reversal", Bug::MissingReversal},  {"fourth-try", Bug::FourthTry},
        {"outer-cancel-wins", Bug::OuterCancelWins},
    };
    const char* name = std::getenv("TERMINAL_BUG");
    return name == nullptr ? Bug::None : kBugs.at(name);
  }

  std::optional<shop::Terminal> terminal_;
  std::vector<std::string> outputs_;
};
