// The body of a stored RowBatch: its rows' kind and parameters, then the rows.

#include <utility>

#include "src/store/stored_parameters.h"
#include "tabsketch/row_batch.h"

namespace tabsketch {
namespace {

constexpr int kBatchVersion = 2;

}  // namespace

template <class S>
std::vector<std::uint8_t> RowBatch<S>::to_bytes() const {
  internal::StoredWriter out =
      internal::start_many<S>(StoredKind::kBatch, parameters_, kBatchVersion);
  out.reserve(8 + slots().size_bytes());
  out.write_array(slots());
  return std::move(out).finish();
}

template <class S>
RowBatch<S> RowBatch<S>::from_bytes(std::span<const std::uint8_t> bytes) try {
  internal::StoredReader in(bytes);
  const auto parameters =
      internal::open_many<S>(in, StoredKind::kBatch, "batch");
  RowBatch batch(parameters, in.read_array<Entry>());
  in.finish(kBatchVersion);
  return batch;
} catch (const InvalidArgument& error) {
  internal::StoredReader::fail(error.what());
}

#define TABSKETCH_STORED_BATCH(Sketch)                                   \
  template std::vector<std::uint8_t> RowBatch<Sketch>::to_bytes() const; \
  template RowBatch<Sketch> RowBatch<Sketch>::from_bytes(                \
      std::span<const std::uint8_t>)

TABSKETCH_STORED_BATCH(AlignedSketch);
TABSKETCH_STORED_BATCH(OphSketch);
TABSKETCH_STORED_BATCH(HyperLogLogSketch);
TABSKETCH_STORED_BATCH(PcsaSketch);
TABSKETCH_STORED_BATCH(UltraLogLogSketch);

}  // namespace tabsketch
