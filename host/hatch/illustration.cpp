#include "host/hatch/illustration.h"

#include <algorithm>

#include "cuda/runtime/launch.h"
#include "host/scene/surfaces.h"

namespace burin {

void Illustration::run_stages(const Scene& scene, Shot shot) {
  begin(scene, shot);
  const int passes = static_cast<int>(plan_.passes.size());

  // Ray casting: depth, normals, lighting and parts.
  layers_.update(*content_, scene, plan_.layers);
  labels_->update(scene, *content_, layers_, shot);
  const ImageView<int> margins = labels_->margins();
  choose_pens(scene);

  for (int i = 0; i < passes; ++i) {
    // The contour image, and then curvature and the direction field.
    const Regions regions{surface(i).ids(), margins, i, surface(i).presence()};
    line_work_[i].detect_contours(frame(i), surface(i), regions);
    line_work_[i].compute_directions(frame(i), surface(i), regions, values_pass(plan_, plan_.passes[i].layer));
    composite_wash(i, regions);
  }
  for (int layer = 0; layer < layers_.size(); ++layer) composite_fill(layer, has_data(scene));
  for (int i = 0; i < passes; ++i) composite_ink(i, line_work_[i].ask_for_ink());

  lists_.fill_until_all_fit([&] {
    const Strokes strokes = strokes_.prepare();
    for (int i = 0; i < passes; ++i) {
      // Evenly spaced streamlines, and then strokes along them and along the contours.
      line_work_[i].place_streamlines(frame(i), surface(i));
      line_work_[i].stroke_streamlines(frame(i), surface(i), first_layers_[i], strokes);
      line_work_[i].stroke_contours(frame(i), surface(i), first_layers_[i], strokes);
    }
  });
  if (stages_.strokes) change_strokes(scene);
}

Illustration::Illustration(DeviceScene& content, LabelPass& labels)
    : content_(&content),
      labels_(&labels),
      lists_(content.device()),
      strokes_(content.device(), lists_),
      highlights_(content.device()) {}

void Illustration::update(const Scene& scene, Shot shot) {
  // After a drawing that failed, there are no lines to follow.
  const Shot possible = input_.input() ? shot : Shot::still;
  input_.update({scene, shot, content_->revision(), stages_revision_}, [&] { run_stages(scene, possible); });
  labels_->update(scene, *content_, layers_, possible);  // Other styles use the same LabelPass.
}

void Illustration::update(const Scene& scene) {
  const std::optional<Input>& last = input_.input();
  update(scene, last && last->scene == scene ? last->shot : Shot::still);
}

void Illustration::replace_stages(Stages stages) {
  stages_ = std::move(stages);
  ++stages_revision_;
}

Frame Illustration::frame(int pass) const {
  return {*content_, plan_.passes.at(pass).scene, plan_.passes[pass].volume};
}

void Illustration::begin(const Scene& scene, Shot shot) {
  plan_ = plan_picture(scene, content_->parts());
  const std::vector<PlannedPass>& passes = plan_.passes;
  while (line_work_.size() < passes.size()) line_work_.emplace_back(content_->device(), lists_, stages_);
  for (std::size_t i = 0; i < line_work_.size(); ++i)
    line_work_[i].anchor_lines(i < passes.size() ? passes[i].scene : scene, i < passes.size() ? shot : Shot::still);
  strokes_.begin(scene);
  has_wash_ = false;
}

PlanarImage Illustration::tint_of(const Scene& scene, int pass) const {
  return scene.coloring == Coloring::lines ? surface(pass).paint() : PlanarImage{};
}

void Illustration::choose_pens(const Scene& scene) {
  first_layers_.clear();
  for (int i = 0; const PlannedPass& pass : plan_.passes) {
    const PlanarImage tint = tint_of(scene, i);
    if (tint.data != nullptr)
      launch(content_->device(), over(Int3{tint.size.x, tint.size.y, 1}),
             ExtendPaint{surface(i).images().depth, tint, 2 + to_int(setting(pass.scene.contour.width))});
    first_layers_.push_back(strokes_.add_layers(i++, stroke_layers_of(pass.scene), pass.scene.pen.brush.value(), tint));
  }
}

void Illustration::change_strokes(const Scene& scene) {
  std::vector<std::vector<StrokeLayer>> by_pass(plan_.passes.size());
  for (StrokeLayer& layer : strokes_.take_layers()) by_pass.at(layer.surface).push_back(std::move(layer));
  std::vector<StrokeLayer> all;
  for (int i = 0; std::vector<StrokeLayer> & layers : by_pass) {
    line_work_[i].change_strokes(layers);
    strokes_.add_layers(i, layers, plan_.passes[i].scene.pen.brush.value(), tint_of(scene, i));
    std::ranges::move(layers, std::back_inserter(all));
    ++i;
  }
  strokes_.set_strokes(all);
}

void Illustration::composite_ink(int pass, const PlanarImage& ink) {
  if (ink.data == nullptr) return;
  has_wash_ = true;
  launch(content_->device(), over(ink.size),
         CompositeWash{.surface = surface(pass).images(),
                       .visibility = surface(pass).visibility(),
                       .contour_image = ink,
                       .ink = float3_of(plan_.passes[pass].scene.pen.color.value()),
                       .underlay = strokes_.underlay()});
}

void Illustration::composite_wash(int pass, const Regions& regions) {
  const Scene& scene = plan_.passes[pass].scene;
  if (scene.pen.wash <= 0 && !scene.contour.raw.value()) return;
  const bool raw = scene.contour.raw.value() && scene.contour.width > 0;
  has_wash_ = true;
  launch(content_->device(), over(int2_of(scene.size)),
         CompositeWash{surface(pass).images(), regions.ids, pass, surface(pass).visibility(),
                       float3_of(scene.pen.wash_color.value()), surface(pass).paint(), setting(scene.pen.wash),
                       raw ? line_work_[pass].edges().contour_image : PlanarImage{}, float3_of(scene.pen.color.value()),
                       strokes_.underlay()});
}

bool Illustration::is_blank() const {
  if (strokes_.has_strokes()) return false;
  for (int layer = 0; layer < layers_.size() && (strokes_.has_underlay() || stages_.strokes); ++layer) {
    if (std::ranges::any_of(download(content_->device(), layers_[layer].images().depth), is_surface<float>))
      return false;
  }
  return true;
}

double Illustration::fill_strength(int layer) const {
  const Scene& scene = plan_.passes.at(0).scene;
  if (scene.coloring == Coloring::lines || layers_[layer].paint().data == nullptr) return 0;
  // A faint veil needs more than its share of colour to be seen.
  return scene.pen.fill.value() * std::pow(plan_.layers[layer].opacity, 0.75);
}

void Illustration::composite_fill(int layer, bool flat) {
  const SurfacePass& own = layers_[layer];
  const auto strength = static_cast<float>(fill_strength(layer));
  if (strength == 0) return;
  const Int2 size = own.images().depth.size;
  launch(content_->device(), over(size),
         CompositeFill{own.images(), own.visibility(), own.paint(), own.ids(), strength, layer == 0 && !flat,
                       own.presence(), layer == 0 ? highlights_.resize(size) : PlanarImage{}, strokes_.underlay()});
}

}  // namespace burin
