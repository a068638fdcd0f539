#include "host/output/pdf_layers.h"

#include <fmt/core.h>
#include <qpdf/QPDF.hh>
#include <qpdf/QPDFPageDocumentHelper.hh>
#include <qpdf/QPDFWriter.hh>

namespace burin {

std::string merge_pages(const std::string& pdf, const std::vector<std::string>& names) {
  using Object = QPDFObjectHandle;
  QPDF file;
  file.processMemoryFile("drawing", pdf.data(), pdf.size());
  QPDFPageDocumentHelper document(file);
  std::vector<QPDFPageObjectHelper> pages = document.getAllPages();
  Object resources = pages.at(0).getAttribute("/Resources", true).shallowCopy();
  resources.mergeResources(Object::parse("<< /XObject << >> /Properties << >> >>"));
  pages[0].getObjectHandle().replaceKey("/Resources", resources);

  Object layers = Object::newArray();
  std::string content = "\nQ\n";
  for (std::size_t i = 1; i < pages.size(); ++i) {
    Object layer = file.makeIndirectObject(Object::parse("<< /Type /OCG >>"));
    layer.replaceKey("/Name", Object::newUnicodeString(names.at(i - 1)));
    layers.appendItem(layer);
    resources.getKey("/Properties").replaceKey(fmt::format("/Layer{}", i), layer);
    resources.getKey("/XObject").replaceKey(fmt::format("/Part{}", i), pages[i].getFormXObjectForPage(false));
    content += fmt::format("/OC /Layer{0} BDC /Part{0} Do EMC\n", i);
    document.removePage(pages[i]);
  }
  pages[0].addPageContents(Object::newStream(&file, "q\n"), true);
  pages[0].addPageContents(Object::newStream(&file, content), false);
  file.getRoot().replaceKey(
      "/OCProperties",
      Object::newDictionary({{"/OCGs", layers}, {"/D", Object::newDictionary({{"/Order", layers.shallowCopy()}})}}));

  QPDFWriter writer(file);
  writer.setOutputMemory();
  writer.setMinimumPDFVersion("1.5");
  writer.setDeterministicID(true);
  writer.write();
  const auto bytes = writer.getBufferSharedPointer();
  return {bytes->getBuffer(), bytes->getBuffer() + bytes->getSize()};
}

}  // namespace burin
