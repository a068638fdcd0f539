// The commands, apart from the parsing of their flags.
#pragma once

#include <burin/burin.h>

namespace burin::cli {

/// A flag's value is wrong. The exit status is 2.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// A scene, as INPUT and the flags that override its keys give it.
struct SceneFlags {
  std::string input;
  std::optional<std::string> style, iso, size, view;
  std::vector<std::string> assignments;

  [[nodiscard]] Scene scene() const;
};

struct RenderFlags {
  std::vector<std::string> outputs;
  std::string scene_file;
};

/// A --pixel or an --at.
struct ProbePlace {
  bool is_pixel = false;
  std::string numbers;
};

struct BenchFlags {
  int frames = 20;
  std::string vary = "camera";
  std::string trace_file;
};

/// Writes a line to standard error.
void tell(const std::string& line);

void render(const SceneFlags& flags, const RenderFlags& what, const BackendOptions& backend);
void info(const SceneFlags& flags, bool as_json);
void probe(const SceneFlags& flags, const std::vector<ProbePlace>& places, const BackendOptions& backend);
void bench(const SceneFlags& flags, const BenchFlags& what, bool as_json, const BackendOptions& backend);
void devices(bool check, const BackendOptions& backend);

}  // namespace burin::cli
