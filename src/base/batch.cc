#include "src/base/batch.h"

#include <algorithm>
#include <string>

#include "tabsketch/basic_sketcher.h"
#include "tabsketch/error.h"

namespace tabsketch {

std::size_t count_sets(std::span<const std::uint64_t> offsets,
                       std::size_t key_count) {
  if (offsets.empty()) {
    throw InvalidArgument(
        "offsets is empty; it needs one entry more than there are sets");
  }
  const auto drop = std::is_sorted_until(offsets.begin(), offsets.end());
  if (drop != offsets.end()) {
    throw InvalidArgument(
        "offsets decrease at index " + std::to_string(drop - offsets.begin()) +
        ", from " + std::to_string(drop[-1]) + " to " + std::to_string(*drop));
  }
  if (offsets.back() > key_count) {
    throw InvalidArgument("offsets overrun the keys: the last is " +
                          std::to_string(offsets.back()) + ", but there are " +
                          std::to_string(key_count) + " keys");
  }
  return offsets.size() - 1;
}

namespace internal {

void check_length(std::string_view what, std::size_t actual,
                  std::size_t expected) {
  if (actual == expected) return;
  throw InvalidArgument(std::string(what) + " has length " +
                        std::to_string(actual) + ", but must have length " +
                        std::to_string(expected));
}

void check_range(std::string_view what, std::uint64_t value,
                 std::uint64_t least, std::uint64_t most) {
  if (least <= value && value <= most) return;
  throw InvalidArgument(std::string(what) + " is " + std::to_string(value) +
                        ", but must be from " + std::to_string(least) + " to " +
                        std::to_string(most));
}

void reject_hash_buffers(std::size_t keys, std::size_t out) {
  check_length("the output", out, keys);
  throw InvalidArgument("the output overlaps the keys without being the keys");
}

void for_each_set_range(
    std::span<const std::uint64_t> offsets, std::size_t overhead,
    std::size_t threads,
    const std::function<void(std::size_t, std::size_t)>& work) {
  // About 100 microseconds of work, which is more than a thread takes to start.
  constexpr std::size_t kKeysPerRange = 32768;
  const std::size_t sets = offsets.size() - 1;
  if (sets == 0) return;
  const std::size_t cost =
      (offsets.back() - offsets.front()) / sets + overhead + 1;
  parallel_for(sets, kKeysPerRange / cost + 1, threads, work);
}

}  // namespace internal
}  // namespace tabsketch
