// The user's settings.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <stop_token>
#include <utility>

#include "documents/snapshot.hpp"
#include "gradus/checker/verdicts.hpp"

namespace gradus::lsp {

inline constexpr std::uint32_t kMaxTraces = 1000;

enum class CheckOn : std::uint8_t { Save, Type, Manual };

struct Settings {
  CheckOn checkOn = CheckOn::Save;
  std::chrono::milliseconds debounce{300};
  std::uint32_t traces = 0;                   ///< 0 leaves it to the checker.
  std::chrono::milliseconds timeout{30'000};  ///< 0 is no limit.
  std::size_t memory = 2048;                  ///< In megabytes.
  bool vacuity = true;
  bool checkWorkspace = true;
  Constants constants;

  [[nodiscard]] checker::CheckOptions checkOptions(std::stop_token stop) const {
    checker::CheckOptions options;
    if (traces != 0) options.traces = traces;
    if (timeout.count() != 0) options.limits.time = timeout;
    options.limits.memory = memory << 20U;
    options.limits.stop = std::move(stop);
    options.vacuity = vacuity;
    return options;
  }

  friend bool operator==(const Settings&, const Settings&) = default;
};

}  // namespace gradus::lsp
