// The body of a stored LshIndex, as docs/search.md defines it. The tables are
// not stored: they depend on the order of insertion, and are quick to rebuild.

#include <bit>
#include <string>

#include "src/search/lsh_table.h"
#include "src/store/stored_format.h"
#include "tabsketch/lsh.h"

namespace tabsketch {
namespace {

LshPlan read_lsh_plan(internal::StoredReader& reader) {
  const auto kind = reader.read<std::uint8_t>();
  const auto scheme = reader.read<std::uint8_t>();
  const std::size_t size = reader.read<std::uint32_t>();
  LshOptions options;
  options.scheme = static_cast<LshScheme>(scheme);
  options.bands = reader.read<std::uint32_t>();
  options.rows = reader.read<std::uint32_t>();
  options.threshold = std::bit_cast<double>(reader.read<std::uint64_t>());
  if (kind > 1 || scheme > 1 || options.bands == 0 || options.rows == 0) {
    internal::StoredReader::fail("the index has an impossible plan");
  }
  return LshPlan({static_cast<AlignedKind>(kind), size, reader.seed()},
                 options);
}

}  // namespace

std::vector<std::uint8_t> LshIndex::to_bytes() const {
  const AlignedParameters& parameters = plan().parameters();
  internal::StoredWriter writer(StoredKind::kLshIndex, parameters.seed, {});
  writer.reserve(64 + metadata_.size() + size() * (16 + 4 * parameters.size));
  writer.write(static_cast<std::uint8_t>(parameters.kind));
  writer.write(static_cast<std::uint8_t>(plan().scheme()));
  writer.write(static_cast<std::uint32_t>(parameters.size));
  writer.write(static_cast<std::uint32_t>(plan().bands()));
  writer.write(static_cast<std::uint32_t>(plan().rows()));
  writer.write(std::bit_cast<std::uint64_t>(plan().threshold()));
  writer.write_string(metadata_);
  writer.write<std::uint64_t>(size());
  for (const std::uint64_t id : ids()) {
    writer.write(id);
    writer.write_array(table_->sketch(table_->find(id)).slots());
  }
  return std::move(writer).finish();
}

LshIndex LshIndex::from_bytes(std::span<const std::uint8_t> bytes) try {
  internal::StoredReader reader(bytes);
  if (reader.kind() != StoredKind::kLshIndex) {
    throw FormatError("stored data is a sketch of kind " +
                      std::string(name_of(reader.kind())) + ", not an index");
  }
  if (!reader.label().empty()) {
    internal::StoredReader::fail("an index has no label");
  }
  LshIndex index(read_lsh_plan(reader));
  const AlignedParameters& parameters = index.plan().parameters();
  index.metadata_ = reader.read_string();
  const std::size_t count = reader.read_count(16 + 4 * parameters.size);
  std::uint64_t previous = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const auto id = reader.read<std::uint64_t>();
    if (i > 0 && id <= previous) {
      internal::StoredReader::fail("the ids do not increase");
    }
    previous = id;
    const auto slots = reader.read_array<std::uint32_t>();
    index.table_->append(id, index.table_->probe({parameters, slots}));
  }
  reader.finish();
  return index;
} catch (const InvalidArgument& error) {
  internal::StoredReader::fail(error.what());
}

}  // namespace tabsketch
