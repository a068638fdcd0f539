#include "host/base/subprocess.h"

#include <burin/error.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <system_error>
#include <utility>

#include "host/base/files.h"

namespace burin {
namespace {

/// Where the helpers lie: beside the library, or in the build folder for a program that holds the library's code. It is
/// found at the start, since the library's path may be relative to the working folder.
const fs::path helper_folder = []() noexcept {
  static const char mark = 0;
  Dl_info symbol{};
  link_map* library = nullptr;
  std::error_code missing;
  if (dladdr1(&mark, &symbol, reinterpret_cast<void**>(&library), RTLD_DL_LINKMAP) != 0 && library->l_name[0] != 0)
    return fs::canonical(library->l_name, missing).parent_path() / "burin";
  return fs::canonical("/proc/self/exe", missing).parent_path().parent_path() / "lib/burin";
}();

/// Closes a file. It is none of the standard streams, even in a program that has closed those.
struct Descriptor {
  int number;

  explicit Descriptor(int opened) : number(opened < 0 ? opened : fcntl(opened, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)) {
    if (opened >= 0) close(opened);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number >= 0) close(number);
  }
};

}  // namespace

Subprocess::Subprocess(const std::string& program, std::string_view request) {
  std::string path = helper_folder / program;
  const auto refusal = [&](int code) {
    return Error("cannot start " + path + " to read it: " + std::generic_category().message(code));
  };
  // Unlike a pipe, a file in memory takes a request of any length at once.
  const Descriptor input(memfd_create("request", MFD_CLOEXEC));
  std::array ends{-1, -1};
  if (input.number < 0 || pwrite(input.number, request.data(), request.size(), 0) != std::ssize(request) ||
      pipe2(ends.data(), O_CLOEXEC) != 0)
    throw refusal(errno);
  Descriptor answers(ends[0]);
  const Descriptor output(ends[1]);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.number, STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output.number, STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  const std::array<char*, 2> arguments{path.data(), nullptr};
  const int status = posix_spawn(&process_, path.c_str(), &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0) throw refusal(status);
  pipe_ = std::exchange(answers.number, -1);
}

Subprocess::~Subprocess() {
  close(pipe_);
  if (waitpid(process_, nullptr, WNOHANG) != 0) return;
  kill(process_, SIGKILL);
  while (waitpid(process_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

bool Subprocess::receive(std::span<std::byte> to) const {
  while (!to.empty()) {
    const ssize_t count = read(pipe_, to.data(), to.size());
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    if (count > 0) to = to.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

}  // namespace burin
