#include "output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "commands.hpp"
#include "gradus/checker/reports.hpp"
#include "gradus/system/system.hpp"

namespace gradus::cli {
namespace {

bool isTerminal(int descriptor) {
  const char* terminal = std::getenv("TERM");
  return system::isTerminal(descriptor) &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

bool colourWanted() {
  const char* noColour = std::getenv("NO_COLOR");
  return noColour == nullptr || *noColour == '\0';
}

/// The message may hold paths and names, so of the control characters only line breaks get through.
void printLabelled(std::string_view label, std::string_view message) {
  std::string text = fmt::format("{} ", label);
  for (std::size_t begin = 0, end = 0; begin <= message.size(); begin = end + 1) {
    end = std::min(message.find('\n', begin), message.size());
    text += report::escapeControls(message.substr(begin, end - begin)) + "\n";
  }
  printToStderr(text);
}

}  // namespace

bool stdoutIsTerminal() { return isTerminal(system::kStandardOutput); }

bool stderrIsTerminal() { return isTerminal(system::kStandardError); }

bool stdoutHasColour() { return stdoutIsTerminal() && colourWanted(); }

bool stderrHasColour() { return stderrIsTerminal() && colourWanted(); }

void print(std::string_view text) {
  if (!reportWrite("to standard output", system::writeAll(system::kStandardOutput, text)))
    exitUnwritten();
}

void printToStderr(std::string_view text) { system::writeAll(system::kStandardError, text); }

void printError(std::string_view message) {
  printLabelled(stderrHasColour() ? "\x1b[1;31merror:\x1b[0m" : "error:", message);
}

void printNote(std::string_view message) { printLabelled("note:", message); }

bool reportWrite(const std::filesystem::path& path, int error) {
  if (error != 0) {
    printError(fmt::format("cannot write {}: {}", path.string(), std::strerror(error)));
  }
  return error == 0;
}

void exitUnwritten() { std::_Exit(static_cast<int>(Status::BadInput)); }

}  // namespace gradus::cli
