#include <algorithm>
#include <iterator>
#include <string>

#include "src/base/batch.h"
#include "src/base/scratch.h"
#include "src/hash/cmac.h"
#include "tabsketch/error.h"
#include "tabsketch/string_key.h"

namespace tabsketch {
namespace {

template <class Offset>
void check_offsets(std::size_t bytes, std::span<const Offset> offsets,
                   std::size_t count) {
  if (offsets.empty() && count == 0) return;
  internal::check_length("the offsets", offsets.size(), count + 1);
  Offset falls = offsets[0] < 0;
  for (std::size_t i = 0; i < count; ++i) falls |= offsets[i + 1] < offsets[i];
  if (falls != 0) {
    throw InvalidArgument("the strings' offsets are negative or decrease");
  }
  if (static_cast<std::uint64_t>(offsets.back()) > bytes) {
    throw InvalidArgument("the strings' offsets reach " +
                          std::to_string(offsets.back()) + ", but there are " +
                          std::to_string(bytes) + " bytes");
  }
}

// CMAC takes a block of each string in turn, in an order that the CPU's own
// prefetcher cannot follow.
[[gnu::always_inline]] inline void fetch_in_order(std::string_view bytes) {
  constexpr std::size_t kCached = std::size_t{1} << 18;
  for (std::size_t at = 0; at < std::min(bytes.size(), kCached); at += 64) {
    __builtin_prefetch(bytes.data() + at);
  }
}

template <class Offset>
void hash_at_offsets(std::uint64_t seed, const internal::CmacKey* cmac,
                     std::string_view bytes, std::span<const Offset> offsets,
                     std::span<std::uint64_t> out) {
  check_offsets(bytes.size(), offsets, out.size());
  // All but the last few strings are followed by a block that may be read.
  std::size_t padded = out.size();
  while (cmac != nullptr && padded != 0 &&
         bytes.size() - offsets[padded] < internal::kCmacBlock) {
    --padded;
  }
  internal::Scratch<std::string_view, 256> views;
  for (std::size_t at = 0; at < out.size();) {
    const std::size_t count = std::min(
        std::size(views.values), (at < padded ? padded : out.size()) - at);
    for (std::size_t i = 0; i < count; ++i) {
      const Offset begin = offsets[at + i];
      views.values[i] = {bytes.data() + begin,
                         static_cast<std::size_t>(offsets[at + i + 1] - begin)};
    }
    const auto some = std::span(views.values).first(count);
    if (cmac != nullptr) {
      fetch_in_order(
          bytes.substr(offsets[at], offsets[at + count] - offsets[at]));
      internal::cmac_strings(*cmac, some, at < padded, &out[at]);
    } else {
      string_keys(some, seed, out.subspan(at, count));
    }
    at += count;
  }
}

}  // namespace

StringHasher::StringHasher(std::uint64_t seed, HashFamily hash) : seed_(seed) {
  if (hash == HashFamily::kAesCmac) {
    cmac_ = std::make_shared<internal::CmacKey>(internal::cmac_key(seed));
  }
}

std::uint64_t StringHasher::operator()(std::string_view item) const {
  if (cmac_ == nullptr) return string_key(item, seed_);
  std::uint64_t key = 0;
  internal::cmac_strings(*cmac_, {&item, 1}, /*padded=*/false, &key);
  return key;
}

void StringHasher::operator()(std::span<const std::string_view> items,
                              std::span<std::uint64_t> out) const {
  if (cmac_ == nullptr) return string_keys(items, seed_, out);
  internal::check_length("the output", out.size(), items.size());
  internal::cmac_strings(*cmac_, items, /*padded=*/false, out.data());
}

void StringHasher::operator()(std::string_view bytes,
                              std::span<const std::int32_t> offsets,
                              std::span<std::uint64_t> out) const {
  hash_at_offsets(seed_, cmac_.get(), bytes, offsets, out);
}

void StringHasher::operator()(std::string_view bytes,
                              std::span<const std::int64_t> offsets,
                              std::span<std::uint64_t> out) const {
  hash_at_offsets(seed_, cmac_.get(), bytes, offsets, out);
}

}  // namespace tabsketch
