#include "host/base/subprocess.h"

#include <burin/error.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>

namespace burin {
namespace {

template <class Byte, class Move>
bool move_all(int pipe, std::span<Byte> bytes, const Move& move) {
  while (!bytes.empty()) {
    const ssize_t count = move(pipe, bytes.data(), bytes.size());
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    if (count > 0) bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

[[noreturn]] void live_as_child(int pipe, std::size_t memory, const std::function<void(const Subprocess::Send&)>& job) {
  const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    nowhere >= 0 ? dup2(nowhere, stream) : close(stream);
  for (const int crash : {SIGABRT, SIGSEGV, SIGBUS, SIGFPE}) std::signal(crash, [](int /*signal*/) { _exit(1); });
  const auto limit = [](auto resource, rlim_t most) {
    const rlimit both{most, most};
    setrlimit(resource, &both);
  };
  if (std::size_t pages = 0; std::ifstream("/proc/self/statm") >> pages)
    limit(RLIMIT_AS, pages * sysconf(_SC_PAGESIZE) + memory);
  limit(RLIMIT_CPU, 300);
  try {
    job([pipe](std::span<const std::byte> bytes) {
      if (!move_all(pipe, bytes, write)) _exit(1);
    });
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

Subprocess::Subprocess(std::size_t memory, const std::function<void(const Send&)>& job) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw Error("cannot open a pipe: too many open files");
  process_ = fork();
  if (process_ == 0) {
    close(ends[0]);
    live_as_child(ends[1], memory, job);
  }
  close(ends[1]);
  pipe_ = ends[0];
  if (process_ > 0) return;
  close(pipe_);
  throw Error("cannot start a process to read it");
}

Subprocess::~Subprocess() {
  close(pipe_);
  if (waitpid(process_, nullptr, WNOHANG) != 0) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

bool Subprocess::receive(std::span<std::byte> to) const { return move_all(pipe_, to, read); }

}  // namespace burin
