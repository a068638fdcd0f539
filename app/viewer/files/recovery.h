#pragma once

#include "app/viewer/document.h"
#include "host/base/files.h"

namespace burin::viewer {

/// A copy of unsaved work, in $XDG_STATE_HOME/burin. It is a scene file NAME.json. Beside it NAME.lock
/// holds the path of the scene's own file, and is locked for as long as its viewer lives.
class Recovery {
 public:
  Recovery() = default;
  Recovery(const Recovery&) = delete;
  Recovery& operator=(const Recovery&) = delete;
  ~Recovery() { release(); }

  /// Writes the copy if the document has changed, or removes it if all is saved. May throw.
  void keep(const Document& document);
  /// Takes over the newest copy whose viewer is gone. Returns false if there is none.
  [[nodiscard]] bool claim_orphan();
  [[nodiscard]] fs::path copy() const { return fs::path(lock_file_).replace_extension(".json"); }
  /// The file that the scene was opened from, if any.
  [[nodiscard]] fs::path original() const;
  void discard();

 private:
  [[nodiscard]] bool lock(const fs::path& file);
  void release();

  fs::path lock_file_;
  int descriptor_ = -1;
  std::optional<Scene> kept_;
};

}  // namespace burin::viewer
