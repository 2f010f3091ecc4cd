// The body of a stored LshIndex, as docs/format.md defines it. The tables are
// not stored: they depend on the order of insertion, and are quick to rebuild.

#include <bit>
#include <string>

#include "src/base/poll.h"
#include "src/lsh/disk_index_format.h"
#include "src/lsh/lsh_table.h"
#include "src/store/stored_format.h"
#include "src/store/stored_parameters.h"
#include "tabsketch/lsh.h"

namespace tabsketch {
namespace {

// The tabsketch program states the kind of keys in the metadata's first line.
KeyKind keys_in_metadata(std::string_view metadata) {
  constexpr std::string_view kStart = "keys: ";
  const std::size_t end = metadata.find('\n');
  if (!metadata.starts_with(kStart) || end == std::string_view::npos) return {};
  return key_kind_of(metadata.substr(kStart.size(), end - kStart.size()));
}

std::string index_label(KeyKind keys, std::string_view metadata) {
  return keys == keys_in_metadata(metadata) ? "" : label_of(keys);
}

int index_version(const AlignedParameters& parameters, std::string_view label) {
  return label.empty() ? internal::version_for(parameters) : 2;
}

// Reads the body up to the end of the metadata.
LshIndex read_empty_index(internal::StoredReader& reader) {
  const auto kind = reader.read<std::uint8_t>();
  const auto hash = static_cast<HashFamily>(
      reader.version() > 1 ? reader.read<std::uint8_t>() : 0);
  const auto scheme = reader.read<std::uint8_t>();
  const std::size_t size = reader.read<std::uint32_t>();
  LshOptions options;
  options.scheme = static_cast<LshScheme>(scheme);
  options.bands = reader.read<std::uint32_t>();
  options.rows = reader.read<std::uint32_t>();
  options.threshold = std::bit_cast<double>(reader.read<std::uint64_t>());
  if (scheme > 1 || options.bands == 0 || options.rows == 0) {
    internal::StoredReader::fail("the index has an impossible plan");
  }
  std::string metadata = reader.read_string();
  const KeyKind keys = reader.label().empty() ? keys_in_metadata(metadata)
                                              : key_kind_of(reader.label());
  if (reader.label() != index_label(keys, metadata)) {
    internal::StoredReader::fail("an index has no such label");
  }
  LshIndex index(
      {static_cast<AlignedKind>(kind), size, reader.seed(), hash, keys},
      options);
  index.set_metadata(std::move(metadata));
  return index;
}

}  // namespace

std::vector<std::uint8_t> LshIndex::to_bytes(const Poll& poll) const {
  const AlignedParameters& parameters = plan().parameters();
  const std::string label = index_label(parameters.keys, metadata_);
  const int version = index_version(parameters, label);
  internal::StoredWriter writer(StoredKind::kLshIndex, parameters.seed, label,
                                version);
  writer.reserve(64 + metadata_.size() + size() * (16 + 4 * parameters.size));
  writer.write(static_cast<std::uint8_t>(parameters.kind));
  if (version > 1) writer.write(static_cast<std::uint8_t>(parameters.hash));
  writer.write(static_cast<std::uint8_t>(plan().scheme()));
  writer.write(static_cast<std::uint32_t>(parameters.size));
  writer.write(static_cast<std::uint32_t>(plan().bands()));
  writer.write(static_cast<std::uint32_t>(plan().rows()));
  writer.write(std::bit_cast<std::uint64_t>(plan().threshold()));
  writer.write_string(metadata_);
  writer.write<std::uint64_t>(size());
  internal::SparsePoll step(poll, internal::kRowsPerPoll);
  for (const std::uint64_t id : ids()) {
    step();
    writer.write(id);
    writer.write_array(table_->sketch(table_->find(id)).slots());
  }
  return std::move(writer).finish();
}

LshIndex LshIndex::from_bytes(std::span<const std::uint8_t> bytes,
                              const Poll& poll) try {
  if (read_header(bytes).version == internal::kDiskIndexVersion) {
    return internal::load_disk_index(bytes, poll);
  }
  internal::StoredReader reader(bytes);
  if (reader.kind() != StoredKind::kLshIndex) {
    throw FormatError("stored data is a sketch of kind " +
                      std::string(name_of(reader.kind())) + ", not an index");
  }
  LshIndex index = read_empty_index(reader);
  const AlignedParameters& parameters = index.plan().parameters();
  const std::size_t count = reader.read_count(16 + 4 * parameters.size);
  std::uint64_t previous = 0;
  internal::SparsePoll step(poll, internal::kRowsPerPoll);
  for (std::size_t i = 0; i < count; ++i) {
    step();
    const auto id = reader.read<std::uint64_t>();
    if (i > 0 && id <= previous) {
      internal::StoredReader::fail("the ids do not increase");
    }
    previous = id;
    const auto slots = reader.read_array<std::uint32_t>();
    index.table_->append(id, index.table_->probe({parameters, slots}));
  }
  reader.finish(index_version(parameters, reader.label()));
  return index;
} catch (const InvalidArgument& error) {
  internal::StoredReader::fail(error.what());
}

}  // namespace tabsketch
