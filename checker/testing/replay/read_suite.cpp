// It reads events, not a tree: a tree would round the times, and lose where each step stands.
#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "saved_suite.hpp"
#include "values.hpp"

namespace gradus::replay {
namespace {

enum class JsonType : std::uint8_t { Null, Boolean, Number, String, Array, Object };

/// Keys that it does not know are passed over, and null is no value.
class SuiteReader final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit SuiteReader(const ir::SourceFile& file) : file_(file), stream_(file.text()) {}

  std::vector<SavedTest> read() {
    nlohmann::json::sax_parse(stream_, this);
    if (hasTests_ && hasVersion_) return std::move(tests_);
    throw BadFile(
        1, fmt::format("this is not a suite from 'gradus testgen --format json': it has no \"{}\"",
                       hasTests_ ? "version" : "tests"));
  }

  bool null() override { return accept(JsonType::Null); }
  bool boolean(bool value) override { return accept(JsonType::Boolean, value ? "true" : "false"); }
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
    const std::size_t offset = std::min(position > 0 ? position - 1 : 0, stream_.view().size());
    failAt(static_cast<std::uint32_t>(offset), describeBadJson(error.what()));
  }

 private:
  enum class Place : std::uint8_t {
    Suite,
    Tests,
    Test,
    Steps,
    Step,
    NameList,
    Paths,
    Values,
    Channel,
    Elsewhere
  };

  /// The offset of the last character read.
  std::uint32_t here() {
    const std::streamoff read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    return static_cast<std::uint32_t>(std::max<std::streamoff>(read, 1) - 1);
  }

  [[noreturn]] void failAt(std::uint32_t offset, std::string message) const {
    BadFile bad(1, "");
    bad.finding = findingAt(file_, offset, Verdict::Invalid, std::move(message));
    throw BadFile(std::move(bad));
  }

  bool fail(std::string message) { failAt(here(), std::move(message)); }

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
    if (place == Place::Step) tests_.back().steps.push_back(std::move(step_));
    if (place == Place::Channel) step_.values.emplace_back(key_, listText(items_));
    if (place != Place::Test) return true;
    const SavedTest& test = tests_.back();
    if (test.steps.empty()) return fail("a test must have \"steps\", the initial state at least");
    return test.loop.value_or(0) < test.steps.size() ||
           fail("\"loop\" must be the index of a step");
  }

  bool accept(JsonType type, const std::string& text = {}) {
    if (places_.empty()) {
      inner_ = Place::Suite;
      return type == JsonType::Object ||
             fail("expected a JSON object: a suite is one, and a log has one a line, not a list");
    }
    switch (places_.back()) {
      case Place::Suite:
        return type == JsonType::Null || acceptInSuite(type, text);
      case Place::Tests:
        inner_ = Place::Test;
        tests_.push_back({here(), std::to_string(tests_.size() + 1)});
        return type == JsonType::Object || fail("a test must be an object");
      case Place::Test:
        return type == JsonType::Null || acceptInTest(type, text);
      case Place::Steps:
        inner_ = Place::Step;
        step_ = {here()};
        return type == JsonType::Object || fail("a step must be an object");
      case Place::Step:
        return type == JsonType::Null || acceptInStep(type, text);
      case Place::NameList:
        names_->push_back(text);
        return expect(type == JsonType::String, "a list of names");
      case Place::Paths:
        inner_ = Place::NameList;
        names_ = &step_.active->emplace_back();
        return expect(type == JsonType::Array, "a list of paths");
      case Place::Values:
        inner_ = Place::Channel;
        items_.clear();
        if (type > JsonType::Null && type < JsonType::Array) step_.values.emplace_back(key_, text);
        return expect(type != JsonType::Object, "a value, or a list of values");
      case Place::Channel:
        items_.push_back(text);
        return expect(type < JsonType::Array, "a list of values");
      case Place::Elsewhere:
        break;
    }
    return true;
  }

  bool acceptInSuite(JsonType type, const std::string& text) {
    if (key_ == "version") {
      hasVersion_ = true;
      if (!expect(type == JsonType::Number, "a number")) return false;
      return checker::Time::parse(text) == checker::Time(1, 0) ||
             fail(fmt::format("this suite has format version {}, and this gradus "
                              "reads only version 1",
                              excerptOf(text)));
    }
    if (key_ != "tests") return true;
    hasTests_ = true;
    inner_ = Place::Tests;
    return expect(type == JsonType::Array, "a list");
  }

  bool acceptInTest(JsonType type, const std::string& text) {
    SavedTest& test = tests_.back();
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
      step_.event = text;
      return expect(type == JsonType::String, "a name or null");
    }
    if (key_ == "time") {
      step_.time = checker::Time::parse(text);
      return expect(type == JsonType::Number || type == JsonType::String, "a number") &&
             (step_.time || fail(describeBadTime(text)));
    }
    if (key_ == "values") {
      inner_ = Place::Values;
      return expect(type == JsonType::Object, "an object");
    }
    if (key_ == "active") {
      step_.active.emplace();
      inner_ = Place::Paths;
      return expect(type == JsonType::Array, "a list of paths");
    }
    if (key_ != "state" && key_ != "outputs") return true;
    names_ = &(key_ == "state" ? step_.state : step_.outputs).emplace();
    inner_ = Place::NameList;
    return expect(type == JsonType::Array, "a list of names");
  }

  const ir::SourceFile& file_;
  std::istringstream stream_;
  std::vector<Place> places_;
  Place inner_ = Place::Elsewhere;  ///< What the array or object that is being opened holds.
  std::string key_;
  Names* names_ = nullptr;
  Names items_;  ///< Of a channel.
  SavedStep step_;
  std::vector<SavedTest> tests_;
  bool hasVersion_ = false;
  bool hasTests_ = false;
};

}  // namespace

std::vector<SavedTest> readSuite(const ir::SourceFile& file) { return SuiteReader(file).read(); }

Finding findingAt(const ir::SourceFile& file, std::uint32_t offset, Verdict verdict,
                  std::string message) {
  const ir::LineColumn place = file.locate(offset);
  return {verdict, place.line, place.column, std::move(message)};
}

}  // namespace gradus::replay
