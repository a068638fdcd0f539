#include "tests/support/system.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>

namespace burin::test {

fs::path source_dir() { return BURIN_SOURCE_DIR; }
fs::path program() { return BURIN_PROGRAM; }
fs::path shared_dir() { return source_dir().parent_path() / "shared"; }
fs::path ch2() { return "/usr/share/mricron/templates/ch2.nii.gz"; }

TempDir::TempDir() {
  std::string name = fs::temp_directory_path() / "burin-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path_ = name;
}

TempDir::~TempDir() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

fs::path TempDir::write(const fs::path& name, std::string_view contents) const {
  std::ofstream(path_ / name, std::ios::binary) << contents;
  return path_ / name;
}

std::vector<std::string> TempDir::names() const {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(path_)) names.push_back(entry.path().filename());
  std::ranges::sort(names);
  return names;
}

Process::Process(const std::vector<std::string>& arguments, const fs::path& folder) {
  std::vector<char*> pointers(arguments.size() + 1);
  std::ranges::transform(arguments, pointers.begin(),
                         [](const std::string& text) { return const_cast<char*>(text.c_str()); });
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (streams_ / "out").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (streams_ / "err").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  const int error = posix_spawnp(&id_, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw std::runtime_error("cannot start " + arguments[0] + "; ./run test installs what the tests need");
}

Process::~Process() {
  if (!running()) return;
  kill(id_, SIGTERM);
  reap(0);
}

bool Process::reap(int options) {
  int status = 0;
  if (status_ < 0 && waitpid(id_, &status, options) == id_)
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  return status_ >= 0;
}

bool Process::running() { return !reap(WNOHANG); }

Outcome Process::output() const {
  const auto text = [&](const char* name) { return fs::is_empty(streams_ / name) ? "" : read_file(streams_ / name); };
  return {status_, text("out"), text("err")};
}

Outcome Process::wait() {
  reap(0);
  return output();
}

fs::path shared_scene(const std::string& name, const TempDir& folder) {
  if (!fs::exists(folder / "ch2.nii.gz")) fs::create_symlink(ch2(), folder / "ch2.nii.gz");
  return folder.write(name + ".json", read_file(shared_dir() / "scenes" / (name + ".json")));
}

}  // namespace burin::test
