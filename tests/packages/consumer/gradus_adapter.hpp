// A lamp that behaves as lamp.shsm says, behind the interface that generated suites call.
#pragma once

#include <chrono>
#include <string>
#include <utility>
#include <vector>

class GradusAdapter {
 public:
  void reset(const std::string& /*machine*/) { *this = {}; }
  void advanceTo(std::chrono::nanoseconds /*time*/) {}

  void send(const std::string& event) {
    if (event == "press") {
      on_ = !on_;
      bright_ = false;
    } else if (on_ && !std::exchange(bright_, true)) {
      outputs_.emplace_back("click");
    }
  }

  std::vector<std::string> takeOutputs() { return std::exchange(outputs_, {}); }

  [[nodiscard]] std::vector<std::string> state() const {
    if (!on_) return {"Off"};
    return {"On", bright_ ? "Bright" : "Dim"};
  }

 private:
  bool on_ = false;
  bool bright_ = false;
  std::vector<std::string> outputs_;
};
