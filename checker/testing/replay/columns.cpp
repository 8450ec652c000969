#include "columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/predicate.hpp>
#include <initializer_list>
#include <iterator>
#include <nlohmann/json.hpp>
#include <tuple>
#include <utility>

#include "alphabet.hpp"
#include "dates.hpp"
#include "gradus/ir/characters.hpp"
#include "values.hpp"

namespace gradus::replay {
namespace {

using Spellings = std::initializer_list<std::string_view>;

/// In order of preference.
constexpr std::array<std::string_view, 5> kTimeKeys{"time", "timestamp", "ts", "datetime", "date"};

std::string keyOf(std::string_view name) {
  std::string key;
  for (const char c : name) {
    if (c >= 'A' && c <= 'Z') {
      key += static_cast<char>(c - 'A' + 'a');
    } else if (std::string_view(" \t\"_-.@()[]/").find(c) == std::string_view::npos) {
      key += c;
    }
  }
  return key;
}

bool isAmong(std::string_view key, Spellings spellings) {
  return std::find(spellings.begin(), spellings.end(), key) != spellings.end();
}

/// A cell that holds a JSON list or object. Discarded for any other.
nlohmann::json structureIn(std::string_view cell) {
  if (cell[0] != '[' && cell[0] != '{') return nlohmann::json::value_t::discarded;
  return nlohmann::json::parse(cell, nullptr, false);
}

std::optional<Names> namesIn(const nlohmann::json& list) {
  if (!list.is_array()) return std::nullopt;
  Names names;
  for (const nlohmann::json& item : list) {
    if (!item.is_string()) return std::nullopt;
    names.push_back(item.get<std::string>());
  }
  return names;
}

/// Adds what one cell says to a record.
class CellReader {
 public:
  CellReader(const std::string& column, std::string_view cell, Alphabet& alphabet, Record& record)
      : column_(column), cell_(cell), alphabet_(alphabet), record_(record) {}

  void event() {
    if (!alphabet_.hasEvent(cell_)) {
      if (!structureIn(cell_).is_discarded()) refuse("a name", "event");
      if (std::optional<Entry> entry = readEntry(cell_)) {
        record_.entries.push_back(std::move(*entry));
        return;
      }
    }
    add(Entry::Kind::Event, cell_);
  }

  void outputs() {
    if (alphabet_.hasEvent(cell_)) return add(Entry::Kind::Output, cell_);
    if (const nlohmann::json list = structureIn(cell_); !list.is_discarded()) {
      const std::optional<Names> names = namesIn(list);
      if (!names) refuse("a list of names", "outputs");
      for (const std::string& name : *names) add(Entry::Kind::Output, name);
      return;
    }
    const bool hasPunctuation = cell_.find_first_of(",;|") != std::string_view::npos;
    for (std::string_view rest = cell_; !rest.empty();) {
      const std::size_t end =
          std::min(rest.find_first_of(hasPunctuation ? ",;|" : " "), rest.size());
      const std::string_view name = ir::trimmed(rest.substr(0, end), " !");
      if (!name.empty()) add(Entry::Kind::Output, name);
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
  }

  void state() {
    const nlohmann::json list = structureIn(cell_);
    if (list.is_discarded()) return add(Entry::Kind::State, cell_);
    if (!list.empty()) addPath(list);
  }

  void active() {
    const nlohmann::json list = structureIn(cell_);
    if (list.is_discarded()) return add(Entry::Kind::State, cell_);
    for (const nlohmann::json& path : list) addPath(path);
  }

  void values() {
    const nlohmann::json object = structureIn(cell_);
    if (!object.is_object()) refuse(R"(an object such as {"tries": 1})", "values");
    for (const auto& item : object.items()) {
      if (!item.value().is_null()) addValue(item.key(), item.value());
    }
  }

  void variable(std::string_view name) {
    const nlohmann::json list = structureIn(cell_);
    if (!list.is_discarded()) return addValue(name, list);
    record_.entries.push_back({Entry::Kind::Value, std::string(name), std::string(cell_)});
  }

 private:
  void add(Entry::Kind kind, std::string_view name) {
    Entry& entry = record_.entries.emplace_back();
    entry.kind = kind;
    entry.name = name;
  }

  void addPath(const nlohmann::json& path) {
    if (path.is_string()) return add(Entry::Kind::State, path.get_ref<const std::string&>());
    const std::optional<Names> names = namesIn(path);
    if (!names) refuse("a list of names, or a name with dots", "state");
    add(Entry::Kind::State, printPath(*names));
  }

  void addValue(std::string_view name, const nlohmann::json& value) {
    const auto textOf = [this](const nlohmann::json& item) {
      if (item.is_structured()) refuse("made of numbers, names and truth values", "values");
      return item.is_string() ? item.get<std::string>() : item.dump();
    };
    Names items;
    if (value.is_array())
      std::transform(value.begin(), value.end(), std::back_inserter(items), textOf);
    record_.entries.push_back({Entry::Kind::Value, std::string(name),
                               value.is_array() ? listText(items) : textOf(value)});
  }

  [[noreturn]] void refuse(std::string_view what, std::string_view option) const {
    throw BadFile(
        record_.line, fmt::format("\"{}\" must be {}", excerptOf(column_), what),
        {fmt::format("if it means something else, --{}-column '' leaves it out", option)});
  }

  const std::string& column_;
  std::string_view cell_;
  Alphabet& alphabet_;
  Record& record_;
};

}  // namespace

std::optional<TimeUnit> unitOfHeading(std::string_view name) {
  const std::string key = keyOf(name);
  for (const std::string_view stem : kTimeKeys) {
    if (!key.starts_with(stem) || boost::iequals(ir::trimmed(name, " \""), "times")) continue;
    std::string_view rest = std::string_view(key).substr(stem.size());
    if (rest.starts_with("in")) rest.remove_prefix(2);
    if (const std::optional<TimeUnit> unit = unitNamed(rest)) return unit;
  }
  // Of another name, only a last word that stands apart.
  name = ir::trimmed(name, " \")]");
  const std::size_t start = name.find_last_of(" _([");
  return start == std::string_view::npos ? std::nullopt : unitNamed(name.substr(start + 1));
}

Columns::Columns(Names names, const Reading& reading) : names_(std::move(names)) {
  std::transform(names_.begin(), names_.end(), std::back_inserter(keys_), keyOf);
  const auto takeIf = [this](Role role, const auto& fits) {
    for (std::size_t i = 0; i < names_.size() && !find(role); ++i) {
      if (!isRead(i) && fits(i)) read_.push_back({role, i});
    }
  };
  const auto takeNamed = [&](Role role, std::string_view name) {
    takeIf(role, [&](std::size_t i) { return names_[i] == name; });
    takeIf(role, [&, key = keyOf(name)](std::size_t i) { return !key.empty() && keys_[i] == key; });
  };
  const ColumnNames& wanted = reading.options.columns;
  const std::array roles{
      std::tuple(Role::Time, &wanted.time, "time"),
      std::tuple(Role::Event, &wanted.event, "event"),
      std::tuple(Role::Outputs, &wanted.outputs, "outputs"),
      std::tuple(Role::State, &wanted.state, "state"),
      std::tuple(Role::Values, &wanted.values, "values"),
      std::tuple(Role::Session, &wanted.session, "session"),
  };
  for (const auto& [role, name, usual] : roles) {
    if (name->has_value() && !(*name)->empty()) takeNamed(role, **name);
  }
  for (const auto& [role, name, usual] : roles) {
    if (!name->has_value() && (role != Role::Values || reading.alphabet.hasVariables())) {
      takeNamed(role, usual);
    }
  }
  if (!wanted.state && reading.alphabet.hasRegions()) takeNamed(Role::Active, "active");
  for (const std::string_view stem : kTimeKeys) {
    if (wanted.time) break;
    takeNamed(Role::Time, stem);
    takeIf(Role::Time, [&](std::size_t i) {
      return keys_[i].starts_with(stem) && unitOfHeading(keys_[i]).has_value();
    });
  }
  if (!wanted.session) {
    takeIf(Role::Session, [this](std::size_t i) {
      return keys_[i].starts_with("session") ||
             isAmong(keys_[i], {"run", "runid", "connection", "conn", "connid", "connectionid",
                                "traceid", "requestid", "correlationid", "caseid", "instance"});
    });
  }
  for (std::size_t i = 0; i < names_.size() && wanted.values != ""; ++i) {
    if (reading.alphabet.hasVariable(names_[i]) && !isRead(i)) read_.push_back({Role::Variable, i});
  }
  std::stable_sort(read_.begin(), read_.end(),
                   [](const Column& a, const Column& b) { return a.role < b.role; });
  if (const auto index = time()) unit_ = unitOfHeading(names_[*index]);
}

std::optional<std::size_t> Columns::find(Role role) const {
  for (const Column& column : read_) {
    if (column.role == role) return column.index;
  }
  return std::nullopt;
}

bool Columns::isRead(std::size_t index) const {
  return std::any_of(read_.begin(), read_.end(),
                     [index](const Column& column) { return column.index == index; });
}

bool Columns::hasContent() const { return !read_.empty() && read_.back().role >= Role::Event; }

std::optional<std::string> Columns::missing(const ColumnNames& wanted) const {
  for (const auto& [role, name] :
       {std::pair(Role::Time, &wanted.time), std::pair(Role::Event, &wanted.event),
        std::pair(Role::Outputs, &wanted.outputs), std::pair(Role::State, &wanted.state),
        std::pair(Role::Values, &wanted.values), std::pair(Role::Session, &wanted.session)}) {
    if (name->has_value() && !(*name)->empty() && !find(role)) return **name;
  }
  return std::nullopt;
}

void Columns::announce(Reading& reading) const {
  if (const auto index = find(Role::Session)) reading.sessionColumn = names_[*index];
  reading.hasStateColumn = reading.hasStateColumn || find(Role::State);
  const ColumnNames& wanted = reading.options.columns;
  for (std::size_t i = 0; i < names_.size() && reading.notes.size() < kMostListed; ++i) {
    const std::string& key = keys_[i];
    std::string_view option;
    if (!wanted.time && isAmong(key, {"time", "timestamp"})) option = "time";
    if (!wanted.event &&
        (key == "event" ||
         (!event() && isAmong(key, {"events", "input", "action", "eventname", "eventtype"})))) {
      option = "event";
    }
    if (!wanted.outputs && isAmong(key, {"outputs", "output"})) option = "outputs";
    if (!wanted.state && isAmong(key, {"state", "states"})) option = "state";
    if (!wanted.values && key == "values") option = "values";
    if (option.empty() || isRead(i)) continue;
    std::string note =
        fmt::format("the column '{}' was not read; --{}-column names the one to read",
                    excerptOf(names_[i]), option);
    if (std::find(reading.notes.begin(), reading.notes.end(), note) == reading.notes.end()) {
      reading.notes.push_back(std::move(note));
    }
  }
}

void Columns::read(std::span<const std::string_view> cells, Reading& reading,
                   Record& record) const {
  record.entries.clear();
  record.session.clear();
  record.unit = unit_;
  for (const auto& [role, index] : read_) {
    const std::string_view cell = index < cells.size() ? cells[index] : "";
    if (cell.empty() && role != Role::Time) continue;
    CellReader reader(names_[index], cell, reading.alphabet, record);
    switch (role) {
      case Role::Time:
        record.time = readLogTime(cell, record.line);
        break;
      case Role::Session:
        record.session = cell;
        break;
      case Role::Event:
        reader.event();
        break;
      case Role::Outputs:
        reader.outputs();
        break;
      case Role::State:
        reader.state();
        break;
      case Role::Active:
        reader.active();
        break;
      case Role::Values:
        reader.values();
        break;
      case Role::Variable:
        reader.variable(names_[index]);
        break;
    }
  }
}

}  // namespace gradus::replay
