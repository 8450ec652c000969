#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "formats.hpp"
#include "gradus/output/escape.hpp"

namespace gradus::suite {
namespace {

constexpr std::size_t kLongestIdentifier = 80;

/// The runs of ASCII letters and digits, joined by `_`.
std::string identifierFrom(std::string_view text, std::string_view fallback) {
  std::string name;
  for (const char c : text) {
    if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9')) {
      name += c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  name.resize(std::min(name.size(), kLongestIdentifier));
  if (name.ends_with('_')) name.pop_back();
  if (name.empty()) return std::string(fallback);
  // GoogleTest would pass over a name that starts with DISABLED_.
  const bool needsPrefix = name[0] <= '9' || name.starts_with("DISABLED");
  return needsPrefix ? fmt::format("{}_{}", fallback, name) : name;
}

std::string inLowerCase(std::string name) {
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return name;
}

}  // namespace

Subject::Subject(const ir::Model& model, const Suite& suite) : model_(&model), suite_(&suite) {
  const std::string& path = model.files[0]->path();
  fileName_ = path.substr(path.find_last_of('/') + 1);
  stem_ = identifierFrom(fileName_.substr(0, fileName_.find_last_of('.')), "model");
  std::set<std::string> taken;
  std::map<std::string, std::size_t> copies;
  for (const Test& test : suite.tests) {
    steppers_.try_emplace(test.root, model, test.root);
    const std::string base = identifierFrom(test.name, "test");
    std::string name = base;
    while (!taken.insert(inLowerCase(name)).second) {
      name = fmt::format("{}_{}", base, ++copies[base] + 1);
    }
    identifiers_.push_back(std::move(name));
  }
}

const ir::Transition& Subject::transitionOf(const checker::Step& step) const {
  static const ir::Transition kSilent;
  return step.via ? model_->machines[step.via->machine].transitions[step.via->transition] : kSilent;
}

void Subject::appendJsonEvents(std::string& out, const std::vector<ir::EventId>& events) const {
  out += '[';
  for (const ir::EventId event : events) {
    if (out.back() != '[') out += ',';
    report::appendJsonString(out, model_->events[event]);
  }
  out += ']';
}

std::vector<checker::Time> timesOf(const std::vector<checker::Step>& steps) {
  std::vector<checker::Time> times;
  checker::Time now;
  for (const checker::Step& step : steps) {
    now = checker::Time::parse(step.time).value_or(now);
    times.push_back(now);
  }
  return times;
}

}  // namespace gradus::suite
