// Names and outcomes as literals of C++ and of Python.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "script.hpp"

namespace gradus::suite {

/// A string literal that means the same in C++ and in Python, and hides nothing from a reader.
std::string codeString(std::string_view text);

/// `0-3 7`, from numbers in any order.
std::string rangesOf(std::vector<std::uint32_t> numbers);

/// A string of ranges for each expected outcome, with commas between; empty if none meets a goal.
std::string goalLiterals(const Call& call);

/// `3`, `true`, `syn` or `[syn, ack]`, without quotes.
std::string textOf(const ir::Model& model, const checker::Binding& binding);

/// Writes outcomes in one language. The outer boxes of deep states go into a table, in which each
/// names the one around it, so that a state's text does not grow with its depth.
class OutcomeWriter {
 public:
  struct Box {
    std::int64_t outer = -1;
    std::string name;
  };

  /// The parts of a state. Names are literals already.
  struct Parts {
    std::int64_t box = -1;  ///< In the table, if `state` lacks the outer boxes.
    std::vector<std::string> state;
    std::vector<std::vector<std::string>> active;  ///< Only if several nodes are active.
    std::vector<checker::Binding> values;
  };

  struct Language {
    char open;
    char close;
    std::string (*literal)(std::string_view);
    /// What stands before the outputs of an outcome, and what after them.
    std::pair<std::string, std::string> (*state)(const ir::Model&, const Parts&);
  };

  explicit OutcomeWriter(Language language) : language_(language) {}

  /// A list of outcomes, each a list of its state, its outputs and whatever else it has.
  std::string write(const checker::System& system, const std::vector<Outcome>& outcomes);
  [[nodiscard]] const std::vector<Box>& boxes() const { return boxes_; }
  /// The names of the values that have been written.
  [[nodiscard]] const std::set<std::string>& valueNames() const { return valueNames_; }

 private:
  Parts partsOf(const checker::System& system, const checker::State& state);

  Language language_;
  std::map<const Location*, std::pair<std::string, std::string>> texts_;
  std::vector<Box> boxes_;
  std::map<std::tuple<checker::InstanceId, std::int64_t, checker::VertexId>, std::int64_t> boxIds_;
  std::set<std::string> valueNames_;
};

}  // namespace gradus::suite
