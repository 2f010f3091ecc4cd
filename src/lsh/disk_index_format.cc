#include "src/lsh/disk_index_format.h"

#include <algorithm>
#include <bit>
#include <charconv>
#include <utility>

#include "src/store/stored_format.h"
#include "tabsketch/key_kind.h"

namespace tabsketch::internal {
namespace {

constexpr std::string_view kNamesStart = "keys: ";

std::vector<DocumentName> names_in_metadata(std::string_view metadata) {
  std::vector<DocumentName> names;
  const std::size_t first = metadata.find('\n');
  if (!metadata.starts_with(kNamesStart) || first == std::string_view::npos) {
    return names;
  }
  const char* const end = metadata.data() + metadata.size();
  for (const char* at = metadata.data() + first + 1; at != end;) {
    std::size_t length = 0;
    const auto [mark, error] = std::from_chars(at, end, length);
    if (error != std::errc() ||
        length >= static_cast<std::size_t>(end - mark)) {
      StoredReader::fail("a name overruns the list");
    }
    names.push_back({std::string(mark + 1, length), *mark == '#'});
    at = mark + 1 + length;
  }
  return names;
}

}  // namespace

std::vector<std::uint8_t> DiskIndexHeader::to_bytes() const {
  const AlignedParameters& parameters = plan.parameters();
  StoredWriter writer(StoredKind::kLshIndex, parameters.seed,
                      label_of(parameters.keys), kDiskIndexVersion);
  for (const std::uint64_t field : std::initializer_list<std::uint64_t>{
           static_cast<std::uint64_t>(parameters.kind),
           static_cast<std::uint64_t>(parameters.hash), parameters.size,
           static_cast<std::uint64_t>(plan.scheme()), plan.bands(), plan.rows(),
           std::bit_cast<std::uint64_t>(plan.threshold()), documents, entries,
           offsets_at}) {
    writer.write(field);
  }
  return std::move(writer).finish_as_start_of(total_bytes());
}

DiskIndexHeader DiskIndexHeader::read(std::span<const std::uint8_t> start,
                                      std::uint64_t file_bytes) try {
  constexpr std::size_t kFieldBytes = 10 * 8;
  StoredReader reader(start, kFieldBytes, file_bytes);
  const auto field = [&](std::uint64_t least, std::uint64_t most) {
    const auto value = reader.read<std::uint64_t>();
    if (value < least || value > most) {
      StoredReader::fail("the index has an impossible header");
    }
    return value;
  };
  AlignedParameters parameters;
  parameters.seed = reader.seed();
  parameters.keys = key_kind_of(reader.label());
  parameters.kind = static_cast<AlignedKind>(field(0, 255));
  parameters.hash = static_cast<HashFamily>(field(0, UINT8_MAX));
  parameters.size = field(1, UINT32_MAX);
  LshOptions options;
  options.scheme = static_cast<LshScheme>(field(0, 1));
  options.bands = field(1, LshPlan::kMaxBands);
  options.rows = field(1, UINT32_MAX);
  options.threshold = std::bit_cast<double>(reader.read<std::uint64_t>());
  DiskIndexHeader header{LshPlan(parameters, options)};
  header.documents = field(0, DiskIndexWriter::kMaxDocuments);
  header.entries = field(0, header.documents);
  header.offsets_at = field(4 * parameters.size * header.documents, file_bytes);
  if (header.total_bytes() != file_bytes) {
    StoredReader::fail("the index's tables do not fill the file");
  }
  return header;
} catch (const InvalidArgument& error) {
  StoredReader::fail(error.what());
}

std::vector<std::uint8_t> disk_index_bytes(const LshIndex& index) {
  const std::vector<DocumentName> names = names_in_metadata(index.metadata());
  std::vector<std::uint8_t> bytes;
  const LshPlan& plan = index.plan();
  bytes.reserve(index.metadata().size() +
                index.size() *
                    (4 * plan.parameters().size + 9 * plan.bands() + 40));
  DiskIndexWriter writer(plan, [&](std::uint64_t offset, auto piece) {
    bytes.resize(std::max<std::size_t>(bytes.size(), offset + piece.size()));
    std::copy(piece.begin(), piece.end(), bytes.begin() + offset);
  });
  for (const std::uint64_t id : index.ids()) {
    writer.add(
        id < names.size() ? names[id] : DocumentName{std::to_string(id), true},
        index.sketch(id));
  }
  std::move(writer).finish();
  return bytes;
}

LshIndex load_disk_index(std::span<const std::uint8_t> bytes,
                         const LshIndex::Poll& poll) {
  const DiskIndex stored(
      [&](std::uint64_t offset, std::span<std::uint8_t> out) {
        if (poll) poll();
        std::copy_n(bytes.begin() + offset, out.size(), out.begin());
      },
      bytes.size());
  stored.check();
  LshIndex index(stored.plan());
  std::string metadata(kNamesStart);
  metadata += label_of(stored.plan().parameters().keys) + '\n';
  stored.for_each([&](const DocumentName& name, AlignedView sketch) {
    index.insert(index.size(), sketch);
    metadata += std::to_string(name.text.size());
    metadata += name.is_number ? '#' : ':';
    metadata += name.text;
  });
  index.set_metadata(std::move(metadata));
  return index;
}

}  // namespace tabsketch::internal
