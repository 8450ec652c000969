// Checking many specs on two threads. A result does not depend on which of them made it.

#include <condition_variable>
#include <mutex>
#include <thread>

#include "gradus/engine/checker.hpp"

namespace gradus::checker {
namespace {

bool paysToShare(const Program& program, std::size_t specs) {
  // Each thread would explore all the states, and exploring has two threads of its own.
  if (program.hasVariables() || program.hasRegions()) return false;
  const ir::Model& model = program.model();
  constexpr std::size_t kLeastWork = 10'000;
  std::size_t transitions = 0;
  for (const ir::Machine& machine : model.machines) transitions += machine.transitions.size();
  return specs > 1 && transitions * specs >= kLeastWork && std::thread::hardware_concurrency() > 1;
}

/// Two threads that take specs in order, each with half the memory, until they are destroyed.
class Lanes {
 public:
  Lanes(const ir::Model& model, const std::vector<std::size_t>& specs, const CheckOptions& options,
        std::vector<std::optional<SpecResult>>& results, Checker& first, Checker& second)
      : model_(model),
        specs_(specs),
        options_(options),
        results_(results),
        forwardStop_(options.limits.stop, [this] { stop_.request_stop(); }) {
    options_.limits.memory /= 2;
    options_.limits.progress = nullptr;
    options_.limits.stop = stop_.get_token();
    first_ = std::jthread([&] { work(first); });
    second_ = std::jthread([&] { work(second); });
  }
  ~Lanes() { stop_.request_stop(); }
  Lanes(const Lanes&) = delete;
  Lanes& operator=(const Lanes&) = delete;

  /// Waits for a spec. False if it has no result, having been stopped or short of memory.
  bool await(std::size_t position) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return results_[position].has_value() || working_ == 0; });
    return results_[position].has_value();
  }

 private:
  void work(Checker& checker) {
    std::unique_lock lock(mutex_);
    while (next_ < specs_.size() && !stop_.stop_requested()) {
      const std::size_t position = next_++;
      lock.unlock();
      SpecResult result = checker.check(model_.specs[specs_[position]], options_);
      if (result.exhaustion == Exhaustion::Memory) stop_.request_stop();
      lock.lock();
      if (result.exhaustion == Exhaustion::None || result.exhaustion == Exhaustion::Time) {
        // A stop may have ended the search for vacuity early.
        if (!stop_.stop_requested()) results_[position] = std::move(result);
      }
      changed_.notify_one();
    }
    --working_;
    changed_.notify_one();
  }

  const ir::Model& model_;
  const std::vector<std::size_t>& specs_;
  CheckOptions options_;
  std::vector<std::optional<SpecResult>>& results_;
  std::stop_source stop_;
  std::stop_callback<std::function<void()>> forwardStop_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t next_ = 0;
  int working_ = 2;
  std::jthread first_;
  std::jthread second_;
};

}  // namespace

void Checker::checkAll(const std::vector<std::size_t>& specs, const CheckOptions& options,
                       const std::function<void(std::size_t spec, SpecResult result)>& report) {
  std::vector<std::optional<SpecResult>> results(specs.size());
  const ir::Model& model = program()->model();
  std::size_t position = 0;
  const auto reportNext = [&] {
    std::optional<SpecResult>& result = results[position];
    report(specs[position],
           result ? std::move(*result) : check(model.specs[specs[position]], options));
    ++position;
  };
  if (paysToShare(*program(), specs.size())) {
    Checker second(program());
    Lanes lanes(model, specs, options, results, *this, second);
    while (position < specs.size() && lanes.await(position)) reportNext();
  }
  while (position < specs.size()) reportNext();
}

}  // namespace gradus::checker
