#include "gradus/support/process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <stdexcept>
#include <system_error>
#include <utility>

namespace gradus::support {
namespace {

std::array<int, 2> openPipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category());
  return ends;
}

void closeFd(int& fd) {
  if (fd >= 0) close(std::exchange(fd, -1));
}

void drain(int& fd, std::string& into) {
  std::array<char, 65536> buffer;
  const ssize_t size = ::read(fd, buffer.data(), buffer.size());
  if (size > 0) into.append(buffer.data(), static_cast<std::size_t>(size));
  if (size == 0) closeFd(fd);
}

std::vector<std::string> environmentWith(const std::vector<std::string>& changes) {
  std::vector<std::string> result;
  for (char** entry = environ; *entry != nullptr; ++entry) result.emplace_back(*entry);
  for (const std::string& change : changes) {
    const std::string prefix = change.substr(0, change.find('=')) + "=";
    std::erase_if(result, [&](const std::string& entry) { return entry.starts_with(prefix); });
    if (change.starts_with(prefix)) result.push_back(change);
  }
  return result;
}

std::vector<char*> pointersTo(const std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1, nullptr);
  std::transform(words.begin(), words.end(), pointers.begin(),
                 [](const std::string& word) { return const_cast<char*>(word.c_str()); });
  return pointers;
}

/// Starts the program with default signal handling, whatever the test runner has set.
int spawn(const std::vector<std::string>& command, const RunOptions& options,
          const std::array<int, 3>& streams) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int fd = 0; fd < 3; ++fd) posix_spawn_file_actions_adddup2(&actions, streams.at(fd), fd);
  if (!options.cwd.empty()) posix_spawn_file_actions_addchdir_np(&actions, options.cwd.c_str());
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF);
  pid_t pid = -1;
  const int error =
      posix_spawnp(&pid, command.at(0).c_str(), &actions, &attributes, pointersTo(command).data(),
                   pointersTo(environmentWith(options.env)).data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  for (const int fd : streams) close(fd);
  if (error != 0) throw std::system_error(error, std::generic_category(), command[0]);
  return pid;
}

}  // namespace

Child::Child(const std::vector<std::string>& command, const RunOptions& options)
    : name_(command.at(0)), timeout_(options.timeout) {
  std::signal(SIGPIPE, SIG_IGN);
  const auto in = openPipe();
  const auto out = openPipe();
  const auto err = openPipe();
  inFd_ = in[1];
  outFd_ = out[0];
  errFd_ = err[0];
  fcntl(inFd_, F_SETFL, O_NONBLOCK);
  pid_ = spawn(command, options, {in[0], out[1], err[1]});
  write(options.input);
}

Child::~Child() {
  if (!status_) {
    kill(pid_, SIGKILL);
    waitpid(pid_, nullptr, 0);
  }
  closeFd(inFd_);
  closeFd(outFd_);
  closeFd(errFd_);
}

void Child::signal(int number) const {
  if (!status_) kill(pid_, number);
}

void Child::pump() {
  std::array<pollfd, 3> fds{
      {{unsent_.empty() ? -1 : inFd_, POLLOUT, 0}, {outFd_, POLLIN, 0}, {errFd_, POLLIN, 0}}};
  poll(fds.data(), fds.size(), outFd_ < 0 && errFd_ < 0 ? 1 : 10);
  if (fds[0].revents != 0) {
    const ssize_t size = ::write(inFd_, unsent_.data(), unsent_.size());
    if (size >= 0) unsent_.remove_prefix(static_cast<std::size_t>(size));
    if (size < 0 && errno == EPIPE) closeInput();
  }
  if (fds[1].revents != 0) drain(outFd_, out_);
  if (fds[2].revents != 0) drain(errFd_, err_);
  int raw = 0;
  if (!status_ && waitpid(pid_, &raw, WNOHANG) == pid_) {
    status_ = WIFEXITED(raw) ? WEXITSTATUS(raw) : 128 + WTERMSIG(raw);
  }
}

template <class Done>
bool Child::pumpUntil(std::chrono::milliseconds wait, Done done) {
  const auto deadline = std::chrono::steady_clock::now() + wait;
  while (!done()) {
    pump();
    if (std::chrono::steady_clock::now() >= deadline) return done();
  }
  return true;
}

void Child::fail(const std::string& what) const {
  throw std::runtime_error(name_ + " " + what + "\nstdout: " + out_ + "\nstderr: " + err_);
}

void Child::write(std::string_view bytes) {
  unsent_ = bytes;
  const bool sent = pumpUntil(timeout_, [&] { return unsent_.empty() || inFd_ < 0; });
  unsent_ = {};
  if (!sent) fail("does not read its input");
}

void Child::closeInput() { closeFd(inFd_); }
void Child::closeOutput() { closeFd(outFd_); }

std::string Child::readUntil(std::string_view delimiter) {
  pumpUntil(timeout_, [&] { return out_.find(delimiter) != std::string::npos || outFd_ < 0; });
  const std::size_t at = out_.find(delimiter);
  if (at == std::string::npos) fail("never wrote '" + std::string(delimiter) + "'");
  return read(at + delimiter.size());
}

std::string Child::read(std::size_t size) {
  pumpUntil(timeout_, [&] { return out_.size() >= size || outFd_ < 0; });
  if (out_.size() < size) fail("never wrote " + std::to_string(size) + " bytes");
  std::string taken = out_.substr(0, size);
  out_.erase(0, size);
  return taken;
}

bool Child::hasOutput(std::chrono::milliseconds wait) {
  pumpUntil(wait, [&] { return !out_.empty() || outFd_ < 0; });
  return !out_.empty();
}

std::optional<int> Child::waitFor(std::chrono::milliseconds wait) {
  pumpUntil(wait, [&] { return status_.has_value(); });
  return status_;
}

RunResult Child::finish() {
  closeInput();
  if (!pumpUntil(timeout_, [&] { return status_ && outFd_ < 0 && errFd_ < 0; })) {
    fail("did not end");
  }
  return {*status_, std::exchange(out_, {}), err_};
}

RunResult run(const std::vector<std::string>& command, const RunOptions& options) {
  return Child(command, options).finish();
}

}  // namespace gradus::support
