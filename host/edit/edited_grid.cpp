#include "host/edit/edited_grid.h"

#include <burin/error.h>
#include <algorithm>
#include <cmath>

#include "cuda/edit/crop.h"
#include "cuda/runtime/launch.h"
#include "host/base/vectors.h"
#include "host/edit/placed_lasso.h"

namespace burin {
namespace {

constexpr std::size_t slack_words = voxel_slack / sizeof(int);
/// Past this, the oldest steps free their undo buffers.
constexpr std::size_t max_undo_bytes = std::size_t{256} << 20U;

void add_segments(const Edit& edit, bool clears, std::vector<Segment>& segments) {
  for (std::size_t i = edit.path.size() > 1 ? 1 : 0; i < edit.path.size(); ++i) {
    segments.push_back({float3_of(edit.path[i > 0 ? i - 1 : 0]),
                        float3_of(edit.path[i]),
                        static_cast<float>(edit.radius),
                        clears,
                        {}});
  }
}

}  // namespace

EditedGrid::EditedGrid(Device& device, const Field& scan, const AffineMap& to_world)
    : field_(scan),
      to_world_(to_world),
      scan_{scan.voxels, {}, 1, scan.voxels.size},
      nearby_(device),
      segments_(device) {}

EditedGrid::EditedGrid(const EditedGrid& coarse, const VoxelBox& box, int scale)
    : EditedGrid(coarse.device(), coarse.field_, coarse.to_world_) {
  to_world_ = {to_world_.linear * (1.0 / scale), to_world_(to_glm(box.first))};
  scan_ = {field_.voxels, box.first, scale, (box.last - box.first) * scale + Int3{1, 1, 1}};
  field_.voxels = {.size = scan_.size};
  field_.to_voxel = narrow(inverse(to_world_));
  field_.voxel_mm /= to_float(scale);
  coarse_ = &coarse;
  start_again();
}

int* EditedGrid::words(EditLayer layer) const {
  return layers_.contains(layer) ? layers_.at(layer).data() + slack_words : nullptr;
}

EditGrid EditedGrid::view() const {
  EditGrid grid{field_,
                reinterpret_cast<const float*>(words(erased)),
                words(paint),
                words(tags),
                static_cast<float>(2.5 * std::ranges::max(to_vector(column_lengths(to_world_.linear)))),
                scan_.first,
                scan_.scale};
  if (layers_.contains(values))
    grid.field.voxels = {
        .data = reinterpret_cast<const std::byte*>(words(values)), .size = scan_.size, .storage = Storage::float32};
  return grid;
}

std::size_t EditedGrid::layer_bytes() const { return layers_.size() * field_.voxels.count() * sizeof(int); }

void EditedGrid::make(EditLayer layer) {
  if (layers_.insert(spare_.extract(layer)).inserted) return;
  layers_.try_emplace(layer, device(), field_.voxels.count() + 2 * slack_words).first->second.fill_bytes(0);
  if (layer != values) return;
  Upsampling box = scan_;
  if (coarse_ != nullptr) box.from = coarse_->view().field.voxels;
  launch(device(), {(box.size.x - 1) / box.scale + 1, box.size.y, box.size.z},
         UpsampleValues{box, reinterpret_cast<float*>(words(values))});
}

void EditedGrid::start_again() {
  steps_.clear();
  undo_bytes_ = 0;
  layers_.clear();
  if (coarse_ == nullptr) return;
  for (const EditLayer layer : {values, erased, paint, tags}) {
    if (layer == values || coarse_->layers_.contains(layer)) make(layer);
  }
  if (!layers_.contains(erased) && !layers_.contains(paint) && !layers_.contains(tags)) return;
  launch(device(), over(scan_.size),
         UpsampleLayers{scan_, coarse_->view(), view().band, reinterpret_cast<float*>(words(erased)), words(paint),
                        words(tags)});
}

std::vector<BrushOp> EditedGrid::ops_of(const Edit& edit) const {
  const auto where_needed = [&](std::vector<BrushOp> ops, std::initializer_list<std::pair<EditLayer, BrushOp>> others) {
    for (const auto& [layer, op] : others) {
      if (layers_.contains(layer)) ops.push_back(op);
    }
    return ops;
  };
  switch (edit.type) {
    case EditType::paint:
      return {edit.mode == PaintMode::replace ? BrushOp::replace
                                              : (edit.mode == PaintMode::add ? BrushOp::lighten : BrushOp::blend)};
    case EditType::reset: return where_needed({}, {{paint, BrushOp::wipe}, {tags, BrushOp::tag}});
    case EditType::erase:
      // A falloff that the grid cannot hold is a sharp wall.
      return {edit.strength == 1 && (1 - edit.hardness) * edit.radius < 1.5 * field_.voxel_mm ? BrushOp::erase
                                                                                              : BrushOp::thin};
    case EditType::restore: return where_needed({}, {{values, BrushOp::restore}, {erased, BrushOp::unerase}});
    case EditType::add: return where_needed({BrushOp::offset}, {{erased, BrushOp::unerase}});
    case EditType::remove: return {BrushOp::offset};
    case EditType::smooth: return where_needed({BrushOp::smooth}, {{erased, BrushOp::smooth_erasure}});
    case EditType::tag: return {BrushOp::tag};
    case EditType::crop: return {BrushOp::erase};
    case EditType::lasso: return {edit.action == LassoAction::tag ? BrushOp::tag : BrushOp::erase};
  }
  return {};
}

BrushBricks EditedGrid::brush_of(const Edit& edit, BrushOp op) const {
  // A narrower falloff would show the voxels as steps.
  const double min_falloff =
      op == BrushOp::restore || op == BrushOp::wipe ? 0 : (op == BrushOp::offset ? 2.5 : 1) * field_.voxel_mm;
  const double offset = edit.offset.value_or(0.5 * (field_.high - field_.low));
  const glm::dvec3 spacing = column_lengths(to_world_.linear) * (1.0 / field_.voxel_mm);
  const auto neighbour = [](double step) { return static_cast<float>(std::exp(-0.5 * square(step / 1.3))); };
  return {{},
          view(),
          scan_,
          op,
          static_cast<float>(edit.radius),
          static_cast<float>(max(min(edit.hardness * edit.radius, edit.radius - min_falloff), 0.0)),
          static_cast<float>(edit.strength),
          static_cast<float>(edit.type == EditType::add ? offset : -offset),
          float3_of(edit.color),
          edit.type == EditType::tag ? edit.tag : 0,
          {neighbour(spacing.x), neighbour(spacing.y), neighbour(spacing.z)},
          nullptr};
}

/// The strokes so far that painted a crop's region, or painted over it.
std::vector<Segment> EditedGrid::region_of(const Edit& crop) const {
  std::vector<Segment> segments;
  for (const Step& step : steps_) {
    const Edit& edit = step.edit;
    if (edit.type == EditType::reset || edit.type == (crop.tag == 0 ? EditType::paint : EditType::tag)) {
      add_segments(edit, edit.type == EditType::reset || (crop.tag != 0 && edit.tag != crop.tag), segments);
    }
  }
  return segments;
}

void EditedGrid::apply(const Edit& edit, double iso) {
  const bool crops = edit.type == EditType::crop;
  const std::vector<BrushOp> ops = ops_of(edit);
  std::vector<Segment> segments = crops ? region_of(edit) : std::vector<Segment>{};
  if (!crops) add_segments(edit, false, segments);
  double beyond = std::ranges::count(ops, erased, layer_of) > 0 ? view().band : 0;
  if (crops && !segments.empty())
    beyond = 2 * beyond + edit.depth + std::ranges::max(segments, {}, &Segment::radius).radius;
  std::optional<PlacedLasso> lasso;
  if (edit.type == EditType::lasso) lasso.emplace(device(), edit.lasso);
  const float side = edit.action == LassoAction::keep ? 1 : -1;
  const Bricking sorted = lasso ? lasso->bricks(side, beyond, to_world_, scan_.size)
                                : sort_into_bricks(segments, beyond, to_world_, scan_.size);

  Step step{edit, iso, {}, Buffer<Brick>(device()), {}, {}};
  if (!sorted.bricks.empty() && !ops.empty()) {
    if (sorted.bricks.size() >= (std::size_t{1} << 31U) / brick_cells)
      throw Error("the stroke covers more than 2³¹ voxels");
    step.bricks.upload(sorted.bricks);
    nearby_.upload(sorted.nearby);
    segments_.upload(segments);
    const BrickedStroke stroke{step.bricks.data(), nearby_.data(), segments_.data(), narrow(to_world_)};
    const int cells = static_cast<int>(sorted.bricks.size()) * brick_cells;
    for (const BrushOp op : ops) {
      const EditLayer layer = layer_of(op);
      if (!layers_.contains(layer)) make(step.made.emplace_back(layer));
      int* out = step.other_words.emplace_back(layer, Buffer<int>(device(), cells)).second.data();
      undo_bytes_ += cells * sizeof(int);
      step.change.anything = sorted.box;
      if (layer == values || layer == erased) step.change.shape = sorted.box;
      if (lasso) {
        launch(device(), {cells},
               LassoBricks{stroke.bricks, stroke.to_world, view(), lasso->solid(), side, layer, edit.tag, out});
      } else if (crops) {
        launch(device(), {static_cast<int>(segments.size())}, AimSegments{view().field, segments_.data()});
        launch(device(), {cells},
               CropBricks{stroke, view(), static_cast<float>(iso), static_cast<float>(edit.depth), out});
      } else {
        BrushBricks brush = brush_of(edit, op);
        brush.stroke = stroke;
        brush.words = out;
        launch(device(), {cells}, brush);
      }
    }
    swap(step);
  }
  steps_.push_back(std::move(step));
  for (auto old = steps_.begin(); undo_bytes_ > max_undo_bytes && old + 1 != steps_.end(); ++old) {
    undo_bytes_ -= old->other_words.size() * old->bricks.size() * brick_cells * sizeof(int);
    old->other_words.clear();
    old->forgotten = true;
  }
}

void EditedGrid::swap(const Step& step) const {
  for (const auto& [layer, other] : step.other_words) {
    launch(device(), {static_cast<int>(other.size())},
           SwapBricks{step.bricks.data(), scan_.size, words(layer), other.data()});
  }
}

void EditedGrid::undo() {
  const Step& step = steps_.back();
  swap(step);
  for (const EditLayer layer : step.made) spare_.insert(layers_.extract(layer));
  undo_bytes_ -= step.other_words.size() * step.bricks.size() * brick_cells * sizeof(int);
  steps_.pop_back();
}

GridChange EditedGrid::update(const std::vector<Edit>& edits, double iso) {
  std::size_t kept = 0;
  while (kept < min(edits.size(), steps_.size()) && steps_[kept].edit == edits[kept] &&
         (edits[kept].type != EditType::crop || steps_[kept].iso == iso)) {
    ++kept;
  }
  GridChange change;
  const auto note_from = [&](std::size_t first) {
    for (std::size_t i = first; i < steps_.size(); ++i) {
      change.anything.add(steps_[i].change.anything);
      change.shape.add(steps_[i].change.shape);
    }
  };
  note_from(kept);
  if (kept < steps_.size() && steps_[kept].forgotten) start_again();
  while (steps_.size() > kept) undo();
  while (steps_.size() < edits.size()) apply(edits[steps_.size()], iso);
  spare_.clear();
  note_from(kept);
  return change;
}

}  // namespace burin
