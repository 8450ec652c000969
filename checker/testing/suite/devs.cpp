// `TIME VALUE` lines, as the IEStream of the Cadmium simulator reads them.
#include "gradus/testing/devs.hpp"

#include <fmt/format.h>

#include <charconv>

#include "formats.hpp"

namespace gradus::suite {
namespace {

/// IEStream keeps its clock by adding up differences of doubles, and drops an event that is earlier
/// than that clock. Rounding can carry the clock just past a time that a second event shares.
class StreamClock {
 public:
  /// The time as it is, or the least later one that IEStream accepts.
  std::string spell(const checker::Time& time) {
    std::string text = time.str();
    double value = 0;
    std::from_chars(text.data(), text.data() + text.size(), value);
    if (value < clock_) return fmt::format("{}", clock_);
    clock_ += value - clock_;
    return text;
  }

 private:
  double clock_ = 0;
};

}  // namespace

std::string devsWord(std::string_view name) {
  constexpr std::string_view kPunctuation = "%\",;#@?!\x7F";
  std::string word;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte <= ' ' || kPunctuation.find(c) != std::string_view::npos) {
      word += fmt::format("%{:02X}", byte);
    } else {
      word += c;
    }
  }
  return word.empty() ? "%" : word;
}

std::string writeDevsInputs(const Subject& subject, const Test& test, const PacedWalk& walk) {
  const std::vector<checker::Time> times = timesOf(walk.steps);
  StreamClock clock;
  std::string out;
  const auto send = [&](const checker::Time& time, checker::EventId input) {
    if (input == ir::kNone) return;
    out += clock.spell(time) + ' ' + devsWord(subject.program().nameOf(input)) + '\n';
  };
  auto probe = test.probes.begin();
  for (std::size_t i = 0; i < walk.steps.size(); ++i) {
    send(times[i], moveOf(walk.steps[i]).input);
    for (; probe != test.probes.end() && probe->after == i; ++probe)
      send(probe->time, probe->input);
  }
  return out;
}

std::string writeDevsOutputs(const Subject& subject, const Test& test, const PacedWalk& walk) {
  const std::vector<checker::Time> times = timesOf(walk.steps);
  const checker::System system = subject.systemOf(test);
  std::string out;
  for (std::size_t i = 0; i < walk.steps.size(); ++i) {
    for (const checker::EventId event : outputsAt(system, walk.steps, i)) {
      out += times[i].str() + ' ' + devsWord(subject.program().nameOf(event)) + '\n';
    }
  }
  return out;
}

}  // namespace gradus::suite
