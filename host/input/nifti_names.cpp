// Label names between a NIfTI header and its voxels.
#include <expat.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "host/input/label_sources.h"
#include "host/input/readers.h"
#include "host/input/text_header.h"

namespace burin {
namespace {

/// Reads <Label Key="1" Red="0.5" Green="0" Blue="1">name</Label> from the first <LabelTable>.
class CaretParser {
 public:
  static NameTable parse(std::string_view xml) {
    CaretParser state;
    const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
    if (!parser) throw std::bad_alloc();
    XML_SetUserData(parser.get(), &state);
    XML_SetElementHandler(
        parser.get(),
        [](void* self, const char* name, const char** pairs) { static_cast<CaretParser*>(self)->open(name, pairs); },
        [](void* self, const char* name) { static_cast<CaretParser*>(self)->close(name); });
    XML_SetCharacterDataHandler(parser.get(), [](void* self, const char* text, int length) {
      if (LabelName* label = static_cast<CaretParser*>(self)->label_) label->name.append(text, length);
    });
    if (XML_Parse(parser.get(), xml.data(), static_cast<int>(xml.size()), XML_TRUE) != XML_STATUS_OK && !state.done_) {
      throw Error(fmt::format("its XML: {}", XML_ErrorString(XML_GetErrorCode(parser.get()))));
    }
    for (auto& [value, label] : state.table_) label.name = clean_name(label.name);
    state.table_.erase(0);
    return std::move(state.table_);
  }

 private:
  void open(std::string_view element, const char** pairs) {
    if (element != "Label" || done_) return;
    std::map<std::string_view, std::string> attributes;
    for (; *pairs != nullptr; pairs += 2) attributes[pairs[0]] = trimmed(pairs[1]);
    const std::optional<std::int64_t> key = whole_number_of(attributes[attributes.contains("Key") ? "Key" : "Index"]);
    if (!key) return;
    label_ = &(table_[*key] = {});
    const std::vector<double> rgb =
        numbers_in(attributes["Red"] + " " + attributes["Green"] + " " + attributes["Blue"]);
    if (rgb.size() == 3) label_->color = {clamp(rgb[0], 0.0, 1.0), clamp(rgb[1], 0.0, 1.0), clamp(rgb[2], 0.0, 1.0)};
  }

  void close(std::string_view element) {
    label_ = nullptr;
    done_ = done_ || (element == "LabelTable" && !table_.empty());
  }

  NameTable table_;
  LabelName* label_ = nullptr;  ///< The one whose text is being read.
  bool done_ = false;
};

}  // namespace

NameTable read_nifti_names(const fs::path& path) {
  const NiftiExtras extras = read_nifti_extras(path);
  std::string_view rest = extras.bytes;
  if (!extras.extensions)
    return extras.labels && !trimmed(rest).empty() ? parse_name_table(trimmed(rest)) : NameTable();

  // Each extension starts with its size and a code. TotalSegmentator does not use Caret's code, so that is ignored.
  constexpr std::size_t start = 8;
  while (rest.size() >= start) {
    std::array<char, 4> word{};
    rest.copy(word.data(), word.size());
    if (extras.swapped) std::ranges::reverse(word);
    std::uint32_t size = 0;
    std::memcpy(&size, word.data(), sizeof size);
    if (size < start || size > rest.size()) break;
    const std::string content = trimmed(rest.substr(start, size - start));
    rest.remove_prefix(size);
    if (content.find("<LabelTable") == std::string::npos) continue;
    NameTable table = CaretParser::parse(content);
    // Programs write these tables, so even a short one may be a palette.
    drop_machine_palette(table, 1);
    return table;
  }
  return {};
}

}  // namespace burin
