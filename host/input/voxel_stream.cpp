#include "host/input/voxel_stream.h"

#include <burin/error.h>
#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "host/base/vectors.h"
#include "host/input/text_header.h"
#include "host/volume/label_map.h"

namespace burin {
namespace {

/// Hands out, in any portions, what `next` makes in blocks.
ReadVoxels from_blocks(VoxelType type, std::optional<double> padding, std::function<void(std::vector<float>&)> next) {
  return [type, padding, next = std::move(next), values = std::vector<float>(),
          used = std::size_t{0}](std::span<std::byte> to) mutable {
    while (!to.empty()) {
      if (used == values.size()) {
        next(values);
        used = 0;
      }
      const std::size_t count = std::min(values.size() - used, to.size() / bytes_of(type));
      write_numbers(type, std::span(values).subspan(used, count), to.data(), padding.value_or(0));
      used += count;
      to = to.subspan(count * bytes_of(type));
    }
  };
}

/// Integers of up to 16 bits keep their type through arithmetic, and so their size in memory.
VoxelType type_after_mixing(VoxelType type) { return bytes_of(type) <= 2 ? type : VoxelType::float32; }

/// Averages boxes of voxels. Those left over at the far sides are dropped.
VoxelStream downsampled(const VoxelStream& fine, int factor) {
  VolumeHeader header = fine.header;
  Int3 box;
  for (int i = 0; i < 3; ++i) {
    box[i] = static_cast<int>(min<std::int64_t>(factor, header.size[i] / 2));
    header.size[i] /= box[i];
  }
  const glm::dvec3 sides = to_glm(box);
  header.to_world = {header.to_world.linear * diagonal_matrix(sides),
                     header.to_world((sides - glm::dvec3{1, 1, 1}) * 0.5)};
  header.notes.push_back(fmt::format("each voxel is the mean of {} x {} x {}", box.x, box.y, box.z));
  const Int3 size = vec_cast<int>(header.size);
  return stream_of_slices(header, [fine, box, size](std::vector<float>& means) {
    std::vector<float> row(fine.header.size.x);
    std::vector<float> counts(means.size());
    std::ranges::fill(means, 0.0F);
    for (std::int64_t line = 0; line < box.z * fine.header.size.y; ++line) {
      read_floats(fine, row);
      const std::int64_t y = line % fine.header.size.y / box.y;
      for (int x = 0; y < size.y && x < size.x * box.x; ++x) {
        if (!(abs(row[x]) < 1e30F) || row[x] == fine.header.padding) continue;
        means[y * size.x + x / box.x] += row[x];
        counts[y * size.x + x / box.x] += 1;
      }
    }
    for (std::size_t i = 0; i < means.size(); ++i) means[i] = counts[i] > 0 ? means[i] / counts[i] : std::nanf("");
  });
}

}  // namespace

std::int64_t ReadOptions::choose_frame(std::int64_t frames) const {
  if (component != nullptr) {
    if (frames != 3) throw Error(fmt::format("it has {} numbers for each voxel, and a displacement has 3", frames));
    return component->axis;
  }
  if (reading.frame && (*reading.frame < 0 || *reading.frame >= frames))
    throw Error(fmt::format("it has no frame {}; its frames are 0 to {}", *reading.frame, frames - 1));
  if (frames > 1 && !reading.frame)
    notify(fmt::format("it has {} frames or channels; using the first. --frame chooses another, from 0", frames));
  return reading.frame.value_or(0);
}

bool ReadOptions::keeps_uncorrected(const std::string& what) const {
  if (reading.uncorrected) {
    notify(
        fmt::format("it ignores {}, as did the release that saved the scene, so that the scene's work still fits. "
                    "Without the key read.uncorrected it is read correctly",
                    what));
  }
  return reading.uncorrected;
}

std::optional<double> ReadOptions::unit_length(const std::string& unit) const {
  const std::optional<double> common = common_unit_length(unit);
  const std::optional<double> any = millimetres_in(unit);
  return any != common && keeps_uncorrected("its unit of length") ? common : any;
}

void read_floats(const VoxelStream& stream, std::vector<float>& values) {
  std::vector<std::byte> bytes(values.size() * bytes_of(stream.header.type));
  stream.read(bytes);
  read_numbers(stream.header.type, bytes.data(), values);
}

ReadVoxels keep_runs(ReadVoxels read, std::size_t run, std::size_t count, std::size_t index) {
  if (count == 1) return read;
  // `place` is within a round of all the runs. Short runs are read many at a time.
  return [read = std::move(read), run, count, index, place = std::size_t{0},
          buffer = std::vector<std::byte>()](std::span<std::byte> to) mutable {
    const std::size_t round = run * count;
    while (!to.empty()) {
      const std::size_t had = clamp(place, index * run, (index + 1) * run) - index * run;
      const std::size_t last = had + to.size() - 1;
      buffer.resize(min<std::size_t>(last / run * round + index * run + last % run + 1 - place, 1U << 20U));
      read(buffer);
      for (std::span<std::byte> rest = buffer; !rest.empty();) {
        const std::size_t piece = min(run - place % run, rest.size());
        if (place / run == index) to = {std::ranges::copy(rest.first(piece), to.begin()).out, to.end()};
        rest = rest.subspan(piece);
        place = (place + piece) % round;
      }
    }
  };
}

void fold_channels(VoxelStream& stream, std::size_t run, std::size_t count, Fold fold, const Notify& notify) {
  notify(fold == Fold::luminance ? "it is in colour (RGB); using the luminance"
                                 : "its values are complex; using the magnitude");
  const VolumeHeader& header = stream.header;
  // Whole rows, since the last run must not reach past the data's end.
  const std::size_t runs = run == 1 ? header.size.x : 1;
  const VoxelType type = fold == Fold::luminance ? type_after_mixing(header.type) : VoxelType::float32;
  stream.read = from_blocks(type, {}, [source = stream, run, count, fold, runs](std::vector<float>& values) {
    std::vector<float> channels(runs * run * count);
    read_floats(source, channels);
    values.resize(runs * run);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const float* first = &channels[i / run * run * count + i % run];
      values[i] =
          fold == Fold::luminance ? luminance(first[0], first[run], first[2 * run]) : std::hypot(first[0], first[run]);
    }
  });
  stream.header.type = type;
}

VoxelStream stream_of_slices(const VolumeHeader& header, std::function<void(std::vector<float>&)> next) {
  VoxelStream stream{header, {}};
  stream.header.type = type_after_mixing(header.type);
  stream.header.source_type = header.source_type.value_or(header.type);
  stream.read = from_blocks(stream.header.type, header.padding,
                            [next = std::move(next), count = header.size.x * header.size.y](std::vector<float>& slice) {
                              slice.resize(count);
                              next(slice);
                            });
  return stream;
}

ReadVoxels read_by_slices(std::function<void(std::vector<std::byte>&)> next) {
  return [next = std::move(next), slice = std::vector<std::byte>(),
          used = std::size_t{0}](std::span<std::byte> to) mutable {
    while (!to.empty()) {
      if (used == slice.size()) {
        next(slice);
        used = 0;
      }
      const std::size_t count = std::min(slice.size() - used, to.size());
      std::copy_n(&slice[used], count, to.begin());
      used += count;
      to = to.subspan(count);
    }
  };
}

void mend_geometry(VolumeHeader& header, const Reading& reading) {
  if (reading.flip.find_first_not_of("xyz") != std::string::npos)
    throw Error("read.flip: expected some of the letters x, y and z");
  for (int i = 0; i < 3; ++i) {
    glm::dvec3& axis = header.to_world.linear[i];
    if (reading.spacing && !std::isnormal(length(axis))) axis = {i == 0 ? 1.0 : 0, i == 1 ? 1.0 : 0, i == 2 ? 1.0 : 0};
    if (reading.spacing) axis = axis * (reading.spacing->at(i) / length(axis));
    if (reading.flip.find("xyz"[i]) == std::string::npos) continue;
    header.to_world.offset = header.to_world.offset + axis * static_cast<double>(header.size[i] - 1);
    axis = -axis;
  }
  if (reading.spacing)
    header.notes.push_back(fmt::format("the spacing is as given: {:g} mm", fmt::join(*reading.spacing, " x ")));
  if (!reading.flip.empty()) header.notes.push_back("mirrored along " + reading.flip + ", as asked");
  if (header.label_map && (reading.spacing || !reading.flip.empty())) {
    header.label_map =
        std::make_shared<LabelMap>(LabelMap{header.label_map->size, header.to_world, header.label_map->segments});
  }
}

Volume assemble(VoxelStream stream, const ReadOptions& options) {
  stream.header.check_size();
  if (options.reading.downsample < 1) throw Error("read.downsample: it must be 1 or more");
  mend_geometry(stream.header, options.reading);
  if (options.reading.downsample > 1) stream = downsampled(stream, options.reading.downsample);

  using Clock = std::chrono::steady_clock;
  auto next_notice = Clock::now() + std::chrono::seconds(2);
  double done = 0;
  return VolumeData::make(stream.header, [&](std::span<std::byte> to) {
    stream.read(to);
    done += static_cast<double>(to.size()) / static_cast<double>(stream.header.bytes());
    if (options.progress) return options.progress(done);
    if (Clock::now() < next_notice) return;
    options.notify(fmt::format("reading, {:.0f}%", 100 * done));
    next_notice = Clock::now() + std::chrono::seconds(2);
  });
}

}  // namespace burin
