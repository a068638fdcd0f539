#include <unistd.h>

#include "app/cli/commands.h"
#include "host/base/files.h"

namespace burin::cli {

void view(const ViewFlags& flags) {
  std::vector<std::string> arguments = flags.pack();
  arguments.insert(arguments.begin(), fs::read_symlink("/proc/self/exe").string() + "-viewer");
  std::vector<char*> pointers(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();
  execv(pointers[0], pointers.data());
  throw Error("cannot start " + arguments[0] + ": " + std::generic_category().message(errno) +
              ". `burin render` needs no viewer");
}

}  // namespace burin::cli
