#include "options.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <cmath>

namespace gradus::cli {
namespace {

CLI::Validator positiveAmount(const std::string& unit) {
  return {[unit](const std::string& text) {
            double value = 0;
            const bool ok = CLI::detail::lexical_cast(text, value) && value > 0 && value <= 1e9;
            return ok ? std::string()
                      : fmt::format("'{}' is not a number of {} above 0", text, unit);
          },
          ""};
}

}  // namespace

void addCountOption(CLI::App& command, const std::string& name, std::optional<std::size_t>& count,
                    std::size_t most, const std::string& description) {
  const auto read = [name, &count, most](const std::string& text) {
    std::size_t value = 0;
    const char* end = text.data() + text.size();
    const auto parsed = std::from_chars(text.data(), end, value);
    if (parsed.ec != std::errc() || parsed.ptr != end || value > most) {
      throw CLI::ValidationError(
          name, fmt::format("'{}' is not a whole number from 0 to {}", text, most));
    }
    count = value;
  };
  command.add_option_function<std::string>(name, read, description)->type_name("N");
}

void addConstOption(CLI::App& command, Constants& constants) {
  const auto read = [&constants](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) {
      // A quoted name may hold a `=`, and a value never does.
      const std::size_t sign = text.rfind('=');
      if (sign == std::string::npos || sign == 0 || sign + 1 == text.size()) {
        throw CLI::ValidationError("--const", fmt::format("'{}' is not NAME=VALUE", text));
      }
      constants.push_back({text.substr(0, sign), text.substr(sign + 1)});
    }
  };
  command
      .add_option_function<std::vector<std::string>>("--const", read,
                                                     "Override a constant; may be repeated")
      ->option_text("NAME=VALUE")
      ->allow_extra_args(false);
}

void addLimitOptions(CLI::App& command, checker::Limits& limits) {
  command
      .add_option_function<double>(
          "--timeout",
          [&limits](double seconds) {
            limits.time = std::chrono::milliseconds(std::llround(std::ceil(seconds * 1000)));
          },
          "Give up on a spec after this long (default: never)")
      ->type_name("SECONDS")
      ->check(positiveAmount("seconds"));
  command
      .add_option_function<double>(
          "--memory",
          [&limits](double megabytes) {
            limits.memory = static_cast<std::size_t>(megabytes * 1024 * 1024);
          },
          "Give up on a spec whose tables need more memory (default: 4096)")
      ->type_name("MB")
      ->check(positiveAmount("megabytes"));
}

}  // namespace gradus::cli
