// The host that serves on standard input and output. It is the only file that knows Asio.
#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include <array>
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <boost/asio/write.hpp>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <deque>
#include <future>
#include <thread>
#include <utility>

#include "documents/real_disk.hpp"
#include "gradus/lsp/server.hpp"

namespace gradus::lsp {
namespace {

namespace asio = boost::asio;

constexpr std::chrono::milliseconds kProcessPollInterval{200};
/// How long workers get to notice that they are stopped, and the editor to take the last bytes.
constexpr std::chrono::milliseconds kExitPatience{400};
constexpr std::size_t kReadBytes = std::size_t{64} << 10U;

/// Workers recurse as deeply as the command line does on its main thread, whatever the system's
/// default for other threads.
void widenThreadStacks() {
#ifdef __GLIBC__
  constexpr std::size_t kStackBytes = std::size_t{32} << 20U;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
#endif
}

bool isAlive(int process) { return ::kill(process, 0) == 0 || errno == EPERM; }

class StdioHost : public Host {
 public:
  int run() {
    read();
    main_.run();
    for (asio::thread_pool* pool : {&diagnostics_, &quick_, &slow_, &checks_}) pool->join();
    restoreFlags();
    finished_.set_value();
    return status_;
  }

  void post(Lane lane, std::function<void()> job) override {
    if (lane == Lane::Main) {
      asio::post(main_, std::move(job));
    } else {
      asio::post(poolOf(lane), std::move(job));
    }
  }

  [[nodiscard]] const Disk& disk() const override { return disk_; }

  void send(std::string bytes) override {
    outbox_.push_back(std::move(bytes));
    if (outbox_.size() == 1) write();
  }

  void after(std::chrono::milliseconds delay, std::function<void()> job) override {
    const auto timer = std::make_shared<asio::steady_timer>(main_, delay);
    timer->async_wait([timer, job = std::move(job)](const boost::system::error_code&) { job(); });
  }

  void watchProcess(int id) override {
    // An editor outside the server's container is never seen alive, and is not to be missed.
    if (!isAlive(id)) return;
    after(kProcessPollInterval, [this, id] {
      if (isAlive(id)) return watchProcess(id);
      server_.endOfInput();
    });
  }

  void exit(int status) override {
    status_ = status;
    watchdog_ = std::jthread([this, status, finished = finished_.get_future()] {
      if (finished.wait_for(kExitPatience) == std::future_status::ready) return;
      restoreFlags();
      std::_Exit(status);
    });
    if (outbox_.empty()) main_.stop();
  }

 private:
  asio::thread_pool& poolOf(Lane lane) {
    if (lane == Lane::Diagnostics) return diagnostics_;
    if (lane == Lane::QuickRequests) return quick_;
    return lane == Lane::SlowRequests ? slow_ : checks_;
  }

  void read() {
    in_.async_read_some(asio::buffer(inbox_),
                        [this](const boost::system::error_code& error, std::size_t size) {
                          if (error) return server_.endOfInput();
                          server_.receive({inbox_.data(), size});
                          read();
                        });
  }

  void write() {
    asio::async_write(out_, asio::buffer(outbox_.front()),
                      [this](const boost::system::error_code& error, std::size_t) {
                        if (error) server_.endOfInput();
                        outbox_.pop_front();
                        if (!outbox_.empty()) return write();
                        if (watchdog_.joinable()) main_.stop();
                      });
  }

  /// Asio makes the streams non-blocking, also for whoever shares them.
  void restoreFlags() const {
    ::fcntl(STDIN_FILENO, F_SETFL, inFlags_);
    ::fcntl(STDOUT_FILENO, F_SETFL, outFlags_);
  }

  const int inFlags_ = ::fcntl(STDIN_FILENO, F_GETFL);
  const int outFlags_ = ::fcntl(STDOUT_FILENO, F_GETFL);
  RealDisk disk_;
  asio::io_context main_{1};
  asio::posix::stream_descriptor in_{main_, ::dup(STDIN_FILENO)};
  asio::posix::stream_descriptor out_{main_, ::dup(STDOUT_FILENO)};
  std::array<char, kReadBytes> inbox_{};
  std::deque<std::string> outbox_;
  Server server_{*this};
  asio::thread_pool diagnostics_{2};
  asio::thread_pool quick_{3};
  asio::thread_pool slow_{2};
  asio::thread_pool checks_{4};
  int status_ = 0;
  std::promise<void> finished_;
  std::jthread watchdog_;  ///< Started by `exit`.
};

}  // namespace

int serveStandardStreams() {
  std::signal(SIGPIPE, SIG_IGN);
  widenThreadStacks();
  return StdioHost().run();
}

}  // namespace gradus::lsp
