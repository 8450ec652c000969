// An implementation of data/odd.shsm.
#pragma once

#include <chrono>
#include <string>
#include <utility>
#include <vector>

class GradusAdapter {
 public:
  void reset(const std::string& /*machine*/) { state_ = "start"; }
  void advanceTo(std::chrono::nanoseconds /*time*/) {}
  void send(const std::string& event) { outputs_.push_back(state_ = event); }
  std::vector<std::string> takeOutputs() { return std::exchange(outputs_, {}); }
  std::vector<std::string> state() { return {state_}; }

 private:
  std::string state_;
  std::vector<std::string> outputs_;
};
