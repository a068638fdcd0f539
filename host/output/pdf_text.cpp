#include "host/output/pdf_text.h"

#include <cairo-ft.h>

#include <algorithm>

namespace burin {
namespace {

/// The bytes and the glyphs that go together, in the order of the text.
std::vector<cairo_text_cluster_t> clusters_of(const GlyphRun& run) {
  std::map<unsigned, int> glyphs;
  for (const GlyphRun::Glyph& glyph : run.glyphs) ++glyphs[glyph.cluster];
  std::vector<cairo_text_cluster_t> clusters;
  for (auto cluster = glyphs.begin(); cluster != glyphs.end(); ++cluster) {
    const std::size_t end = std::next(cluster) != glyphs.end() ? std::next(cluster)->first : run.text.size();
    clusters.push_back({static_cast<int>(end - (clusters.empty() ? 0 : cluster->first)), cluster->second});
  }
  return clusters;
}

void show_row(cairo_t* page, const TextRow& row, const Lettering& lettering, Typesetter& typesetter) {
  const SharedText shape = typesetter.shape(row.text, lettering.font);
  if (shape->lines.empty()) return;
  const double em = max(lettering.height, 0.01F);
  const double left = row.at[0] - lettering.align * shape->size.x * em;
  for (const GlyphRun& run : shape->lines[0].runs) {
    const std::unique_ptr<FcPattern, void (*)(FcPattern*)> file(FcPatternCreate(), FcPatternDestroy);
    FcPatternAddString(file.get(), FC_FILE, reinterpret_cast<const FcChar8*>(run.font.path.c_str()));
    FcPatternAddInteger(file.get(), FC_INDEX, run.font.index);
    const std::unique_ptr<cairo_font_face_t, void (*)(cairo_font_face_t*)> face(
        cairo_ft_font_face_create_for_pattern(file.get()), cairo_font_face_destroy);
    cairo_set_font_face(page, face.get());
    cairo_set_font_size(page, em);
    std::vector<cairo_glyph_t> glyphs;
    glyphs.reserve(run.glyphs.size());
    for (const GlyphRun::Glyph& glyph : run.glyphs)
      glyphs.push_back({glyph.index, left + glyph.at.x * em, row.at[1] - glyph.at.y * em});
    const std::vector<cairo_text_cluster_t> clusters = clusters_of(run);
    if (glyphs.empty()) continue;
    // NOLINTNEXTLINE(bugprone-invalid-enum-default-initialization): Cairo has no name for no flags.
    cairo_text_cluster_flags_t flags{};
    if (run.backward) flags = CAIRO_TEXT_CLUSTER_FLAG_BACKWARD;
    cairo_show_text_glyphs(page, run.text.data(), static_cast<int>(run.text.size()), glyphs.data(),
                           static_cast<int>(glyphs.size()), clusters.data(), static_cast<int>(clusters.size()), flags);
  }
}

}  // namespace

void show_lettering(cairo_t* page, Lettering lettering, Typesetter& typesetter) {
  if (!lettering.rows.empty()) {
    paint_letter_halo(page, lettering);
    cairo_set_source_rgb(page, lettering.color[0], lettering.color[1], lettering.color[2]);
    for (const TextRow& row : lettering.rows) show_row(page, row, lettering, typesetter);
    lettering.letters.clear();
  } else if (!lettering.letters.empty()) {
    TextRow row{lettering.text, {lettering.middle[0], lettering.middle[1] + lettering.height / 3}};
    std::ranges::replace(row.text, '\n', ' ');
    cairo_set_source_rgba(page, 1, 1, 1, 0.005);
    show_row(page, row, {.font = lettering.font, .height = clamp(lettering.height, 1.0F, 200.0F)}, typesetter);
  }
  paint_lettering(page, lettering);
}

}  // namespace burin
