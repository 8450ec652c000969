// The columns of a table and the keys of JSON Lines: which are read, and what their cells say.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "log.hpp"

namespace gradus::replay {

/// The unit in a heading such as `time_ms`, `Time (s)` or `timestampMillis`.
std::optional<TimeUnit> unitOfHeading(std::string_view name);

class Columns {
 public:
  Columns(Names names, const Reading& reading);

  [[nodiscard]] std::size_t size() const { return names_.size(); }
  [[nodiscard]] bool areNamed(std::span<const std::string_view> names) const {
    return std::equal(names.begin(), names.end(), names_.begin(), names_.end());
  }
  [[nodiscard]] std::optional<std::size_t> time() const { return find(Role::Time); }
  [[nodiscard]] std::optional<std::size_t> event() const { return find(Role::Event); }
  /// Whether some column says what happened, or what was so.
  [[nodiscard]] bool hasContent() const;
  /// The first name that an option gives, and that is not among these.
  [[nodiscard]] std::optional<std::string> missing(const ColumnNames& wanted) const;

  /// Tells the reading about these columns, and notes those that a user may think are read.
  void announce(Reading& reading) const;
  /// Fills a record whose line is set. A cell that is empty or missing says nothing.
  void read(std::span<const std::string_view> cells, Reading& reading, Record& record) const;

 private:
  /// In the order in which a record's cells are read.
  enum class Role : std::uint8_t { Time, Session, Event, Outputs, State, Active, Values, Variable };
  struct Column {
    Role role;
    std::size_t index;
  };

  [[nodiscard]] std::optional<std::size_t> find(Role role) const;
  [[nodiscard]] bool isRead(std::size_t index) const;

  Names names_;
  Names keys_;  ///< The names in lower case, with only their letters and digits.
  std::vector<Column> read_;
  std::optional<TimeUnit> unit_;
};

}  // namespace gradus::replay
