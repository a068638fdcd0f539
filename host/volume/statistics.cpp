// A boundary between two materials is a level at which the field is steep. So the mean slope over each
// isosurface peaks at the boundaries, and dips at the materials (Pekar, Wiemker and Hempel, "Fast
// Detection of Meaningful Isosurfaces for Volume Data Visualization").
#include "host/volume/statistics.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace burin {
namespace {

constexpr int bins = Statistics::bins;
using Curve = std::vector<double>;

/// Pairs of neighbouring values, along each axis in turn, from places spread through the volume.
std::vector<Float2> sample_pairs(const VolumeData& volume) {
  const VoxelView& view = volume.voxels;
  const int stride = 1 + static_cast<int>(std::cbrt(static_cast<double>(view.count()) / 6e5));
  std::vector<Float2> pairs;
  volume.visit([&](auto voxels) {
    const auto value = [&](const Int3& at) {
      return static_cast<float>(voxels[cell_index(view.size, at)]) * view.scale + view.offset;
    };
    for (int z = 0; z < view.size.z - 1; z += std::min(stride, view.size.z / 8 + 1)) {
      for (int y = z % stride % (view.size.y - 1); y < view.size.y - 1; y += stride) {
        for (int x = (y + z) / stride % stride % (view.size.x - 1); x < view.size.x - 1; x += stride) {
          const float own = value({x, y, z});
          pairs.insert(pairs.end(),
                       {{own, value({x + 1, y, z})}, {own, value({x, y + 1, z})}, {own, value({x, y, z + 1})}});
        }
      }
    }
  });
  return pairs;
}

/// Hounsfield units have air near -1000 and bone far above water.
bool looks_like_ct(const VolumeData& volume, const std::vector<Float2>& pairs) {
  const auto fraction = [&](float low, float high) {
    const auto count = std::ranges::count_if(pairs, [&](const Float2& pair) { return pair.x > low && pair.x < high; });
    return static_cast<double>(count) / static_cast<double>(pairs.size());
  };
  return volume.low >= -32768 && fraction(-1100, -850) > 0.03 && fraction(-150, 150) > 0.02 &&
         fraction(300, 4000) > 0.003;
}

/// In a mask or a label map, nearly every step is between two values that each fill a region. Gives the
/// level between its two lowest values.
std::optional<double> level_of_labels(const std::vector<Float2>& pairs) {
  constexpr std::size_t max_labels = 4096;
  std::map<float, Int2> sides;  // How often a value's neighbour is the same, and how often not.
  for (const Float2& pair : pairs) {
    ++(pair.x == pair.y ? sides[pair.x].x : sides[pair.x].y);
    if (sides.size() > max_labels) return std::nullopt;
  }
  const auto fills = [&](float value) { return sides[value].x > sides[value].y; };
  double steps = 0;
  double sharp = 0;
  for (const Float2& pair : pairs) {
    steps += pair.x != pair.y ? 1 : 0;
    sharp += pair.x != pair.y && fills(pair.x) && fills(pair.y) ? 1 : 0;
  }
  if (sharp <= 0.9 * steps) return std::nullopt;
  return 0.5 * (sides.begin()->first + std::next(sides.begin())->first);
}

/// The bin that best splits a histogram in two (Otsu's method).
int split(const Curve& histogram) {
  double total = 0;
  for (int i = 0; i < bins; ++i) total += i * histogram[i];
  Curve separation(bins);
  double below = 0;
  double moment = 0;
  for (int i = 0; i < bins - 1; ++i) {
    below += histogram[i];
    moment += i * histogram[i];
    separation[i] = square(total * below - moment) / std::max(below * (1 - below), 1e-9);
  }
  // Across an empty stretch all splits are as good, and the middle one is taken.
  const double best = std::ranges::max(separation) * (1 - 1e-9);
  const auto is_best = [&](double value) { return value >= best; };
  const auto first = std::ranges::find_if(separation, is_best) - separation.begin();
  return static_cast<int>(first + std::ranges::count_if(separation, is_best) / 2);
}

int median_bin(const Curve& histogram, int first, int end) {
  double half = std::accumulate(histogram.begin() + first, histogram.begin() + end, 0.0) / 2;
  while (first + 1 < end && half > histogram[first]) half -= histogram[first++];
  return first;
}

/// Of the boundaries that a dip in slope parts from one another, the one with the most area times slope. -1
/// if there is but one.
int strongest_boundary(const Curve& area, const Curve& flux) {
  constexpr int window = 4;
  const double min_area = 0.01 * *std::max_element(area.begin() + bins / 8, area.end());
  Curve slope(bins);
  for (int i = bins / 16; i < bins - window; ++i) {  // The lowest levels bound masks, not materials.
    const auto sum = [&](const Curve& c) { return std::accumulate(&c[i - window], &c[i + window] + 1, 0.0); };
    slope[i] = area[i] > min_area ? sum(flux) / sum(area) : 0;
  }
  std::vector<int> peaks;
  for (int i = 1, top = 0, bottom = -1; i < bins; ++i) {
    constexpr double dip = 0.6;
    if (bottom >= 0 && slope[i] < slope[bottom]) bottom = i;
    if (bottom >= 0 && slope[bottom] < dip * slope[i]) std::tie(top, bottom) = std::pair(i, -1);
    if (bottom < 0 && slope[i] > slope[top]) top = i;
    if (bottom < 0 && slope[i] < dip * slope[top]) {
      peaks.push_back(top);
      bottom = i;
    }
  }
  if (peaks.size() < 2) return -1;
  // Thin parts never reach their material's value, so the peak's low shoulder keeps more of them whole.
  const int peak = std::ranges::max(peaks, {}, [&](int bin) { return flux[bin]; });
  int shoulder = peak;
  while (slope[shoulder - 1] > 0.9 * slope[peak]) --shoulder;
  return shoulder;
}

/// The peaks of air and of soft tissue, if the second is as sharp as only CT makes it, and denser material follows.
std::optional<CtScale> find_ct_scale(const Statistics& statistics) {
  const Curve& histogram = statistics.histogram;
  const auto share = [&](double from, double to) {
    const auto at = [&](double bin) {
      return histogram.begin() + to_int(static_cast<float>(clamp<double>(bin, 0, bins)));
    };
    return std::accumulate(at(from), at(to + 1), 0.0);
  };
  const auto air =
      static_cast<int>(std::max_element(histogram.begin(), histogram.begin() + bins / 3) - histogram.begin());
  std::pair<double, int> best{0.01, -1};
  for (int water = air + bins / 6; water < bins * 4 / 5; ++water) {
    const double unit = (water - air) / 1000.0;
    const double peak = share(water - 80 * unit, water + 80 * unit);
    const double beside =
        max(share(water - 620 * unit, water - 300 * unit), share(water + 240 * unit, water + 560 * unit));
    const bool is_sharp =
        share(water - 130 * unit, water + 130 * unit) > 0.75 * share(water - 300 * unit, water + 300 * unit);
    if (is_sharp && peak > 2.5 * beside && share(water + 300 * unit, bins) > 0.002)
      best = std::max(best, {peak + histogram[water], water});
  }
  if (best.second < 0) return std::nullopt;
  const auto value = [&](int bin) { return mix(statistics.low, statistics.high, (bin + 0.5) / bins); };
  return CtScale{value(air), value(best.second)};
}

/// Coarse voxels average thin bone with what lies around it. So the level is half of the typical bone voxel's value,
/// up to the usual 300 HU; but it stays clear of the soft tissues, which contrast and noise may raise.
double bone_level(const std::vector<Float2>& pairs, const CtScale& ct) {
  constexpr int step = 10, usual = 300, least = 120, reach = 6;
  Curve counts(300);
  for (const Float2& pair : pairs) {
    const double units = 1000 * (pair.x - ct.water) / (ct.water - ct.air);
    if (units >= 0) ++counts[static_cast<std::size_t>(min(units / step, 299.0))];
  }
  // Bone's share falls slowly with the value. The last steep fall is the end of the soft tissues.
  const auto sum = [&](int first) { return std::accumulate(&counts[first], &counts[first + reach], 0.0); };
  int clear = usual / step;
  while (clear > least / step && sum(clear - 2) < 2.2 * sum(clear - 2 + reach)) --clear;
  return ct.from_hounsfield(step * clamp(median_bin(counts, clear, 300) / 2, clear, usual / step));
}

/// A stripped brain ends at a hard edge to the min value, with a dark rim of fluid and membranes. This gives the level
/// within that rim, or nothing for any other scan.
std::optional<double> level_within_mask(const std::vector<Float2>& pairs, float outside) {
  std::vector<float> inside;
  std::vector<float> rim;
  for (const Float2& pair : pairs) {
    if (pair.x > outside) inside.push_back(pair.x - outside);
    if ((pair.x > outside) != (pair.y > outside)) rim.push_back(max(pair.x, pair.y) - outside);
  }
  if (rim.size() < 100 || rim.size() > inside.size() / 5 || inside.size() > pairs.size() * 4 / 5) return std::nullopt;
  const auto quantile = [](std::vector<float>& values, double fraction) {
    const auto place = values.begin() + static_cast<std::ptrdiff_t>(fraction * static_cast<double>(values.size() - 1));
    std::ranges::nth_element(values, place);
    return static_cast<double>(*place);
  };
  const double typical = quantile(inside, 0.5);
  const double edge = quantile(rim, 0.5);
  const double level = min(max(quantile(inside, 0.14), mix(edge, typical, 0.55)), 0.8 * typical);
  // A blurred edge has rim values down to nothing, and a whole head has air and bone that are darker than its rim.
  const bool is_hard = quantile(rim, 0.1) > 0.4 * edge && edge > 0.3 * typical;
  if (!is_hard || edge > 0.9 * typical || quantile(inside, 0.1) < 0.7 * edge) return std::nullopt;
  return outside + level;
}

/// The bin of the boundary between the background and all else. In MR the surface breaks up as the level rises, and a
/// low one keeps dim skin whole. In a coarse scan the skin is dimmer still, since it fills only part of a voxel.
double outer_boundary(const Curve& histogram, const Curve& area, const Int3& size) {
  const int threshold = split(histogram) + 1;
  const auto background = std::max_element(histogram.data(), &histogram[threshold]) - histogram.data();
  const double low =
      mix(static_cast<double>(background), threshold, mix(0.26, 0.62, saturate((max(size.x, size.y) - 64) / 48.0)));
  // The area of one clean boundary never grows as the level rises.
  bool breaks_up = false;
  double least = 1e300;
  for (int bin = static_cast<int>(low); bin < threshold; ++bin) {
    least = min(least, area[bin]);
    breaks_up = breaks_up || area[bin] > 1.2 * least;
  }
  return breaks_up ? low : 0.5 * (median_bin(histogram, 0, threshold) + median_bin(histogram, threshold, bins) + 1);
}

/// Three digits of the range are enough, and read well.
double tidy(double value, const Statistics& statistics) {
  const double digit = std::pow(10.0, std::floor(std::log10(statistics.high - statistics.low)) - 2);
  const double rounded = std::round(value / digit) + 0.0;  // Never -0.
  return digit < 1 ? rounded / std::round(1 / digit) : rounded * digit;
}

void choose_levels(Statistics& statistics, const std::vector<Float2>& pairs, const Curve& area, const Curve& flux,
                   const VolumeData& volume) {
  const auto value = [&](double bin) { return tidy(mix(statistics.low, statistics.high, bin / bins), statistics); };
  const std::optional<double> within_mask =
      level_within_mask(pairs, static_cast<float>(mix(volume.low, volume.high, 1e-6)));
  statistics.ct = statistics.hounsfield ? CtScale{} : (within_mask ? std::nullopt : find_ct_scale(statistics));
  const double outer = value(outer_boundary(statistics.histogram, area, volume.voxels.size));
  const int strongest = strongest_boundary(area, flux) + 1;
  statistics.iso = strongest > 0 ? value(strongest) : outer;
  statistics.skin = min(statistics.iso, outer);
  if (statistics.ct) {
    statistics.skin = tidy(statistics.ct->from_hounsfield(-500), statistics);
    statistics.bone = tidy(bone_level(pairs, *statistics.ct), statistics);
    if (statistics.hounsfield) statistics.iso = *statistics.bone;
  } else if (within_mask) {
    statistics.iso = tidy(*within_mask, statistics);
  }
  // A crop from within a body has no outside, and a low level would draw its box.
  const auto above = std::ranges::count_if(pairs, [&](const Float2& pair) { return pair.x >= statistics.iso; });
  if (!statistics.ct && static_cast<double>(above) > 0.9 * static_cast<double>(pairs.size()))
    statistics.iso = max(statistics.iso, value(split(statistics.histogram) + 1));
  // A dry bone has air around it, and nothing else.
  if (!statistics.ct && abs(statistics.low + 1000) < 150 && statistics.high > 500) statistics.bone = statistics.iso;
  if (const std::optional<double> level = level_of_labels(pairs)) {
    statistics.labels = true;
    if (!statistics.hounsfield) statistics.skin = statistics.iso = *level;
  }
  const double place = bins * (statistics.iso - statistics.low) / (statistics.high - statistics.low);
  statistics.inner = value(median_bin(statistics.histogram, static_cast<int>(clamp(place, 0.0, bins - 1.0)), bins));
}

/// The value that fills the corners of a scan and much else, if the subject has values on both sides of it and ends at
/// a hard edge. So it is with a scan that was normalised within a mask.
std::optional<float> value_around_mask(const VolumeData& volume, const std::vector<Float2>& pairs) {
  const Int3 last = volume.voxels.size - Int3{1, 1, 1};
  std::array<double, 8> corners{};
  for (int i = 0; i < 8; ++i) corners.at(i) = volume.value_at({i % 2 * last.x, i / 2 % 2 * last.y, i / 4 * last.z});
  std::ranges::sort(corners);
  if (corners[2] != corners[5] || corners[2] <= volume.low) return std::nullopt;
  const auto outside = static_cast<float>(corners[2]);
  const double slack = 1e-6 * (volume.high - volume.low);
  std::array<double, 2> sides{};  // How many values lie below it, and how many above.
  glm::dvec2 at_edge{0};          // A sum of steps, and their number.
  glm::dvec2 within{0};
  for (const Float2& pair : pairs) {
    const bool first = abs(pair.x - outside) > slack;
    const bool second = abs(pair.y - outside) > slack;
    if (first) ++sides.at(pair.x > outside ? 1 : 0);
    if (first || second) (first && second ? within : at_edge) += glm::dvec2{abs(pair.x - pair.y), 1};
  }
  const double inside = sides[0] + sides[1];
  const bool is_masked = inside < 0.9 * static_cast<double>(pairs.size()) && at_edge.y < 0.25 * within.y &&
                         at_edge.x * within.y > 1.5 * within.x * at_edge.y;
  return is_masked && std::ranges::min(sides) > 0.1 * inside ? std::optional(outside) : std::nullopt;
}

Statistics statistics_of_pairs(const VolumeData& volume, std::vector<Float2>& pairs) {
  const auto ranked = [&](double fraction) {
    const auto place = pairs.begin() + static_cast<std::ptrdiff_t>(fraction * static_cast<double>(pairs.size() - 1));
    std::ranges::nth_element(pairs, place, {}, &Float2::x);
    return place->x;
  };
  Statistics statistics{ranked(0.0002), ranked(0.9998), Curve(bins)};
  if (statistics.high <= statistics.low) std::tie(statistics.low, statistics.high) = std::pair(volume.low, volume.high);
  if (statistics.high <= statistics.low) statistics.high = statistics.low + std::max(1.0, abs(statistics.low));
  const bool is_ct = looks_like_ct(volume, pairs);
  statistics.hounsfield = is_ct;
  if (is_ct) statistics.low = std::max(statistics.low, -1024.0);  // Below air there is only padding.

  // Each pair adds to the area of every level between its values. Differences, then a running sum.
  const double width = (statistics.high - statistics.low) / bins;
  const auto bin = [&](float value) {
    return static_cast<int>(clamp((value - statistics.low) / width, 0.0, bins - 1.0));
  };
  Curve area(bins);
  Curve flux(bins);
  for (const Float2& pair : pairs) {
    const int from = bin(min(pair.x, pair.y));
    const int to = bin(max(pair.x, pair.y));
    statistics.histogram[bin(pair.x)] += 1.0 / static_cast<double>(pairs.size());
    area[from] += 1;
    area[to] -= 1;
    flux[from] += to - from;
    flux[to] -= to - from;
  }
  std::partial_sum(area.begin(), area.end(), area.begin());
  std::partial_sum(flux.begin(), flux.end(), flux.begin());

  choose_levels(statistics, pairs, area, flux, volume);
  return statistics;
}

}  // namespace

Statistics compute_statistics(const VolumeData& volume) {
  std::vector<Float2> pairs = sample_pairs(volume);
  Statistics plain = statistics_of_pairs(volume, pairs);
  const std::optional<float> outside =
      plain.labels || plain.hounsfield ? std::nullopt : value_around_mask(volume, pairs);
  if (!outside) return plain;
  const auto emptied = [&](float value) {
    return abs(value - *outside) > 1e-6 * (volume.high - volume.low) ? value : static_cast<float>(volume.low);
  };
  for (Float2& pair : pairs) pair = {emptied(pair.x), emptied(pair.y)};
  // A map of signed values, such as a statistic, has its subject in its peaks, well above the outside.
  if (plain.iso > mix(static_cast<double>(*outside), plain.high, 0.2) &&
      !level_within_mask(pairs, static_cast<float>(mix(volume.low, volume.high, 1e-6))))
    return plain;
  Statistics masked = statistics_of_pairs(volume, pairs);
  masked.outside = outside;
  return masked;
}

std::array<double, 2> section_range(const Statistics& statistics, double iso) {
  const double width = (statistics.high - statistics.low) / Statistics::bins;
  const int first = static_cast<int>(clamp((iso - statistics.low) / width, 0.0, Statistics::bins - 1.0));
  const auto quantile = [&](double fraction) {
    double rest = fraction * std::accumulate(statistics.histogram.begin() + first, statistics.histogram.end(), 0.0);
    int bin = first;
    while (bin + 1 < Statistics::bins && (rest -= statistics.histogram.at(bin)) > 0) ++bin;
    return statistics.low + (bin + 0.5) * width;
  };
  const double light = quantile(0.92);
  return {min(quantile(0.02), light - 5 * width), light};
}

}  // namespace burin
