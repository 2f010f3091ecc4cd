#include "src/corpus/records/stored_file.h"

namespace tabsketch::corpus {
namespace {

std::span<const std::uint8_t> as_unsigned(std::string_view bytes) {
  return {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()};
}

}  // namespace

bool is_stored(ByteReader& bytes) {
  return looks_stored(as_unsigned(bytes.peek(kStoredHeaderBytes)));
}

StoredHeader peek_header(ByteReader& bytes) {
  return read_header(as_unsigned(bytes.peek(kStoredHeaderBytes)));
}

std::vector<std::uint8_t> read_stored_bytes(ByteReader& bytes) {
  const StoredHeader header = peek_header(bytes);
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
  bytes.check_unchanged();
  return all;
}

LoadedSketch load_sketch(ByteReader& bytes) try {
  if (peek_header(bytes).kind == StoredKind::kLshIndex) {
    throw FormatError("this is an index, not a sketch");
  }
  return tabsketch::load_sketch(read_stored_bytes(bytes));
} catch (const FormatError& error) {
  throw FileError(bytes.name(), error.what());
}

}  // namespace tabsketch::corpus
