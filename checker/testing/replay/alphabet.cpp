#include "alphabet.hpp"

#include <algorithm>
#include <charconv>

#include "gradus/ir/characters.hpp"
#include "values.hpp"

namespace gradus::replay {
namespace {

/// The inverse of suite::devsWord.
std::string withoutPercentEscapes(std::string_view word) {
  if (word == "%") return {};
  std::string name;
  for (std::size_t i = 0; i < word.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = word.data() + i + 1;
    const bool isEscape = word[i] == '%' && i + 2 < word.size() &&
                          std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    name += isEscape ? static_cast<char>(byte) : word[i];
    if (isEscape) i += 2;
  }
  return name;
}

}  // namespace

Alphabet::Alphabet(const checker::Program& program, bool allOutputs)
    : program_(program), families_(program.model().events.size()) {
  const ir::Model& model = program.model();
  for (ir::EventId id = 0; id < model.events.size(); ++id) familiesByName_[model.events[id]] = id;
  const auto addOutputs = [&](const ir::Effects& effects) {
    for (const ir::EventId event : effects.emits) {
      if (!families_[event].isOutput && !allOutputs) ++hidden_;
      families_[event].isOutput = true;
      families_[event].isHidden = !allOutputs;
    }
  };
  for (const ir::Machine& machine : model.machines) {
    for (const ir::Action& action : machine.actions) addOutputs(action);
    for (const ir::Transition& transition : machine.transitions) {
      if (transition.event != ir::kNone) families_[transition.event].isInput = true;
      addOutputs(transition);
    }
  }
}

checker::EventId Alphabet::eventNamed(std::string_view name) {
  constexpr std::size_t kMostBytesKept = std::size_t{16} << 20U;
  if (last_ != nullptr && last_->first == name) return last_->second;
  if (const auto found = events_.find(name); found != events_.end()) {
    last_ = &*found;
    return found->second;
  }
  checker::EventId event = program_.findEvent(name);
  if (event == ir::kNone && name.find('%') != std::string_view::npos) {
    event = program_.findEvent(withoutPercentEscapes(name));
  }
  if ((eventBytes_ += name.size() + 2 * sizeof(std::string)) > kMostBytesKept) {
    events_.clear();
    eventBytes_ = 0;
  }
  last_ = &*events_.emplace(std::string(name), event).first;
  return event;
}

Alphabet::Family& Alphabet::familyOf(checker::EventId event) {
  const auto [known, isNew] = familiesByEvent_.try_emplace(event);
  if (isNew) {
    std::string_view name = program_.nameOf(event);
    while (!familiesByName_.contains(name) && name.find('[') != std::string_view::npos) {
      name = name.substr(0, name.rfind('['));
    }
    known->second = familiesByName_.at(std::string(name));
  }
  return families_[known->second];
}

Signal Alphabet::signalOf(const Entry& entry) {
  if (entry.kind > Entry::Kind::Output) return {};
  const checker::EventId event = eventNamed(entry.name);
  if (event == ir::kNone) return {};
  return {event, entry.kind == Entry::Kind::Event ? !familyOf(event).isInput
                                                  : entry.kind == Entry::Kind::Output};
}

bool Alphabet::isBoth(checker::EventId event) {
  return familyOf(event).isInput && familyOf(event).isOutput;
}

std::string Alphabet::describe(const Signal& signal) const {
  return (signal.isOutput ? "output " : "input ") + excerptOf(program_.print(signal.event));
}

bool Alphabet::show(const Record& record) {
  const std::size_t before = hidden_;
  for (std::size_t i = 0; i < record.entries.size() && hidden_ > 0; ++i) {
    const Signal signal = signalOf(record.entries[i]);
    if (!signal.isOutput || isShown(signal.event)) continue;
    familyOf(signal.event).isHidden = false;
    --hidden_;
  }
  return hidden_ < before;
}

bool Alphabet::isShown(checker::EventId event) { return !familyOf(event).isHidden; }

Names Alphabet::hiddenOutputs() const {
  Names names;
  for (ir::EventId id = 0; id < families_.size(); ++id) {
    if (families_[id].isHidden) names.push_back(program_.model().events[id]);
  }
  std::sort(names.begin(), names.end());
  return names;
}

bool Alphabet::hasVariable(std::string_view name) const {
  const std::string_view last = withoutPath(name);
  const std::vector<ir::Variable>& variables = program_.model().variables;
  return std::any_of(variables.begin(), variables.end(), [&](const ir::Variable& variable) {
    return ir::sameName(variable.name,
                        variable.length == ir::kNone ? last : last.substr(0, last.rfind('['))) ||
           ir::sameName(variable.name, name);
  });
}

}  // namespace gradus::replay
