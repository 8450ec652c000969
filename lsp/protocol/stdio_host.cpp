// The host that serves on standard input and output. It is the only file that knows Asio.
#include <array>
#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>
#include <cstdlib>
#include <future>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

#include "documents/real_disk.hpp"
#include "gradus/lsp/server.hpp"
#include "gradus/system/system.hpp"

namespace gradus::lsp {
namespace {

namespace asio = boost::asio;

constexpr std::chrono::milliseconds kProcessPollInterval{200};
/// How long workers get to notice that they are stopped, and the editor to take the last bytes.
constexpr std::chrono::milliseconds kExitPatience{400};
constexpr std::size_t kReadBytes = std::size_t{64} << 10U;

class StdioHost : public Host {
 public:
  int run() {
    const auto untilStopped = asio::make_work_guard(main_);
    inlet_->host = this;
    std::thread(read, inlet_).detach();
    main_.run();
    {
      const std::lock_guard lock(inlet_->mutex);
      inlet_->host = nullptr;
    }
    for (asio::thread_pool* pool :
         {&diagnostics_, &quick_, &slow_, &checks_, &background_, &writer_}) {
      pool->join();
    }
    finished_.set_value();
    return status_;
  }

  void post(Lane lane, std::function<void()> job) override {
    if (lane == Lane::Main) {
      asio::post(main_, std::move(job));
    } else if (lane == Lane::Background) {
      asio::post(background_, [job = std::move(job)] {
        system::lowerThreadPriority();
        job();
      });
    } else {
      asio::post(poolOf(lane), std::move(job));
    }
  }

  [[nodiscard]] const Disk& disk() const override { return disk_; }

  void send(std::string bytes) override {
    asio::post(writer_, [this, bytes = std::move(bytes)] {
      if (system::writeAll(system::kStandardOutput, bytes) != 0) {
        asio::post(main_, [this] { server_.endOfInput(); });
      }
    });
  }

  void after(std::chrono::milliseconds delay, std::function<void()> job) override {
    const auto timer = std::make_shared<asio::steady_timer>(main_, delay);
    timer->async_wait([timer, job = std::move(job)](const boost::system::error_code&) { job(); });
  }

  void watchProcess(int id) override {
    // An editor outside the server's container is never seen alive, and is not to be missed.
    if (!system::isAlive(id)) return;
    after(kProcessPollInterval, [this, id] {
      if (system::isAlive(id)) return watchProcess(id);
      server_.endOfInput();
    });
  }

  void exit(int status) override {
    status_ = status;
    watchdog_ = std::jthread([status, finished = finished_.get_future()] {
      if (finished.wait_for(kExitPatience) == std::future_status::ready) return;
      std::_Exit(status);
    });
    main_.stop();
  }

 private:
  asio::thread_pool& poolOf(Lane lane) {
    if (lane == Lane::Diagnostics) return diagnostics_;
    if (lane == Lane::QuickRequests) return quick_;
    return lane == Lane::SlowRequests ? slow_ : checks_;
  }

  /// How the reading thread finds the host. No portable call interrupts a read, so that thread may
  /// outlive the host.
  struct Inlet {
    std::mutex mutex;
    StdioHost* host = nullptr;
  };

  static void read(const std::shared_ptr<Inlet>& inlet) {
    std::array<char, kReadBytes> buffer{};
    for (std::ptrdiff_t size = 1; size > 0;) {
      size = system::readSome(system::kStandardInput, buffer);
      std::promise<void> taken;
      const std::future<void> done = taken.get_future();
      {
        const std::lock_guard lock(inlet->mutex);
        if (inlet->host == nullptr) return;
        Server& server = inlet->host->server_;
        asio::post(inlet->host->main_,
                   [&server, &buffer, size, taken = std::move(taken)]() mutable {
                     if (size > 0) server.receive({buffer.data(), static_cast<std::size_t>(size)});
                     if (size <= 0) server.endOfInput();
                     taken.set_value();
                   });
      }
      done.wait();
    }
  }

  RealDisk disk_;
  asio::io_context main_{1};
  std::shared_ptr<Inlet> inlet_ = std::make_shared<Inlet>();
  Server server_{*this};
  asio::thread_pool diagnostics_{2};
  asio::thread_pool quick_{3};
  asio::thread_pool slow_{2};
  asio::thread_pool checks_{4};
  asio::thread_pool background_{2};
  asio::thread_pool writer_{1};
  int status_ = 0;
  std::promise<void> finished_;
  std::jthread watchdog_;  ///< Started by `exit`.
};

}  // namespace

int serveStandardStreams() {
  system::surviveClosedPipes();
  system::widenThreadStacks();
  return StdioHost().run();
}

}  // namespace gradus::lsp
