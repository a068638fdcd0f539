#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "host/render/render_state.h"

namespace burin::viewer {

/// The thread that owns the renderer, so that the interface never waits for it. Jobs run in order.
class Worker {
 public:
  /// What the interface's thread does when a job has finished.
  using Reply = std::function<void()>;
  using Job = std::function<Reply(Renderer&)>;

  /// `prepare` runs first on the new thread. `wake` is called there after each job. `notify` gets the
  /// renderer's notices, on the interface's thread.
  Worker(const BackendOptions& options, const std::function<void()>& prepare, std::function<void()> wake,
         Notify notify);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker();

  /// If the job throws, `failed` gets the message in place of a reply.
  void post(Job job, Notify failed);
  /// Runs the replies that have arrived.
  void deliver();
  /// For a job that has something to say before it ends.
  void send(Reply reply);
  [[nodiscard]] bool busy() const { return unanswered_ > 0; }

  /// Since it last was idle, or answered a job.
  [[nodiscard]] double busy_seconds() const;

  /// Work that has gone on for a while.
  struct LongTask {
    std::string name;
    double done;
  };
  [[nodiscard]] const std::optional<LongTask>& long_task() const { return long_task_; }
  /// The jobs posted so far fail when they next tell their progress.
  void cancel() { cancelled_up_to_ = posted_count_; }
  [[nodiscard]] bool cancelling() const { return cancelled_up_to_ > posted_count_ - unanswered_; }

 private:
  void work(const BackendOptions& options);
  [[nodiscard]] Progress progress_of(std::uint64_t job);

  std::function<void()> wake_;
  Notify notify_;
  int unanswered_ = 0;
  std::chrono::steady_clock::time_point busy_since_;
  std::optional<LongTask> long_task_;
  std::uint64_t posted_count_ = 0;
  std::atomic<std::uint64_t> cancelled_up_to_ = 0;
  std::mutex mutex_;
  std::condition_variable posted_;
  std::deque<std::pair<Job, Notify>> jobs_;
  std::deque<Reply> replies_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace burin::viewer
