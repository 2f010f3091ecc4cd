#include "src/corpus/records/binary.h"

#include <array>
#include <cstddef>

#include "src/corpus/codecs/encoding.h"
#include "tabsketch/utf8.h"

namespace tabsketch::corpus {
namespace {

using std::string_view_literals::operator""sv;

struct FormatMark {
  std::string_view mark;
  BinaryFormat format;
  std::size_t offset = 0;
};

constexpr std::string_view kExport = "export it as JSON Lines or CSV";
constexpr std::string_view kUnpack = "unpack it, and give the folder";

constexpr std::array<FormatMark, 23> kFormatMarks = {{
    {"PAR1\x15",
     {"Parquet",
      "export it as JSON Lines, or use the Python package, which reads "
      "Parquet"}},
    {"ARROW1\0\0"sv, {"Arrow", kExport}},
    {"\xFF\xFF\xFF\xFF", {"Arrow or other binary", kExport}},
    {"Obj\x01", {"Avro", kExport}},
    {"ORC", {"ORC", kExport}},
    {"SQLite format 3\0"sv, {"SQLite", kExport}},
    {"\x89HDF\r\n", {"HDF5", kExport}},
    {"\x93NUMPY",
     {"NumPy",
      "write its integers with tofile(), and give --input u32 or u64"}},
    {"PK\x03\x04",
     {"zip", "unpack it; if it is an Office file, save it as CSV or as text"}},
    {"\xD0\xCF\x11\xE0", {"Office", "save it as CSV or as text"}},
    {"ustar\0"sv, {"tar", kUnpack}, 257},
    {"ustar  \0"sv, {"tar", kUnpack}, 257},
    {"7z\xBC\xAF", {"7z", kUnpack}},
    {"Rar!\x1A", {"RAR", kUnpack}},
    {"\x04\x22\x4D\x18", {"lz4", "pipe it in through `lz4 -dc`"}},
    {"\x02\x21\x4C\x18", {"lz4", "pipe it in through `lz4 -dc`"}},
    {"\x5D\0\0"sv, {"lzma", "pipe it in through `xz -dc`"}},
    {"\x1F\x9D", {"compress", "pipe it in through `gzip -dc`"}},
    {"%PDF-", {"PDF", "extract its text, with pdftotext for one"}},
    {"version https://git-lfs.github.com/spec/",
     {"Git LFS pointer", "`git lfs pull` fetches the file that it stands for"}},
    {"\x89PNG\r\n", {"PNG", ""}},
    {"\xFF\xD8\xFF", {"JPEG", ""}},
    {"GIF8", {"GIF", ""}},
}};

// Not counted: backspace to carriage return, and escape. A tenth of random
// bytes are.
bool is_full_of_controls(std::string_view sample) {
  std::size_t controls = 0;
  for (const unsigned char byte : sample) {
    controls += byte < '\b' || (byte > '\r' && byte < ' ' && byte != 0x1B);
  }
  return controls >= 3 && 32 * controls >= sample.size();
}

}  // namespace

std::optional<BinaryFormat> marked_format(std::string_view start, bool raw) {
  for (const auto& [mark, format, offset] : kFormatMarks) {
    if (offset > start.size() || !start.substr(offset).starts_with(mark) ||
        (raw && mark.size() < 5)) {
      continue;
    }
    const bool could_be_text = format.name == "ORC" || format.name == "GIF";
    if (!could_be_text || looks_binary(start)) return format;
  }
  return std::nullopt;
}

bool looks_binary(std::string_view start, bool was_wide) {
  // The header of a white picture is all that shows it for what it is.
  for (const std::size_t bytes : {64, 4096}) {
    std::string_view sample = start.substr(0, bytes);
    if (!is_full_of_controls(sample)) continue;
    sample.remove_suffix(utf8::unfinished_suffix(sample));
    const bool is_odd = was_wide || !is_utf8(sample);
    if (sample.find('\0') != std::string_view::npos || (is_odd && bytes > 64))
      return true;
  }
  return false;
}

}  // namespace tabsketch::corpus
