// The model's names as a log spells them, and which of its outputs the log shows.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "gradus/semantics/program.hpp"
#include "log.hpp"

namespace gradus::replay {

/// An input or an output.
struct Signal {
  checker::EventId event = ir::kNone;
  bool isOutput = false;

  // NOLINTNEXTLINE(modernize-use-nullptr): it misreads a defaulted comparison.
  friend auto operator<=>(const Signal&, const Signal&) = default;
};

/// Lets a table with string keys be searched with a view.
struct TextHash {
  using is_transparent = void;
  std::size_t operator()(std::string_view text) const {
    return std::hash<std::string_view>()(text);
  }
};
template <class Value>
using TextMap = boost::unordered_flat_map<std::string, Value, TextHash, std::equal_to<>>;

class Alphabet {
 public:
  /// With `allOutputs`, every output counts as shown.
  Alphabet(const checker::Program& program, bool allOutputs);

  [[nodiscard]] bool hasEvent(std::string_view name) { return eventNamed(name) != ir::kNone; }
  /// It has no event if the entry is no event, or names none of the model's.
  [[nodiscard]] Signal signalOf(const Entry& entry);
  /// Whether the model has both an input and an output of its name.
  [[nodiscard]] bool isBoth(checker::EventId event);
  /// "input ack"
  [[nodiscard]] std::string describe(const Signal& signal) const;

  /// Records the outputs among a record's entries as shown. False if all were known to be.
  bool show(const Record& record);
  /// An output with an index is shown if it is with any index.
  [[nodiscard]] bool isShown(checker::EventId event);
  [[nodiscard]] bool showsAll() const { return hidden_ == 0; }
  [[nodiscard]] Names hiddenOutputs() const;

  [[nodiscard]] bool hasRegions() const { return program_.hasRegions(); }
  [[nodiscard]] bool hasVariables() const { return program_.hasVariables(); }
  /// Whether a name such as `Try.fork[0]` ends in that of a variable or a channel.
  [[nodiscard]] bool hasVariable(std::string_view name) const;

 private:
  /// The events of one name, whatever their index.
  struct Family {
    bool isInput = false;
    bool isOutput = false;
    bool isHidden = false;
  };

  checker::EventId eventNamed(std::string_view name);
  Family& familyOf(checker::EventId event);

  const checker::Program& program_;
  std::vector<Family> families_;  ///< One for each of the model's events.
  TextMap<ir::EventId> familiesByName_;
  boost::unordered_flat_map<checker::EventId, ir::EventId> familiesByEvent_;
  TextMap<checker::EventId> events_;  ///< The spellings met so far.
  const std::pair<const std::string, checker::EventId>* last_ = nullptr;  ///< Of those.
  std::size_t eventBytes_ = 0;
  std::size_t hidden_ = 0;
};

}  // namespace gradus::replay
