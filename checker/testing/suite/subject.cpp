#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "formats.hpp"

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

std::string mainFileName(const ir::Model& model) {
  const std::string& path = model.files[0]->path();
  return path.substr(path.find_last_of('/') + 1);
}

}  // namespace

std::string stemOf(const ir::Model& model) {
  const std::string name = mainFileName(model);
  return identifierFrom(name.substr(0, name.find_last_of('.')), "model");
}

Subject::Subject(const Suite& suite, const RenderOptions& options)
    : suite_(suite),
      options_(options),
      budget_(options.limits),
      fileName_(mainFileName(model())),
      stem_(stemOf(model())) {
  std::set<std::string> taken;
  std::map<std::string, std::size_t> copies;
  for (const Test& test : suite.tests) {
    const std::string base = identifierFrom(test.name, "test");
    std::string name = base;
    while (!taken.insert(inLowerCase(name)).second) {
      name = fmt::format("{}_{}", base, ++copies[base] + 1);
    }
    identifiers_.push_back(std::move(name));
  }
}

bool Subject::accept(const Test& test, std::size_t bytes) {
  // The text is copied once on its way into the file.
  budget_.hold(2 * bytes);
  if (!budget_.spend(bytes / 16)) return false;
  ++outcome_.tests;
  outcome_.steps += test.steps.size() - 1;
  return true;
}

std::optional<PacedWalk> Subject::pacedWalkOf(const Test& test) {
  if (test.isPreempted || !budget_.spend(test.steps.size())) return std::nullopt;
  PacedWalk walk = pacerOf(test).walkOf(test, budget_);
  if (walk.places.size() < test.steps.size()) outcome_.unfinishable.push_back(test.name);
  return walk;
}

std::optional<std::vector<Call>> Subject::scriptFor(const Test& test) {
  if (test.isPreempted || !budget_.spend(test.steps.size())) return std::nullopt;
  std::vector<Call> script = scriptOf(pacerOf(test), test, budget_);
  if (budget_.exhausted()) return std::nullopt;
  if (test.hits.empty()) {
    if (!canPass(script)) outcome_.unfinishable.push_back(test.name);
    return script;
  }
  if (!canPass(script)) endBeforeDeadEnds(script);
  for (const Hit& hit : test.hits) goalsTried_.insert(hit.goal);
  bool meetsAny = false;
  for (Call& call : script) {
    for (std::vector<std::uint32_t>& goals : call.goals) {
      for (std::uint32_t& goal : goals) {
        goal = goalNumbers_.try_emplace(goal, goalNumbers_.size()).first->second;
        meetsAny = true;
      }
    }
  }
  return meetsAny ? std::optional(std::move(script)) : std::nullopt;
}

std::vector<std::uint32_t> Subject::goalsNeeding(Observer observer) const {
  std::vector<std::uint32_t> goals;
  for (const Test& test : suite_.tests) {
    for (const Hit& hit : test.hits) {
      if (hit.needs != observer) continue;
      const auto number = goalNumbers_.find(hit.goal);
      if (number != goalNumbers_.end()) goals.push_back(number->second);
    }
  }
  return goals;
}

Rendering Subject::outcome() const {
  Rendering outcome = outcome_;
  outcome.goalsLost = goalsTried_.size() - goalNumbers_.size();
  outcome.exhaustion = budget_.exhaustion();
  return outcome;
}

std::vector<checker::EventId> outputsAt(const checker::System& system,
                                        const std::vector<checker::Step>& steps, std::size_t step) {
  return step == 0 ? system.initialOutputs() : moveOf(steps[step]).outputs;
}

const checker::Move& moveOf(const checker::Step& step) {
  static const checker::Move kSilent;
  return step.move ? *step.move : kSilent;
}

std::vector<checker::Time> timesOf(const std::vector<checker::Step>& steps) {
  std::vector<checker::Time> times;
  checker::Time now;
  for (const checker::Step& step : steps) {
    now = step.time.value_or(now);
    times.push_back(now);
  }
  return times;
}

}  // namespace gradus::suite
