// The body of a stored NeighborSearch: its options, then its sets.

#include <algorithm>
#include <bit>
#include <functional>
#include <string>

#include "src/store/stored_parameters.h"
#include "tabsketch/neighbor_search.h"

namespace tabsketch {
namespace {

constexpr int kNeighborVersion = 2;

}  // namespace

std::vector<std::uint8_t> NeighborSearch::to_bytes() const {
  const NeighborOptions& o = options();
  internal::StoredWriter out(StoredKind::kNeighborSearch, o.seed, {},
                             kNeighborVersion);
  out.write<std::uint64_t>(o.sets);
  for (const double share : {o.j1, o.j2, o.success}) {
    out.write(std::bit_cast<std::uint64_t>(share));
  }
  out.write(static_cast<std::uint64_t>(o.hash));
  out.write<std::uint64_t>(size());
  for (std::size_t set = 0; set < size(); ++set) out.write_array(keys_of(set));
  return std::move(out).finish();
}

NeighborSearch NeighborSearch::from_bytes(
    std::span<const std::uint8_t> bytes) try {
  internal::StoredReader in(bytes);
  if (in.kind() != StoredKind::kNeighborSearch) {
    throw FormatError("stored data is of kind " +
                      std::string(name_of(in.kind())) +
                      ", not a neighbor search");
  }
  if (!in.label().empty())
    internal::StoredReader::fail("a neighbor search has no label");
  NeighborOptions options{.sets = in.read_size(), .seed = in.seed()};
  for (double* share : {&options.j1, &options.j2, &options.success}) {
    *share = std::bit_cast<double>(in.read<std::uint64_t>());
  }
  options.hash = static_cast<HashFamily>(internal::read_up_to(in, "hash", 255));
  NeighborSearch search(options);
  for (std::size_t left = in.read_count(8); left > 0; --left) {
    const auto keys = in.read_array<std::uint64_t>();
    if (std::ranges::adjacent_find(keys, std::greater_equal()) != keys.end()) {
      internal::StoredReader::fail("the keys of a set do not increase");
    }
    search.insert(keys);
  }
  in.finish(kNeighborVersion);
  return search;
} catch (const InvalidArgument& error) {
  internal::StoredReader::fail(error.what());
}

}  // namespace tabsketch
