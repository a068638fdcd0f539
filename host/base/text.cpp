#include "host/base/text.h"

#include <burin/error.h>
#include <iconv.h>

#include <cstdint>
#include <optional>

namespace burin {
namespace {

std::optional<std::string> convert(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &from, &unread, &to, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(text) : std::nullopt;
}

const char* encoding_of(std::string_view bytes) {
  if (bytes.size() < 2) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return "UTF-8";
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  std::optional<std::string> decoded = convert(std::string(bytes), encoding_of(bytes));
  if (!decoded) decoded = convert(std::string(bytes), "WINDOWS-1252");
  if (!decoded || decoded->find('\0') != std::string::npos) throw Error("it is not a text file");

  constexpr std::string_view order_mark = "\xEF\xBB\xBF";
  const std::string& source = *decoded;
  std::string text;
  for (std::size_t i = source.starts_with(order_mark) ? order_mark.size() : 0; i < source.size(); ++i) {
    if (source[i] != '\r' || source[i + 1] != '\n') text += source[i] == '\r' ? '\n' : source[i];
  }
  return text;
}

std::string csv_cell(const std::string& text) {
  if (text.find_first_of(",;\t\"\n\r") == std::string::npos) return text;
  std::string cell = "\"";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  return cell + '"';
}

std::string csv_text(const std::string& text) {
  return csv_cell(text.find_first_of("=+-@\t\r") == 0 ? "'" + text : text);
}

}  // namespace burin
