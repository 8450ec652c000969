#include "gradus/suite/render.hpp"

#include <algorithm>

#include "formats.hpp"

namespace gradus::suite {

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

std::vector<File> render(const ir::Model& model, const Suite& suite, Format format) {
  const Subject subject(model, suite);
  const std::string& stem = subject.stem();
  std::vector<File> files;
  if (format == Format::Text) files.push_back({stem + "_suite.txt", writeText(subject)});
  if (format == Format::Json) files.push_back({stem + "_suite.json", writeJson(subject)});
  if (format == Format::Gtest) files.push_back({stem + "_test.cpp", writeGtest(subject)});
  if (format == Format::Pytest) files.push_back({"test_" + stem + ".py", writePytest(subject)});
  for (const Test& test : suite.tests) {
    const std::string name = stem + "_" + subject.identifierOf(test);
    if (format == Format::Itf) files.push_back({name + ".itf.json", writeItf(subject, test)});
    if (format == Format::Devs) {
      files.push_back({name + ".input.txt", writeDevsInputs(subject, test)});
      files.push_back({name + ".expected.txt", writeDevsOutputs(subject, test)});
    }
  }
  return files;
}

}  // namespace gradus::suite
