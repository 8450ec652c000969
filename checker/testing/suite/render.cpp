#include "gradus/testing/render.hpp"

#include <algorithm>
#include <utility>

#include "formats.hpp"

namespace gradus::suite {
namespace {

constexpr const char* kItfEnding = ".itf.json";
constexpr const char* kInputEnding = ".input.txt";
constexpr const char* kExpectedEnding = ".expected.txt";

}  // namespace

const std::vector<std::string>& formatNames() {
  static const std::vector<std::string> kNames{"text", "json", "gtest", "pytest", "devs", "itf"};
  return kNames;
}

std::optional<Format> formatNamed(std::string_view name) {
  const auto found = std::find(formatNames().begin(), formatNames().end(), name);
  if (found == formatNames().end()) return std::nullopt;
  return static_cast<Format>(found - formatNames().begin());
}

bool isSingleFile(Format format) { return format != Format::Devs && format != Format::Itf; }

bool isRunnable(Format format) {
  return format == Format::Gtest || format == Format::Pytest || format == Format::Devs;
}

bool isNamedLikeATest(std::string_view name, const ir::Model& model, Format format) {
  if (!name.starts_with(stemOf(model) + "_")) return false;
  if (format == Format::Itf) return name.ends_with(kItfEnding);
  return format == Format::Devs &&
         (name.ends_with(kInputEnding) || name.ends_with(kExpectedEnding));
}

Rendering render(const Suite& suite, Format format, const RenderOptions& options) {
  Subject subject(suite, options);
  const std::string& stem = subject.stem();
  std::vector<File> files;
  if (format == Format::Text) files.push_back({stem + "_suite.txt", writeText(subject)});
  if (format == Format::Json) files.push_back({stem + "_suite.json", writeJson(subject)});
  if (format == Format::Gtest) files.push_back({stem + "_test.cpp", writeGtest(subject)});
  if (format == Format::Pytest) files.push_back({"test_" + stem + ".py", writePytest(subject)});
  for (const Test& test : suite.tests) {
    if (isSingleFile(format) || !subject.spend(test.steps.size())) break;
    const std::string name = stem + "_" + subject.identifierOf(test);
    if (format == Format::Itf) {
      File file{name + kItfEnding, writeItf(subject, test)};
      if (subject.accept(test, file.bytes.size())) files.push_back(std::move(file));
    } else if (const std::optional<PacedWalk> walk = subject.pacedWalkOf(test)) {
      File inputs{name + kInputEnding, writeDevsInputs(subject, test, *walk)};
      File outputs{name + kExpectedEnding, writeDevsOutputs(subject, test, *walk)};
      if (!subject.accept(test, inputs.bytes.size() + outputs.bytes.size())) break;
      files.push_back(std::move(inputs));
      files.push_back(std::move(outputs));
    }
  }
  Rendering rendering = subject.outcome();
  rendering.files = std::move(files);
  return rendering;
}

}  // namespace gradus::suite
