// It reads events, not a tree: a tree would round the times, and lose where each step stands.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "recording.hpp"

namespace gradus::replay {
namespace {

enum class JsonType : std::uint8_t { Null, Boolean, Number, String, Array, Object };

/// Reads a suite or one step. Keys that it does not know are passed over, and null is no value.
class JsonReader final : public nlohmann::json_sax<nlohmann::json> {
 public:
  enum class Place : std::uint8_t { Suite, Tests, Test, Steps, Step, NameList, Elsewhere };

  /// `start` is the offset of the text in its file.
  JsonReader(std::string_view text, std::uint32_t start, Place top)
      : stream_(std::string(text)), start_(start), top_(top) {}

  bool read() { return nlohmann::json::sax_parse(stream_, this); }

  bool hasVersion = false;
  Recording recording;
  SavedStep step;

  bool null() override { return accept(JsonType::Null); }
  bool boolean(bool /*value*/) override { return accept(JsonType::Boolean); }
  bool number_integer(number_integer_t value) override {
    return accept(JsonType::Number, std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return accept(JsonType::Number, std::to_string(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    return accept(JsonType::Number, text);
  }
  bool string(string_t& value) override { return accept(JsonType::String, value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(JsonType::Object); }
  bool start_array(std::size_t /*size*/) override { return open(JsonType::Array); }
  bool end_object() override { return close(); }
  bool end_array() override { return close(); }
  bool key(string_t& value) override {
    key_ = value;
    return true;
  }
  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    std::string_view reason = error.what();
    for (const std::string_view lead : {"] ", ": ", " - "}) {
      const std::size_t found = reason.substr(0, 80).find(lead);
      if (found != std::string_view::npos) reason.remove_prefix(found + lead.size());
    }
    fail("this is not valid JSON: " + excerptOf(reason));
    const std::size_t offset = std::min(position > 0 ? position - 1 : 0, stream_.view().size());
    recording.problem->offset = start_ + static_cast<std::uint32_t>(offset);
    return false;
  }

 private:
  /// The offset of the last character read.
  std::uint32_t here() {
    const std::streamoff read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    return start_ + static_cast<std::uint32_t>(std::max<std::streamoff>(read, 1) - 1);
  }

  bool fail(std::string message) {
    recording.problem = {Verdict::Invalid, here(), std::move(message)};
    return false;
  }

  bool expect(bool isRight, std::string_view what) {
    return isRight || fail(fmt::format("\"{}\" must be {}", key_, what));
  }

  bool open(JsonType type) {
    inner_ = Place::Elsewhere;
    if (!accept(type)) return false;
    places_.push_back(inner_);
    return true;
  }

  bool close() {
    const Place place = places_.back();
    places_.pop_back();
    if (place == Place::Step && !places_.empty()) {
      recording.tests.back().steps.push_back(std::move(step));
    }
    if (place != Place::Test) return true;
    const SavedTest& test = recording.tests.back();
    if (test.steps.empty()) return fail("a test must have \"steps\", the initial state at least");
    return test.loop.value_or(0) < test.steps.size() ||
           fail("\"loop\" must be the index of a step");
  }

  bool accept(JsonType type, const std::string& text = {}) {
    if (places_.empty()) {
      inner_ = top_;
      step.offset = start_;
      return type == JsonType::Object || fail("expected a JSON object");
    }
    switch (places_.back()) {
      case Place::Suite:
        return type == JsonType::Null || acceptInSuite(type, text);
      case Place::Tests:
        inner_ = Place::Test;
        recording.tests.push_back({here(), std::to_string(recording.tests.size() + 1)});
        return type == JsonType::Object || fail("a test must be an object");
      case Place::Test:
        return type == JsonType::Null || acceptInTest(type, text);
      case Place::Steps:
        inner_ = Place::Step;
        step = {here()};
        return type == JsonType::Object || fail("a step must be an object");
      case Place::Step:
        return type == JsonType::Null || acceptInStep(type, text);
      case Place::NameList:
        names_->push_back(text);
        return expect(type == JsonType::String, "a list of names");
      case Place::Elsewhere:
        break;
    }
    return true;
  }

  bool acceptInSuite(JsonType type, const std::string& text) {
    if (key_ == "version") {
      hasVersion = true;
      if (!expect(type == JsonType::Number, "a number")) return false;
      return checker::Time::parse(text) == checker::Time(1, 0) ||
             fail(fmt::format("this suite has format version {}, and this gradus "
                              "reads only version 1",
                              excerptOf(text)));
    }
    if (key_ != "tests") return true;
    recording.isSuite = true;
    inner_ = Place::Tests;
    return expect(type == JsonType::Array, "a list");
  }

  bool acceptInTest(JsonType type, const std::string& text) {
    SavedTest& test = recording.tests.back();
    if (key_ == "name" || key_ == "root") {
      (key_ == "name" ? test.name : test.root.emplace()) = text;
      return expect(type == JsonType::String, "a string");
    }
    if (key_ == "loop") {
      const std::optional<checker::Time> number = checker::Time::parse(text);
      test.loop = number ? number->scaled(0) : std::nullopt;
      return expect(type == JsonType::Number && test.loop, "the index of a step");
    }
    if (key_ != "steps") return true;
    inner_ = Place::Steps;
    return expect(type == JsonType::Array, "a list");
  }

  bool acceptInStep(JsonType type, const std::string& text) {
    if (key_ == "event") {
      step.event = text;
      return expect(type == JsonType::String, "a name or null");
    }
    if (key_ == "time") {
      step.time = checker::Time::parse(text);
      return expect(type == JsonType::Number || type == JsonType::String, "a number") &&
             (step.time || fail(describeBadTime(text)));
    }
    if (key_ != "state" && key_ != "outputs") return true;
    names_ = &(key_ == "state" ? step.state : step.outputs).emplace();
    inner_ = Place::NameList;
    return expect(type == JsonType::Array, "a list of names");
  }

  std::istringstream stream_;
  std::uint32_t start_;
  Place top_;
  std::vector<Place> places_;
  Place inner_ = Place::Elsewhere;  ///< What the array or object that is being opened holds.
  std::string key_;
  Names* names_ = nullptr;
};

void appendEntries(std::vector<LogEntry>& log, const SavedStep& step) {
  if (step.event) log.push_back({step.offset, LogEntry::Kind::Event, *step.time, {*step.event}});
  for (const std::string& output : step.outputs.value_or(Names())) {
    log.push_back({step.offset, LogEntry::Kind::Output, *step.time, {output}});
  }
  if (step.state) log.push_back({step.offset, LogEntry::Kind::State, *step.time, *step.state});
}

/// Nothing unless the first line is an object with a time.
std::optional<Recording> readJsonLines(const ir::SourceFile& file) {
  std::optional<Recording> recording;
  for (std::uint32_t number = 0; number < file.lineCount(); ++number) {
    const std::string_view text = file.lineText(number);
    if (text.find_first_not_of(" \t") == std::string_view::npos) continue;
    JsonReader reader(text, file.lineStart(number), JsonReader::Place::Step);
    const SavedStep& step = reader.step;
    if (!reader.read()) return recording ? std::optional(reader.recording) : std::nullopt;
    if (!recording && !step.time) return std::nullopt;
    if (!recording) recording.emplace();
    if (!step.time || (!step.event && !step.outputs && !step.state)) {
      recording->problem = {Verdict::Invalid, step.offset,
                            R"(a line needs a "time", and an "event", "outputs" or a "state")"};
      break;
    }
    appendEntries(recording->log, step);
  }
  return recording;
}

}  // namespace

Recording readJson(const ir::SourceFile& file) {
  if (std::optional<Recording> log = readJsonLines(file)) return std::move(*log);
  JsonReader reader(file.text(), 0, JsonReader::Place::Suite);
  if (reader.read() && !(reader.recording.isSuite && reader.hasVersion)) {
    reader.recording.problem = {
        Verdict::Invalid, 0,
        fmt::format("this is not a suite from 'gradus testgen --format json': it has no \"{}\"",
                    reader.recording.isSuite ? "version" : "tests")};
  }
  return std::move(reader.recording);
}

}  // namespace gradus::replay
