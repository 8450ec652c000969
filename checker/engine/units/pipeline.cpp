#include "units/pipeline.hpp"

#include <algorithm>
#include <utility>

namespace gradus::checker {

Pipeline::Pipeline(const System& system, BatchWriter& writer)
    : system_(system), writer_(writer), otherWriter_(system.program()), thread_([this] {
        std::unique_lock lock(mutex_);
        while (true) {
          changed_.wait(lock, [this] { return isClosing_ || started_ < jobs_.size(); });
          if (isClosing_) return;
          work(otherWriter_, lock);
        }
      }) {}

Pipeline::~Pipeline() {
  {
    const std::lock_guard lock(mutex_);
    isClosing_ = true;
  }
  changed_.notify_all();
  thread_.join();
  writer_.readiness().add(otherWriter_.readiness());
}

void Pipeline::work(BatchWriter& writer, std::unique_lock<std::mutex>& lock) {
  Job& job = *jobs_[started_++];
  lock.unlock();
  try {
    const std::size_t stride = job.states.size() / job.count;
    State state;
    job.batch.clear();
    for (std::size_t i = 0; i < job.count; ++i) {
      state.assign(std::span(job.states).subspan(i * stride, stride));
      writer.open(system_, state, job.batch);
      BatchWriter::close(system_, state, true, job.batch);
    }
  } catch (...) {
    job.failure = std::current_exception();
  }
  lock.lock();
  job.isDone = true;
  changed_.notify_all();
}

void Pipeline::feed(const StateTable& states, StateTable::Id& next) {
  constexpr std::size_t kMostJobs = 8;
  constexpr std::size_t kLimbsInJob = 512;
  const std::lock_guard lock(mutex_);
  while (jobs_.size() < kMostJobs && next < states.size()) {
    const std::size_t stride = states[next].size();
    const std::size_t wanted = std::max<std::size_t>(kLimbsInJob / stride, 1);
    if (states.size() - next < wanted && !jobs_.empty()) break;
    if (spare_.empty()) spare_.push_back(std::make_unique<Job>());
    Job& job = *jobs_.emplace_back(std::move(spare_.back()));
    spare_.pop_back();
    job.isDone = false;
    job.count = std::min<std::size_t>(wanted, states.size() - next);
    job.states.assign(states[next].data(), states[next].data() + job.count * stride);
    next += static_cast<StateTable::Id>(job.count);
  }
  // A lone job is done sooner by the caller than the other thread wakes.
  if (jobs_.size() > started_ + 1) changed_.notify_all();
}

const Batch* Pipeline::take() {
  if (taken_) spare_.push_back(std::move(taken_));
  std::unique_lock lock(mutex_);
  if (jobs_.empty()) return nullptr;
  while (!jobs_.front()->isDone) {
    if (started_ < jobs_.size()) {
      work(writer_, lock);
    } else {
      changed_.wait(lock);
    }
  }
  taken_ = std::move(jobs_.front());
  jobs_.pop_front();
  --started_;
  if (taken_->failure) std::rethrow_exception(taken_->failure);
  return &taken_->batch;
}

}  // namespace gradus::checker
