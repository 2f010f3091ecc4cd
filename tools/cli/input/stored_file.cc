#include "tools/cli/input/stored_file.h"

namespace tabsketch::cli {
namespace {

std::span<const std::uint8_t> as_unsigned(std::string_view bytes) {
  return {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
}

}  // namespace

bool is_stored(ByteReader& bytes) {
  return looks_stored(as_unsigned(bytes.peek(kStoredHeaderBytes)));
}

std::vector<std::uint8_t> read_stored_bytes(ByteReader& bytes) {
  const StoredHeader header =
      read_header(as_unsigned(bytes.peek(kStoredHeaderBytes)));
  std::vector<std::uint8_t> all;
  for (auto piece = bytes.peek(); !piece.empty(); piece = bytes.peek()) {
    const auto part = as_unsigned(piece);
    all.insert(all.end(), part.begin(), part.end());
    bytes.skip(piece.size());
    if (all.size() > header.total_bytes) {
      throw FormatError("stored data is too long: its header says " +
                        std::to_string(header.total_bytes) + " bytes");
    }
  }
  return all;
}

}  // namespace tabsketch::cli
