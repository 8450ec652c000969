#include "output.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "commands.hpp"
#include "gradus/output/escape.hpp"

namespace gradus::cli {
namespace {

bool isTerminal(int descriptor) {
  const char* terminal = std::getenv("TERM");
  return isatty(descriptor) == 1 && (terminal == nullptr || std::string_view(terminal) != "dumb");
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

void installSignalHandling() {
  std::signal(SIGPIPE, SIG_DFL);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stdoutIsTerminal() { return isTerminal(STDOUT_FILENO); }

bool stderrIsTerminal() { return isTerminal(STDERR_FILENO); }

bool stdoutHasColour() { return stdoutIsTerminal() && colourWanted(); }

bool stderrHasColour() { return stderrIsTerminal() && colourWanted(); }

void print(std::string_view text) {
  if (!reportWrite("to standard output", writeAll(STDOUT_FILENO, text))) exitUnwritten();
}

void printToStderr(std::string_view text) { writeAll(STDERR_FILENO, text); }

void printError(std::string_view message) {
  printLabelled(stderrHasColour() ? "\x1b[1;31merror:\x1b[0m" : "error:", message);
}

void printNote(std::string_view message) { printLabelled("note:", message); }

int writeAll(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written >= 0) {
      text.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno == EAGAIN) {  // The caller left the stream non-blocking.
      pollfd stream{descriptor, POLLOUT, 0};
      poll(&stream, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

bool reportWrite(const std::filesystem::path& path, int error) {
  if (error != 0) {
    printError(fmt::format("cannot write {}: {}", path.string(), std::strerror(error)));
  }
  return error == 0;
}

void exitUnwritten() { std::_Exit(static_cast<int>(Status::BadInput)); }

}  // namespace gradus::cli
