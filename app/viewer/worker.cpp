#include "app/viewer/worker.h"

namespace burin::viewer {

Worker::Worker(const BackendOptions& options, const std::function<void()>& prepare, std::function<void()> wake,
               Notify notify)
    : wake_(std::move(wake)), notify_(std::move(notify)), thread_([this, options, prepare] {
        prepare();
        work(options);
      }) {}

Worker::~Worker() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  posted_.notify_one();
  thread_.join();
}

void Worker::post(Job job, Notify failed) {
  ++unanswered_;
  const std::lock_guard lock(mutex_);
  jobs_.emplace_back(std::move(job), std::move(failed));
  posted_.notify_one();
}

void Worker::send(Reply reply) {
  {
    const std::lock_guard lock(mutex_);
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

void Worker::work(const BackendOptions& options) {
  std::optional<Renderer> renderer;
  while (true) {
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
      reply = job(*renderer);
    } catch (const std::exception& error) {
      reply = [report = failed, message = std::string(error.what())] { report(message); };
    }
    send([this, reply = std::move(reply)] {
      --unanswered_;
      reply();
    });
  }
}

}  // namespace burin::viewer
