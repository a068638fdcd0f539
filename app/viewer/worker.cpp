#include "app/viewer/worker.h"

namespace burin::viewer {

Worker::Worker(const BackendOptions& options, const std::function<void()>& prepare, std::function<void()> wake,
               Notify notify)
    : wake_(std::move(wake)), notify_(std::move(notify)), thread_([this, options, prepare] {
        prepare();
        work(options);
      }) {}

Worker::~Worker() {
  cancel();
  {
    const std::scoped_lock lock(mutex_);
    stopping_ = true;
  }
  posted_.notify_one();
  thread_.join();
}

void Worker::post(Job job, Notify failed) {
  if (unanswered_++ == 0) busy_since_ = std::chrono::steady_clock::now();
  ++posted_count_;
  const std::scoped_lock lock(mutex_);
  jobs_.emplace_back(std::move(job), std::move(failed));
  posted_.notify_one();
}

double Worker::busy_seconds() const {
  return busy() ? std::chrono::duration<double>(std::chrono::steady_clock::now() - busy_since_).count() : 0;
}

void Worker::send(Reply reply) {
  {
    const std::scoped_lock lock(mutex_);
    replies_.push_back(std::move(reply));
  }
  wake_();
}

void Worker::deliver() {
  std::unique_lock lock(mutex_);
  const std::deque<Reply> arrived = std::exchange(replies_, {});
  lock.unlock();
  for (const Reply& reply : arrived) reply();
}

Progress Worker::progress_of(std::uint64_t job) {
  using Clock = std::chrono::steady_clock;
  using namespace std::chrono_literals;
  return [this, job, next = Clock::now() + 300ms](const std::string& task, double done) mutable {
    if (Clock::now() > next) {
      next = Clock::now() + 100ms;
      send([this, task, done] { long_task_ = {task, done}; });
    }
    return job > cancelled_up_to_;
  };
}

void Worker::work(const BackendOptions& options) {
  std::optional<Renderer> renderer;
  for (std::uint64_t number = 1;; ++number) {
    std::unique_lock lock(mutex_);
    posted_.wait(lock, [&] { return stopping_ || !jobs_.empty(); });
    if (stopping_) return;
    const auto [job, failed] = std::move(jobs_.front());
    jobs_.pop_front();
    lock.unlock();

    Reply reply;
    try {
      if (!renderer)
        renderer.emplace(options, [this](const std::string& line) { send([this, line] { notify_(line); }); });
      RenderState::of(*renderer).forgiving = true;
      renderer->set_progress(progress_of(number));
      reply = job(*renderer);
    } catch (const std::exception& error) {
      reply = [report = failed, message = std::string(error.what())] { report(message); };
    }
    send([this, reply = std::move(reply)] {
      --unanswered_;
      busy_since_ = std::chrono::steady_clock::now();
      long_task_.reset();
      reply();
    });
  }
}

}  // namespace burin::viewer
