#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>

#include "app/scene_flags.h"

namespace burin {

namespace {

std::atomic<bool> progress_shown = false;

void clear_progress() {
  if (progress_shown.exchange(false)) std::fputs("\33[K", stderr);
}

}  // namespace

void tell(const std::string& line) {
  clear_progress();
  std::fprintf(stderr, "burin: %s\n", line.c_str());
}

Renderer make_renderer(const BackendOptions& backend) {
  using Clock = std::chrono::steady_clock;
  using namespace std::chrono_literals;
  Renderer renderer(backend, tell);
  // A terminal gets one line that is rewritten, and a log gets few.
  const bool terminal = isatty(STDERR_FILENO) != 0;
  renderer.set_progress([terminal, next = Clock::now() + (terminal ? 1s : 3s)](const std::string& task,
                                                                               double done) mutable {
    if (Clock::now() < next) return true;
    next = Clock::now() + (terminal ? 200ms : 3000ms);
    std::fprintf(stderr, "burin: %s: %.0f%%%s", task.c_str(), 100 * done, terminal ? " (Ctrl+C cancels)\33[K\r" : "\n");
    progress_shown = terminal;
    return true;
  });
  return renderer;
}

int run_program(const std::function<int()>& body) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit is then an error, after which we clean up.
  try {
    const int status = body();
    clear_progress();
    if (std::fflush(stdout) != 0) throw Error("cannot write to standard output");
    return status;
  } catch (const UsageError& error) {
    tell(error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    tell("out of memory");
  } catch (const std::exception& error) {
    tell(error.what());
  }
  return 1;
}

}  // namespace burin
