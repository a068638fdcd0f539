#include "host/input/dicom_elements.h"

#include <gdcmSequenceOfItems.h>

#include <algorithm>

#include "host/input/text_header.h"

namespace burin {

std::string_view bytes_at(const Elements& elements, std::uint32_t tag) {
  const gdcm::ByteValue* value =
      elements.FindDataElement(gdcm::Tag(tag)) ? elements.GetDataElement(gdcm::Tag(tag)).GetByteValue() : nullptr;
  return value != nullptr ? std::string_view(value->GetPointer(), value->GetLength()) : "";
}

std::vector<Elements> items_at(const Elements& elements, std::uint32_t tag) {
  if (!elements.FindDataElement(gdcm::Tag(tag))) return {};
  const gdcm::SmartPointer<gdcm::SequenceOfItems> sequence = elements.GetDataElement(gdcm::Tag(tag)).GetValueAsSQ();
  std::vector<Elements> items;
  for (std::size_t i = 1; sequence != nullptr && i <= sequence->GetNumberOfItems(); ++i)
    items.push_back(sequence->GetItem(i).GetNestedDataSet());
  return items;
}

std::string FrameElements::bytes(std::uint32_t group, std::uint32_t tag) const {
  constexpr std::uint32_t detector = 0x00540022;
  for (const Elements& holder : groups) {
    for (const Elements& item : items_at(holder, group)) {
      if (!bytes_at(item, tag).empty()) return std::string(bytes_at(item, tag));
    }
  }
  if (!bytes_at(top, tag).empty()) return std::string(bytes_at(top, tag));
  const std::vector<Elements> detectors = items_at(top, detector);
  return detectors.empty() ? "" : std::string(bytes_at(detectors[0], tag));
}

std::vector<double> FrameElements::numbers(std::uint32_t group, std::uint32_t tag) const {
  std::string text = trimmed(bytes(group, tag));
  has_commas = has_commas || text.find(',') != std::string::npos;
  if (takes_commas) std::ranges::replace(text, ',', '.');
  std::vector<double> all = numbers_in(text);
  has_garbage = has_garbage || (all.empty() && takes_commas && text.find_first_not_of("\\ ") != std::string::npos);
  return all;
}

double FrameElements::number(std::uint32_t group, std::uint32_t tag, double usual) const {
  const std::vector<double> all = numbers(group, tag);
  return all.empty() ? usual : all[0];
}

}  // namespace burin
