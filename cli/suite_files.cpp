#include "suite_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <utility>

#include "gradus/checker/reports.hpp"
#include "gradus/checker/verdicts.hpp"
#include "input.hpp"
#include "output.hpp"

namespace gradus::cli {

std::vector<OutputFile> placeSuite(const std::string& output, suite::Format format,
                                   std::vector<suite::File> files) {
  const std::filesystem::path path(output);
  std::error_code absent;
  const bool isFolder = !suite::isSingleFile(format) || (!path.empty() && !path.has_filename()) ||
                        std::filesystem::is_directory(path, absent);
  std::vector<OutputFile> placed;
  placed.reserve(files.size());
  for (suite::File& file : files) {
    placed.push_back({isFolder ? path / file.name : path, std::move(file.bytes)});
  }
  return placed;
}

bool replacesAFile(const std::vector<OutputFile>& files) {
  return std::any_of(files.begin(), files.end(), [](const OutputFile& file) {
    std::error_code absent;
    return std::filesystem::is_regular_file(file.path, absent);
  });
}

bool writeSuite(const ir::Model& model, const std::vector<OutputFile>& files) {
  for (const OutputFile& file : files) {
    if (const std::string reason = whyNotWrite(file.path, model); !reason.empty()) {
      printError(reason);
      return false;
    }
  }
  return writeFiles(files);
}

void warnOfStaleFiles(const std::string& folder, const ir::Model& model, suite::Format format,
                      const std::vector<OutputFile>& written) {
  if (suite::isSingleFile(format)) return;
  std::set<std::filesystem::path> stale;
  std::error_code problem;
  for (std::filesystem::directory_iterator entry(folder, problem);
       !problem && entry != std::filesystem::end(entry); entry.increment(problem)) {
    if (suite::isNamedLikeATest(entry->path().filename().string(), model, format)) {
      stale.insert(entry->path());
    }
  }
  for (const OutputFile& file : written) stale.erase(file.path);
  if (stale.empty()) return;
  std::string text = fmt::format("warning: {} not in this suite may be left from an earlier one:\n",
                                 checker::countOf(stale.size(), "file"));
  for (const std::filesystem::path& path : stale) {
    text += "  " + report::escapeControls(path.string()) + "\n";
  }
  printToStderr(text);
}

}  // namespace gradus::cli
