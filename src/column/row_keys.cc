// A row's key is the CBC-MAC of a block for each value. Every block holds the
// number of columns, so no row's blocks begin another's, as CBC-MAC requires.

#include "tabsketch/row_keys.h"

#include <algorithm>
#include <string>

#include "dispatch/dispatch.h"
#include "kernels/hash/aes.h"
#include "src/base/batch.h"
#include "src/base/random_stream.h"
#include "src/column/keys.h"
#include "tabsketch/aes_cmac.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace {

// So that the rows' states and keys stay in the first-level cache.
constexpr std::size_t kRowsAtOnce = 512;

void check_row_columns(std::span<const Column> columns, std::size_t rows) {
  if (columns.empty()) throw InvalidArgument("row_keys() needs a column");
  for (std::size_t i = 0; i < columns.size(); ++i) {
    internal::check_length("column " + std::to_string(i), columns[i].size(),
                           columns[0].size());
    internal::check_keys_of(columns[i], HashFamily::kAesCmac);
  }
  internal::check_length("the output", rows, columns[0].size());
}

// XORs the block (key, tag) into each row's state, or (0, tag + 1) if the value
// is missing.
void absorb_values(const internal::KeyBlock& values, std::uint64_t tag,
                   std::uint64_t* states) {
  const std::uint64_t* const keys = values.keys.data();
  const std::size_t count = values.keys.size();
  for (std::size_t i = 0; i < count; ++i) {
    states[2 * i] ^= keys[i];
    states[2 * i + 1] ^= tag;
  }
  const std::uint8_t* const present = values.present;
  if (present == nullptr) return;
  for (std::size_t i = 0; i < count; ++i) states[2 * i + 1] ^= 1U - present[i];
}

}  // namespace

void row_keys(std::span<const Column> columns, std::uint64_t seed,
              std::span<std::uint64_t> out) {
  check_row_columns(columns, out.size());
  internal::AesBlock key;
  internal::RandomStream(seed, internal::Scheme::kRowKey).fill(key);
  const internal::AesRoundKeys round_keys(key);
  const AesCmac64 strings(seed);
  std::uint64_t states[2 * kRowsAtOnce];
  std::uint64_t keys[kRowsAtOnce];
  std::uint8_t present[kRowsAtOnce];
  for (std::size_t first = 0; first < out.size(); first += kRowsAtOnce) {
    const std::size_t count = std::min(kRowsAtOnce, out.size() - first);
    std::fill_n(states, 2 * count, 0);
    for (const Column& column : columns) {
      absorb_values(
          internal::read_keys(column, strings, first, count, keys, present),
          2 * columns.size(), states);
      internal::dispatch<internal::AesBlocksKernel>(round_keys, states,
                                                    2 * count, states);
    }
    for (std::size_t i = 0; i < count; ++i) out[first + i] = states[2 * i];
  }
}

std::vector<std::uint64_t> row_keys(std::span<const Column> columns,
                                    std::uint64_t seed) {
  std::vector<std::uint64_t> keys(columns.empty() ? 0 : columns[0].size());
  row_keys(columns, seed, keys);
  return keys;
}

}  // namespace tabsketch
