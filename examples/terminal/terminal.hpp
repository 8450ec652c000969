// The payment terminal of ../payment.shsm, as a program might have it. It knows nothing of Gradus.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace shop {

enum class Input {
  Amount,
  Refund,
  Insert,
  Tap,
  RightPin,
  WrongPin,
  Cancel,
  Approval,
  Refusal,
  Reversed,
};

/// Mistakes that can be switched on, to see a test suite catch them.
enum class Bug {
  None,
  EarlyResend,      ///< Asks the bank again after 9 s, not 10.
  RestartedTimer,   ///< Counts the 30 s from the second request, not the first.
  MissingReversal,  ///< Cancels without telling the bank.
  FourthTry,        ///< Does not block after the third wrong PIN.
  OuterCancelWins,  ///< Lets the red key end a sale while the bank is being asked.
};

class Terminal {
 public:
  /// Gets each message for the display, the printer or the bank.
  using Sink = std::function<void(const std::string&)>;

  explicit Terminal(Sink sink, Bug bug = Bug::None);
  ~Terminal();

  void handle(Input input);
  /// Tells it how long it has been running. Timers that are due fire.
  void tick(std::chrono::milliseconds uptime);
  /// The active states, outermost first.
  [[nodiscard]] std::vector<std::string> activeStates() const;

 private:
  struct Chart;
  std::unique_ptr<Chart> chart_;
};

}  // namespace shop
