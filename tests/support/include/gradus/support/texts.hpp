// Large texts for tests.
#pragma once

#include <string>

#include "gradus/support/process.hpp"

namespace gradus::support {

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

/// Each level runs the one below twice: one path of 2^(levels+2) - 2 states.
inline std::string counterModel(int levels) {
  const std::string generator = GRADUS_SOURCE_DIR "/tests/bench/generate.py";
  return run({"python3", "-B", generator, "counter", std::to_string(levels)}).out;
}

}  // namespace gradus::support
