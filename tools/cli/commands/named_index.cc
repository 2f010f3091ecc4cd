#include "tools/cli/commands/named_index.h"

#include <string_view>

namespace tabsketch::cli {
namespace {

constexpr std::string_view kMetadataStart = "keys: ";

}  // namespace

NamedIndex NamedIndex::from_bytes(std::span<const std::uint8_t> bytes) {
  NamedIndex named{LshIndex::from_bytes(bytes), {}, {}};
  const std::string& metadata = named.index.metadata();
  const std::size_t end = metadata.find('\n');
  if (metadata.starts_with(kMetadataStart) && end != std::string::npos) {
    named.label =
        metadata.substr(kMetadataStart.size(), end - kMetadataStart.size());
    named.names = NameList(metadata.substr(end + 1));
  }
  return named;
}

std::vector<std::uint8_t> NamedIndex::to_bytes() && {
  index.set_metadata(std::string(kMetadataStart) + label + '\n' +
                     names.bytes());
  return index.to_bytes();
}

}  // namespace tabsketch::cli
