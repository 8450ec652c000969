// Running other programs from a test. A failure throws, which fails the test.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::support {

/// Long enough for a sanitizer build on a busy machine: it only turns a hang into a failure.
inline constexpr std::chrono::milliseconds kPatience = std::chrono::seconds(120);

struct RunOptions {
  std::string input;             ///< The first bytes of standard input.
  std::vector<std::string> env;  ///< `NAME=value` sets a variable, and `NAME` removes it.
  std::string cwd;
  std::chrono::milliseconds timeout = kPatience;  ///< For each wait.
};

struct RunResult {
  int status = 0;  ///< The exit status, or 128 plus the signal that ended it.
  std::string out;
  std::string err;
};

/// A running program with pipes on its three streams. It is killed if it outlives this object.
/// Its output is collected during every call, so it never blocks the test on a full pipe.
class Child {
 public:
  /// The first word is looked up in PATH.
  explicit Child(const std::vector<std::string>& command, const RunOptions& options = {});
  ~Child();
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  [[nodiscard]] int pid() const { return pid_; }
  void signal(int number) const;

  /// Bytes that the program no longer reads are dropped.
  void write(std::string_view bytes);
  void closeInput();
  /// Stops reading standard output, as `head` does.
  void closeOutput();

  /// Takes standard output up to and including `delimiter`. Throws if that never comes.
  std::string readUntil(std::string_view delimiter);
  /// Takes exactly `size` bytes of standard output. Throws if they never come.
  std::string read(std::size_t size);
  /// Whether there is output to take, after waiting at most this long for some.
  bool hasOutput(std::chrono::milliseconds wait);
  /// Standard error so far.
  [[nodiscard]] const std::string& errors() const { return err_; }

  /// The status, if the program ends within this time. Standard input stays open.
  std::optional<int> waitFor(std::chrono::milliseconds wait);
  /// Closes standard input and waits for the end. The result holds the output not yet taken.
  RunResult finish();

 private:
  /// Moves bytes through the pipes until `done` or the time is up, and says which.
  template <class Done>
  bool pumpUntil(std::chrono::milliseconds wait, Done done);
  void pump();
  [[noreturn]] void fail(const std::string& what) const;

  std::string name_;
  std::chrono::milliseconds timeout_;
  int pid_ = -1;
  int inFd_ = -1;
  int outFd_ = -1;
  int errFd_ = -1;
  std::optional<int> status_;
  std::string_view unsent_;
  std::string out_;
  std::string err_;
};

/// Runs a program to its end.
RunResult run(const std::vector<std::string>& command, const RunOptions& options = {});

}  // namespace gradus::support
