#include "host/hatch/stage_context.h"

#include <tbb/parallel_for.h>

#include <mutex>
#include <set>

#include "cuda/field/probe.h"
#include "cuda/runtime/launch.h"
#include "host/field/sampling.h"

namespace burin {
namespace {

Xyz xyz_of(const glm::dvec3& v) { return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)}; }

StageContext& context_of(const FlowImages& images) {
  if (images.context == nullptr) throw Error("these images do not come from a stage");
  if (images.context->in_kernel) throw Error("a KernelScope is open, and may hold only the program's own launches");
  return *images.context;
}

/// Timers keep a name by its address.
const char* lasting_name(std::string_view name) {
  static std::mutex mutex;
  static std::set<std::string, std::less<>> names;
  const std::scoped_lock lock(mutex);
  return names.emplace(name).first->c_str();
}

}  // namespace

void StageContext::call(DeviceVolume& volume, FlowImages images, const std::function<void(const FlowImages&)>& stage) {
  volume_ = &volume;
  used_ = 0;
  images.context = this;
  images.backend = device().backend();
  images.stream = flush();
  device().execute([&] { stage(images); });
}

void* StageContext::flush() const {
#ifdef BURIN_WITH_CUDA
  if (device().backend() == Backend::cuda) return stream_of(device());
#endif
  return nullptr;
}

VolumeSampler StageContext::sample_volume() {
  grid_input_.update(volume_->revision(), [&] {
    const VolumeData& shown = VolumeData::of(volume_->shown());
    VolumeHeader grid{vec_cast<std::int64_t>(shown.voxels.size), VoxelType::float32, shown.to_world};
    if (volume_->warped().chain.count > 0) grow_to_fit(grid, *volume_);
    about("the deformed volume", [&] { grid.check(); });
    const Int3 size = vec_cast<int>(grid.size);
    grid_.resize(cell_count(size));
    launch(device(), over(size),
           SampleGrid{volume_->warped(), narrow(grid.to_world), size, SampleGrid::value, grid_.data()});
    const glm::dmat3 rows = glm::transpose(inverse(grid.to_world).linear);
    sampler_ = {grid_.data(),
                {size.x, size.y, size.z},
                xyz_of(grid.to_world.offset),
                {xyz_of(rows[0]), xyz_of(rows[1]), xyz_of(rows[2])},
                volume_->field().voxel_mm,
                volume_->field().low};
  });
  flush();
  return sampler_;
}

void* StageContext::allocate(std::size_t bytes) {
  if (used_ == memory_.size()) memory_.emplace_back(device());
  Buffer<std::byte>& own = memory_[used_++];
  own.resize(bytes);
  return own.data();
}

void for_each_row(int rows, const std::function<void(int row)>& job) { tbb::parallel_for(0, rows, job); }

VolumeSampler volume_of_stage(const FlowImages& images) { return context_of(images).sample_volume(); }

void* copy_bytes_to_device(const FlowImages& images, const void* from, std::size_t bytes) {
  StageContext& context = context_of(images);
  if (bytes == 0) return nullptr;
  void* memory = context.allocate(bytes);
  from != nullptr ? context.device().upload(memory, from, bytes) : context.device().fill(memory, 0, bytes);
  context.flush();
  return memory;
}

void copy_bytes_to_host(const FlowImages& images, void* to, const void* from, std::size_t bytes) {
  if (bytes > 0) context_of(images).device().download(to, from, bytes);
}

// A program may have filled in FlowImages of its own, which have no context.
KernelScope::KernelScope(const FlowImages& images, std::string_view name) : context_(images.context) {
  if (context_ == nullptr) return;
  Device& device = context_of(images).device();
  const char* lasting = lasting_name(name);
  device.begin_launch(lasting, {images.width, images.height});
  context_->in_kernel = true;
  device.push_range(lasting);
}

KernelScope::~KernelScope() {
  if (context_ == nullptr) return;
  context_->device().pop_range();
  context_->in_kernel = false;
  context_->device().end_launch();
}

}  // namespace burin
