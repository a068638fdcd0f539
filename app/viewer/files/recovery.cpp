#include "app/viewer/files/recovery.h"

#include <burin/error.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <set>
#include <utility>

#include "app/viewer/files/settings.h"

namespace burin::viewer {
namespace {

fs::path state_folder() { return user_folder("XDG_STATE_HOME", ".local/state"); }

}  // namespace

bool Recovery::lock(const fs::path& file) {
  descriptor_ = open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  lock_file_ = file;
  if (descriptor_ >= 0 && flock(descriptor_, LOCK_EX | LOCK_NB) != 0) release();
  return descriptor_ >= 0;
}

void Recovery::release() {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
}

void Recovery::discard() {
  kept_.reset();
  if (descriptor_ < 0) return;
  std::error_code ignored;
  fs::remove(copy(), ignored);
  fs::remove(lock_file_, ignored);
  release();
}

void Recovery::keep(const Document& document) {
  if (!document.unsaved()) return discard();
  if (kept_ == document.scene) return;
  kept_ = document.scene;  // A failure is reported once for each change.
  if (descriptor_ < 0) {
    std::error_code ignored;
    if (fs::create_directories(state_folder(), ignored)) fs::permissions(state_folder(), fs::perms::owner_all, ignored);
    const auto now =
        std::chrono::duration_cast<std::chrono::seconds>(std::chrono::system_clock::now().time_since_epoch());
    const std::string own = document.file.string();
    if (!lock(state_folder() / fmt::format("recovery-{}-{}.lock", now.count(), getpid())) ||
        write(descriptor_, own.data(), own.size()) < 0)
      throw Error(state_folder().string() + ": it cannot be written to");
  }
  save_scene(document.scene, copy());
}

fs::path Recovery::original() const {
  std::string path;
  std::getline(std::ifstream(lock_file_), path, '\0');
  return path;
}

bool Recovery::claim_orphan() {
  std::set<fs::path, std::greater<>> locks;
  std::error_code missing;
  for (const fs::directory_entry& entry : fs::directory_iterator(state_folder(), missing)) {
    if (entry.path().extension() == ".lock") locks.insert(entry.path());
  }
  return std::ranges::any_of(locks, [&](const fs::path& file) {
    if (lock(file) && !fs::exists(copy(), missing)) discard();
    return descriptor_ >= 0;
  });
}

}  // namespace burin::viewer
