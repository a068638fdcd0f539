#include <csignal>
#include <cstdio>

#include "app/scene_flags.h"

namespace burin {

void tell(const std::string& line) { std::fprintf(stderr, "burin: %s\n", line.c_str()); }

int run_program(const std::function<int()>& body) {
  std::signal(SIGXFSZ, SIG_IGN);  // A file size limit is then an error, after which we clean up.
  try {
    const int status = body();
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
