// What the batch calls of all hashes and sketchers share.

#ifndef TABSKETCH_SRC_BASE_BATCH_H_
#define TABSKETCH_SRC_BASE_BATCH_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>

#include "tabsketch/threads.h"

namespace tabsketch::internal {

// Throws InvalidArgument, which calls the buffer `what`, unless the lengths
// are equal.
void check_length(std::string_view what, std::size_t actual,
                  std::size_t expected);

// Throws InvalidArgument, which calls the value `what`, if it is out of range.
void check_range(std::string_view what, std::uint64_t value,
                 std::uint64_t least, std::uint64_t most);

[[noreturn]] void reject_hash_buffers(std::size_t keys, std::size_t out);

// For a hash's batch call: throws InvalidArgument unless the buffers have one
// length, and are either the same or apart. Inline, for the shortest batches.
template <class Key>
void check_hash_buffers(std::span<const Key> keys, std::span<Key> out) {
  const auto from = reinterpret_cast<std::uintptr_t>(keys.data());
  const auto to = reinterpret_cast<std::uintptr_t>(out.data());
  const std::uintptr_t distance = from < to ? to - from : from - to;
  if (out.size() != keys.size() ||
      (distance < keys.size_bytes() && distance != 0)) [[unlikely]] {
    reject_hash_buffers(keys.size(), out.size());
  }
}

// parallel_for over the sets of checked offsets, in ranges worth a thread's
// while. A set costs as much as its keys and `overhead` keys more.
void for_each_set_range(
    std::span<const std::uint64_t> offsets, std::size_t overhead,
    std::size_t threads,
    const std::function<void(std::size_t, std::size_t)>& work);

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_BASE_BATCH_H_
