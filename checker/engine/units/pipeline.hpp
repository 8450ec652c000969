// Working out batches on two threads. They are handed back in the order in which they were asked
// for, so the numbers of the states do not depend on which thread did what.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>

#include "gradus/semantics/state_table.hpp"
#include "units/batch.hpp"

namespace gradus::checker {

/// For the root of a system that has no shared box.
class Pipeline {
 public:
  /// The calling thread works with `writer`, which also gets the other thread's readiness.
  Pipeline(const System& system, BatchWriter& writer);
  ~Pipeline();
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;

  /// Asks for the successors of as many states from `next` on as it has room for, and moves it on.
  void feed(const StateTable& states, StateTable::Id& next);
  /// The earliest batch not yet taken, valid until the next call. Null if there is none.
  const Batch* take();

 private:
  struct Job {
    std::vector<State::Limb> states;
    std::size_t count = 0;
    Batch batch;
    std::exception_ptr failure;
    bool isDone = false;
  };

  /// Does the first job that nobody has started.
  void work(BatchWriter& writer, std::unique_lock<std::mutex>& lock);

  const System& system_;
  BatchWriter& writer_;
  BatchWriter otherWriter_;
  std::unique_ptr<Job> taken_;
  std::vector<std::unique_ptr<Job>> spare_;
  std::mutex mutex_;  ///< For the members below.
  std::condition_variable changed_;
  std::deque<std::unique_ptr<Job>> jobs_;
  std::size_t started_ = 0;  ///< Of those.
  bool isClosing_ = false;
  std::thread thread_;
};

}  // namespace gradus::checker
