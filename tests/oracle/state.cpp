#include "gradus/oracle/state.hpp"

#include <algorithm>

namespace gradus::oracle {
namespace {

constexpr std::size_t kDecimals = 20;

Ticks scaled(Ticks digits, std::size_t decimals) {
  for (; decimals < kDecimals; ++decimals) digits *= 10;
  return digits;
}

}  // namespace

Ticks ticksOf(const ir::Decimal& decimal) { return scaled(decimal.digits, decimal.scale); }

Ticks ticksOf(const ir::Value& value) { return scaled(value.number, value.scale); }

std::optional<Ticks> parseTicks(std::string text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  text.erase(point, 1);
  const std::size_t decimals = text.size() - point;
  if (point == 0 || point > 18 || decimals > kDecimals) return std::nullopt;
  Ticks digits = 0;
  for (const char c : text) {
    if (c < '0' || c > '9') return std::nullopt;
    digits = digits * 10 + (c - '0');
  }
  return scaled(digits, decimals);
}

std::string describeState(const std::vector<std::string>& active,
                          const std::map<std::string, std::string>& values) {
  std::string text;
  for (const std::string& path : active) text.append(text.empty() ? "" : ", ").append(path);
  if (!values.empty()) text += " |";
  for (const auto& [name, value] : values) text.append(" ").append(name).append("=").append(value);
  return text;
}

std::string describeMove(const std::vector<std::pair<std::string, ir::TransitionId>>& firings,
                         const std::string& input, const std::vector<std::string>& outputs) {
  std::string text;
  for (const auto& [scope, id] : firings) {
    text.append(text.empty() ? "" : " + ").append(scope).append("#").append(std::to_string(id));
  }
  if (!input.empty()) text += " on " + input;
  for (const std::string& output : outputs) text.append(" emit ").append(output);
  return text;
}

std::string describe(const State& state) {
  std::vector<std::string> active;
  active.reserve(state.active.size());
  for (const Place node : state.active) active.push_back(node->path);
  std::map<std::string, std::string> values;
  for (const auto& [name, contents] : state.values) values[name] = contents.text;
  return describeState(active, values);
}

std::string describe(const Move& move) {
  std::vector<std::pair<std::string, ir::TransitionId>> firings;
  firings.reserve(move.firings.size());
  for (const Firing& firing : move.firings) firings.emplace_back(firing.scope->path, firing.id);
  return describeMove(firings, move.input, move.outputs);
}

}  // namespace gradus::oracle
