#include "app/viewer/terms.h"

#include <fmt/format.h>

#include <map>
#include <regex>

#include "host/label/page.h"
#include "host/volume/phantoms.h"

namespace burin::viewer {
namespace {

std::string some_of(std::vector<std::string> names, std::size_t most) {
  const std::size_t all = names.size();
  names.resize(min(all, most));
  return fmt::format("{}{}", fmt::join(names, ", "), all > most ? fmt::format(" and {} more", all - most) : "");
}

}  // namespace

Term term_of(EditType type) {
  switch (type) {
    case EditType::paint: return {"Paint", "Colours the material"};
    case EditType::reset: return {"Unpaint", "Takes paint and tags off"};
    case EditType::erase: return {"Erase", "Carves material away"};
    case EditType::restore: return {"Unerase", "Brings the scan's own material back"};
    case EditType::add: return {"Raise", "Builds the surface up"};
    case EditType::remove: return {"Lower", "Wears the surface down"};
    case EditType::smooth: return {"Smooth", "Evens the surface"};
    case EditType::tag: return {"Tag", "Marks material, to give it a look of its own"};
    case EditType::crop: return {"Erase under paint", "Erases to a depth under all that is painted or tagged"};
    case EditType::lasso: return {"Lasso", "Acts on all that lies within an outline"};
  }
  return {};
}

Term term_of(WarpType type) {
  switch (type) {
    case WarpType::pins: return {"Pins", "Each pin moves what is near it"};
    case WarpType::tps: return {"Thin-plate spline", "The whole volume follows the pins, as in registration"};
    case WarpType::bspline: return {"B-spline", "The whole volume follows many pins"};
    case WarpType::shift: return {"Shift", "Moves everything"};
    case WarpType::sine: return {"Wave", "Ripples along an axis"};
    case WarpType::twist: return {"Twist", "Turns about an axis"};
    case WarpType::bend: return {"Bend", "Curves an axis"};
    case WarpType::fisheye: return {"Magnifier", "Enlarges what is within a ball"};
    case WarpType::split: return {"Split", "Pulls two halves apart"};
    case WarpType::leafer: return {"Book", "Opens two halves about a spine"};
    case WarpType::peel: return {"Peel", "Rolls a layer up"};
    case WarpType::field: return {"Displacement field", "From a registration's file"};
  }
  return {};
}

Term term_of(CutType type) {
  switch (type) {
    case CutType::wedge: return {"Wedge", "Cuts a quarter out, toward the eye"};
    case CutType::plane: return {"Plane", "Cuts the near half away"};
    case CutType::box: return {"Box", "Cuts the near corner out"};
    case CutType::window: return {"Window", "Cuts through all that hides the selected part"};
  }
  return {};
}

Term term_of(Style style) {
  switch (style) {
    case Style::ink: return {"Ink", "Pen-and-ink hatching"};
    case Style::pencil: return {"Pencil", "Short, soft strokes in eight layers"};
    case Style::engraving: return {"Engraving", "Long lines that swell with the tone"};
    case Style::stipple: return {"Stipple", "Even dots, denser in shade and in creases"};
    case Style::contour: return {"Contour", "Outlines, creases and suggestive contours alone"};
    case Style::surface: return {"Surface", "The surface, lit"};
    case Style::volume: return {"Volume", "Light through the whole volume, by the transfer function"};
    case Style::mip: return {"MIP", "The greatest value along each ray"};
    case Style::curvature: return {"Curvature", "The surface: red where convex, blue where concave, green on saddles"};
  }
  return {};
}

std::vector<std::string> omissions(std::vector<LabelTrouble> troubles, std::size_t most_names) {
  const auto is_label = [](const LabelTrouble& trouble) { return trouble.name.starts_with("volumes["); };
  std::erase_if(troubles,
                [&](const LabelTrouble& own) { return own.kind == LabelTrouble::Kind::unseen && !is_label(own); });
  for (LabelTrouble& trouble : troubles) {
    if (trouble.kind == LabelTrouble::Kind::invalid)
      trouble = {LabelTrouble::Kind::other, "left out: " + trouble.what, trouble.name};
    if (const std::size_t text = trouble.name.find("] ("); is_label(trouble) && text != std::string::npos) {
      trouble.name = '"' + trouble.name.substr(text + 3, trouble.name.size() - text - 4) + '"';
    } else if (!is_label(trouble) && !trouble.name.starts_with("lettering.")) {
      trouble.name = display_name(trouble.name);
    }
  }
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const LabelTrouble& trouble : troubles) by_reason[trouble.what].push_back(trouble.name);
  std::vector<std::string> lines;
  lines.reserve(by_reason.size());
  for (const auto& [reason, names] : by_reason)
    lines.push_back(in_viewer_words(some_of(names, most_names) + ": " + reason));
  return lines;
}

std::string unseen_parts(const std::vector<LabelTrouble>& troubles, std::size_t most_names) {
  std::vector<std::string> names;
  for (const LabelTrouble& trouble : troubles) {
    if (trouble.kind == LabelTrouble::Kind::unseen && !trouble.name.starts_with("volumes["))
      names.push_back(display_name(trouble.name));
  }
  return names.empty() ? "" : "Not named, since little or nothing of them shows: " + some_of(names, most_names);
}

std::string scan_title(const std::filesystem::path& path) {
  std::string name = (path.has_filename() ? path : path.parent_path()).filename();
  if (!is_phantom(path)) return name;
  return "Sample " + (name == "phantom:showpiece" ? "knot" : name.substr(name.find(':') + 1));
}

std::string in_viewer_words(std::string message) {
  static const std::regex item(R"((volumes\[\d{1,4}\]\.)?(cut|cutaway|label|measure|edit|deform)s?\[(\d{1,8})\])");
  if (std::smatch found; std::regex_search(message, found, item)) {
    static const std::map<std::string, std::string> renamed{
        {"deform", "Warp"}, {"cutaway", "Porthole"}, {"label", "Text"}};
    const std::string kind = found[2];
    message = found.prefix().str() + (renamed.contains(kind) ? renamed.at(kind) : display_name(kind)) + " " +
              std::to_string(std::stoi(found[3]) + 1) + found.suffix().str();
  }
  constexpr std::array<std::pair<std::string_view, std::string_view>, 22> words{{
      {"drawn see-through, since other parts lie within:", "See-through, so that the parts inside show:"},
      {"Give an opacity to change that", "To change that, select it and set its Opacity"},
      {"the geometry is its sform", "Its place and its sides come from the file's header (sform)"},
      {"the geometry is its qform", "Its place and its sides come from the file's header (qform)"},
      {"the geometry is its TransformMatrix and Offset, turned from LPS",
       "Its place and its sides come from the file's header"},
      {"give at least one more part some", "to divide it, press Enter and paint another part"},
      {R"(--no-clean, or "clean": false, keeps everything)", "Clean, under Look › Advanced, turns that off"},
      {"--no-smooth draws them as they are", "Smooth steps, in the volume's properties, turns that off"},
      {"a smaller lettering.size", "smaller lettering"},
      {"use the type pins", "let them move only what is near"},
      {"--numbers", "Numbers"},
      {", or name a file with the key font", ", or choose a Font"},
      {"--frame", "Frame, in the volume's properties,"},
      {"--series", "Series, in the volume's properties,"},
      {"--flip", "Flip"},
      {"--spacing", "Spacing"},
      {"--big-endian", "Big-endian"},
      {"--downsample", "Downsample"},
      {"a --segmentation", "a segmentation"},
      {"lettering.name_parts", "Name all parts"},
      {"lettering.measures", "Measures"},
      {"lettering.", "the "},
  }};
  for (const auto& [theirs, ours] : words) {
    if (const std::size_t at = message.find(theirs); at != std::string::npos) message.replace(at, theirs.size(), ours);
  }
  return message;
}

}  // namespace burin::viewer
