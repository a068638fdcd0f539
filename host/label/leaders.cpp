#include "host/label/leaders.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <deque>
#include <numeric>

namespace burin {
namespace {

// In ems.
constexpr float leader_gap = 0.25F;    // Between a leader and its text.
constexpr float drawing_gap = 0.35F;   // Between a text and the drawing.
constexpr float covering_cost = 1000;  // Of lying on the drawing.

float distance_to_segment(const Float2& point, const Float2& from, const Float2& to) {
  const Float2 way = to - from;
  return length(from + way * saturate(dot(point - from, way) / (dot(way, way) + 1e-12F)) - point);
}

bool leaders_meet(const LeaderPlace& a, const LeaderPlace& b, float gap) {
  const auto parts = [](const LeaderPlace& line, const LeaderPlace& other) {
    const Float2 way = line.start - line.anchor;
    return cross(way, other.anchor - line.anchor) * cross(way, other.start - line.anchor) < 0;
  };
  // Leaders whose anchors are close need only part ways.
  gap = min(gap, 0.9F * length(a.anchor - b.anchor));
  const auto nears = [&](const LeaderPlace& line, const LeaderPlace& other) {
    return min(distance_to_segment(other.anchor, line.anchor, line.start),
               distance_to_segment(other.start, line.anchor, line.start)) < gap;
  };
  return (parts(a, b) && parts(b, a)) || nears(a, b) || nears(b, a);
}

bool leader_meets(const LeaderPlace& line, const PixelBox& box) {
  PixelBox own;
  own.add(line.anchor);
  own.add(line.start);
  const Float2 across = perpendicular(line.start - line.anchor);
  return own.meets(box) &&
         2 * abs(dot(across, box.middle() - line.anchor)) < abs(across.x) * box.size().x + abs(across.y) * box.size().y;
}

struct Option {
  LeaderPlace place;
  PixelBox bounds;  ///< Of the text and the leader, with their margins.
};

bool clash(const Option& a, const Option& b, float em) {
  if (!a.bounds.meets(b.bounds)) return false;
  const Float2 margin{0.25F * em, 0.08F * em};
  return a.place.box.grown({0.9F * em, 0.08F * em}).meets(b.place.box) ||
         leader_meets(a.place, b.place.box.grown(margin)) || leader_meets(b.place, a.place.box.grown(margin)) ||
         leaders_meet(a.place, b.place, 0.3F * em);
}

/// The places that one callout could take if it were alone.
struct Options {
  std::vector<Option> all;  ///< The cheapest first.
  float way_out = 1e9F;     ///< The shortest, from an anchor to the paper.
};

class OptionSearch {
 public:
  OptionSearch(const Callout& callout, const FreeSpace& space) : callout_(callout), space_(space), em_(callout.em) {}

  Options run() && {
    constexpr int directions = 40;
    if (callout_.middle) {
      for (const Float2& anchor : callout_.anchors)
        add(lead_to(PixelBox::about(*callout_.middle, callout_.sizes[0]), anchor));
    }
    if (callout_.before && !callout_.middle) keep_place();
    for (int i = 0; i < directions && !callout_.middle; ++i) {
      const Float2 way = turn(Float2{1, 0}, 2 * pi * to_float(i) / directions);
      if (abs(dot(way, callout_.line)) > 0.75F) continue;
      const Float2 outermost =
          std::ranges::max(callout_.anchors, {}, [&](const Float2& anchor) { return dot(anchor, way); });
      try_shapes(callout_.anchors[0], way);
      if (outermost != callout_.anchors[0]) try_shapes(outermost, way);
    }
    std::ranges::stable_sort(found_.all, {}, [](const Option& option) { return option.place.cost; });
    return std::move(found_);
  }

 private:
  /// A leader meets its text at the middle of one end, or else from above or below.
  [[nodiscard]] LeaderPlace lead_to(const PixelBox& box, const Float2& anchor) const {
    const Float2 off = anchor - box.middle();
    const Float2 outside{abs(off.x) - box.size().x / 2, abs(off.y) - box.size().y / 2};
    const auto sign = [](float x) { return x < 0 ? -1.0F : 1.0F; };
    if (outside.x > 0 && outside.x > 0.4F * outside.y)
      return {anchor, box.middle() + Float2{sign(off.x) * (box.size().x / 2 + leader_gap * em_), 0}, box,
              off.x < 0 ? 0.0F : 1.0F};
    const float reach = max(box.size().x / 2 - 0.3F * em_, 0.0F);
    const float along = clamp(off.x, -reach, reach);
    return {anchor, box.middle() + Float2{along, sign(off.y) * (box.size().y / 2 + 0.3F * leader_gap * em_)}, box,
            abs(along) < 0.5F * reach ? 0.5F : (along < 0 ? 0.0F : 1.0F)};
  }

  [[nodiscard]] bool is_free(const PixelBox& box, bool over_drawing) const {
    return space_.is_free(box.grown(Float2{1, 0.6F} * (drawing_gap * em_)), over_drawing);
  }

  [[nodiscard]] bool can_pass(const LeaderPlace& place) const {
    const int steps = 1 + to_int(length(place.start - place.anchor) / space_.step());
    for (int i = 0; i <= steps; ++i) {
      if (space_.stops_leaders(mix(place.anchor, place.start, to_float(i) / to_float(steps)))) return false;
    }
    return true;
  }

  void add(LeaderPlace place) {
    // Level and upright leaders are the tidiest, and one that ends deep in its part is the clearest.
    const Float2 way = place.start - place.anchor;
    const Float2 unit = normalize(way);
    place.cost = length(way) * (1 + 0.5F * abs(unit.x * unit.y) + 0.15F * abs(unit.y)) +
                 0.4F * length(place.anchor - callout_.anchors[0]) +
                 (to_float(place.shape) * 1.5F + (place.over_drawing ? covering_cost : 0)) * em_;
    if (const auto& before = callout_.before) {
      const float moved = length(place.box.middle() - before->box.middle());
      place.cost += 2 * moved + (moved > 0.01F ? 5 * em_ : 0) + 2 * length(place.anchor - callout_.anchors[0]);
    }
    PixelBox bounds = place.box;
    bounds.add(place.anchor);
    found_.all.push_back({place, bounds.grown(Float2{0.5F, 0.2F} * em_)});
  }

  /// Where the text was, or nearly.
  void keep_place() {
    const PixelBox box = PixelBox::about(callout_.before->box.middle(), callout_.sizes.at(callout_.before->shape));
    for (const float distance : {0.0F, 0.15F, 0.4F, 1.0F}) {
      for (int i = 0; i < (distance == 0 ? 1 : 8); ++i) {
        const Float2 shift = turn(Float2{distance * em_, 0}, pi * to_float(i) / 4);
        LeaderPlace place = lead_to({box.low + shift, box.high + shift}, callout_.anchors[0]);
        std::tie(place.align, place.shape) = std::pair(callout_.before->align, callout_.before->shape);
        place.over_drawing = !is_free(place.box, false);
        if (is_free(place.box, callout_.may_cover) && can_pass(place)) add(place);
      }
    }
  }

  /// The box of a text whose leader starts at a point, and heads this way from its anchor.
  [[nodiscard]] PixelBox box_beyond(const Float2& start, const Float2& way, const Float2& size, float lean) const {
    const Float2 half = size * 0.5F;
    const Float2 off = abs(way.x) > 0.4F * abs(way.y) ? Float2{std::copysign(half.x + leader_gap * em_, way.x), 0}
                                                      : Float2{lean * max(half.x - 0.3F * em_, 0.0F),
                                                               std::copysign(half.y + 0.3F * leader_gap * em_, way.y)};
    return PixelBox::about(start + off, size);
  }

  /// A text is broken into more lines where it would otherwise stand far out, or not fit at all.
  void try_shapes(const Float2& anchor, const Float2& way) {
    const float upto = reach_of(anchor, way);
    float paper = 0;
    while (paper < upto && !space_.is_paper(anchor + way * paper)) paper += space_.step();
    if (paper < upto) found_.way_out = min(found_.way_out, paper);
    const float from = callout_.may_cover ? 0.8F * em_ : max(paper, 0.8F * em_);
    for (int shape = 0; shape < std::ssize(callout_.sizes); ++shape) {
      float nearest = 1e9F;
      for (const float lean : {-1.0F, 0.0F, 1.0F}) {
        if (abs(way.x) < 0.01F || lean * way.x > 0)
          nearest = min(nearest, follow_ray(anchor, way, {from, upto}, shape, lean));
      }
      if (nearest < from + 3 * em_) return;
    }
  }

  /// How far a leader can go.
  [[nodiscard]] float reach_of(const Float2& anchor, const Float2& way) const {
    const PixelBox page = space_.page().grown(Float2{4, 4} * em_);
    float t = 0;
    while (page.holds(anchor + way * t) && !space_.stops_leaders(anchor + way * t)) t += space_.step();
    return t;
  }

  /// Adds the first free place within a stretch of a ray, and some beyond. Returns how far out that first one is.
  float follow_ray(const Float2& anchor, const Float2& way, const Span<float>& stretch, int shape, float lean) {
    constexpr std::array<float, 7> further{0, 0.7F, 1.5F, 2.7F, 4, 6, 9};  // In ems, from the first free place.
    std::size_t taken = 0;
    float first = 1e9F;
    float next_cover = callout_.may_cover ? 2 * em_ : 1e9F;
    for (int i = 0; taken < further.size(); ++i) {
      const float t = stretch.enter + to_float(i) * space_.step();
      if (t >= stretch.leave) break;
      if (taken > 0 && t < first + further.at(taken) * em_) continue;
      const Float2 start = anchor + way * t;
      const PixelBox box = box_beyond(start, way, callout_.sizes[shape], lean);
      const bool covers = !is_free(box, false);
      if (covers && (t < next_cover || next_cover > 12 * em_ || !is_free(box, true))) continue;
      add({anchor, start, box, lead_to(box, anchor).align, 0, covers, shape});
      if (covers) next_cover = t + 2 * em_;
      if (!covers && taken++ == 0) first = t;
    }
    return first;
  }

  const Callout& callout_;
  const FreeSpace& space_;
  float em_;
  Options found_;
};

class Negotiation {
 public:
  Negotiation(const std::vector<Callout>& callouts, const std::vector<Options>& options)
      : callouts_(callouts), options_(options), chosen_(callouts.size()), evictions_(callouts.size()) {}

  /// Null for a callout that finds no place.
  std::vector<const Option*> run() {
    // Those with the longest way out have the fewest choices, so they go first; but in a film, those that stay.
    std::deque<int> waiting(callouts_.size());
    std::iota(waiting.begin(), waiting.end(), 0);
    std::erase_if(waiting, [&](int i) { return options_[i].all.empty(); });
    std::ranges::stable_sort(waiting, std::greater(), [&](int i) {
      return std::tuple(callouts_[i].middle.has_value(), callouts_[i].before.has_value(),
                        options_[i].all[0].place.cost);
    });
    std::vector<const Option*> best = chosen_;
    float most = 0;
    for (std::size_t turns = 7 * waiting.size() + 20; turns > 0 && !waiting.empty(); --turns) {
      const int own = waiting.front();
      waiting.pop_front();
      chosen_[own] = cheapest(own, true);
      for (int other = 0; other < std::ssize(chosen_) && chosen_[own] != nullptr; ++other) {
        if (!in_way(own, *chosen_[own], other) || callouts_[other].middle) continue;
        chosen_[other] = nullptr;
        ++evictions_[other];
        waiting.push_back(other);
      }
      float placed = 0;
      for (std::size_t i = 0; i < chosen_.size(); ++i) placed += chosen_[i] != nullptr ? callouts_[i].importance : 0;
      if (placed > most) std::tie(best, most) = std::pair(chosen_, placed);
    }
    chosen_ = best;
    for (int round = 0; round < 3; ++round) {
      for (int own = 0; own < std::ssize(chosen_); ++own) {
        if (const Option* better = cheapest(own, false)) chosen_[own] = better;
      }
    }
    return chosen_;
  }

 private:
  [[nodiscard]] bool in_way(int own, const Option& option, int other) const {
    return other != own && chosen_[other] != nullptr &&
           clash(option, *chosen_[other], min(callouts_[own].em, callouts_[other].em));
  }

  [[nodiscard]] const Option* cheapest(int own, bool may_evict) const {
    const Option* best = nullptr;
    // A leader across the whole picture, or one that displaces much else, is not worth it.
    const Callout& callout = callouts_[own];
    float least = callout.may_cover || callout.middle || callout.before || options_[own].all.empty()
                      ? 1e30F
                      : options_[own].all[0].place.cost +
                            (may_evict ? 40 * callout.importance : 10 + 15 * callout.importance) * callout.em;
    if (!may_evict && chosen_[own] != nullptr) least = chosen_[own]->place.cost;
    for (const Option& option : options_[own].all) {
      if (option.place.cost >= least) break;
      float cost = option.place.cost;
      for (int other = 0; other < std::ssize(chosen_) && cost < least; ++other) {
        if (!in_way(own, option, other)) continue;
        const float ems =
            (callouts_[other].before ? 30.0F : 5.0F) * to_float(1 + evictions_[other]) * callouts_[other].importance;
        cost += may_evict ? ems * callouts_[own].em : 1e30F;
      }
      if (cost < least) std::tie(best, least) = std::pair(&option, cost);
    }
    return best;
  }

  const std::vector<Callout>& callouts_;
  const std::vector<Options>& options_;
  std::vector<const Option*> chosen_;
  std::vector<int> evictions_;
};

}  // namespace

LeaderLayout place_callouts(const std::vector<Callout>& callouts, const FreeSpace& space) {
  std::vector<Options> options(callouts.size());
  tbb::parallel_for(std::size_t{0}, callouts.size(),
                    [&](std::size_t i) { options[i] = OptionSearch(callouts[i], space).run(); });
  const std::vector<const Option*> chosen = Negotiation(callouts, options).run();

  LeaderLayout layout;
  float longest = 0;
  for (std::size_t i = 0; i < callouts.size(); ++i) {
    layout.places.push_back(chosen[i] != nullptr ? std::optional(chosen[i]->place) : std::nullopt);
    if (chosen[i] == nullptr) continue;
    const float beyond =
        max(length(chosen[i]->place.start - chosen[i]->place.anchor) - options[i].way_out, 0.0F) / callouts[i].em;
    layout.detour += beyond / static_cast<float>(callouts.size());
    longest = max(longest, beyond);
  }
  layout.detour += 0.1F * longest;
  return layout;
}

}  // namespace burin
