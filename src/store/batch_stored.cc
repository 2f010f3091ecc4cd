// The body of a stored RowBatch: its rows' kind and parameters, then the rows.

#include <concepts>
#include <string>
#include <utility>

#include "src/store/stored_parameters.h"
#include "tabsketch/row_batch.h"

namespace tabsketch {
namespace {

constexpr int kBatchVersion = 2;

}  // namespace

template <class S>
std::vector<std::uint8_t> RowBatch<S>::to_bytes() const {
  internal::StoredWriter out(StoredKind::kBatch, parameters_.seed,
                             label_of(parameters_.keys), kBatchVersion);
  out.reserve(64 + slots().size_bytes());
  out.write(static_cast<std::uint64_t>(kind_of(S(parameters_))));
  internal::write_parameters(parameters_, kBatchVersion, out);
  out.write_array(slots());
  return std::move(out).finish();
}

template <class S>
RowBatch<S> RowBatch<S>::from_bytes(std::span<const std::uint8_t> bytes) try {
  internal::StoredReader in(bytes);
  if (in.kind() != StoredKind::kBatch) {
    throw FormatError("stored data is of kind " +
                      std::string(name_of(in.kind())) + ", not a batch");
  }
  const StoredKind kind = internal::read_kind(in);
  if constexpr (!std::same_as<S, AlignedSketch>) {
    if (kind != kind_of(S())) {
      throw FormatError("the stored batch is of kind " +
                        std::string(name_of(kind)) +
                        ", which is not the kind asked for");
    }
  }
  auto parameters = internal::read_parameters<Parameters>(in);
  if constexpr (std::same_as<S, AlignedSketch>) {
    parameters.kind = internal::aligned_kind(kind);
  }
  if (in.label() != label_of(parameters.keys)) {
    internal::StoredReader::fail("a batch has no such label");
  }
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
