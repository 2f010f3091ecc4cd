// Fixture<Kernel> pairs a kernel's tables with its reference:
//
//   Fixture(std::uint64_t seed, std::size_t setting);
//   Kernel::Tables tables() const;  // Or a reference to them.
//   Words expected(std::span<const std::uint64_t> in) const;
//   Words input(const Words& keys) const;  // If the input is not keys.
//   std::byte kEmptyByte;  // If an empty output is not all ones.
//   Words meaning(const Words& out) const;  // If outputs that differ can
//   agree. using In = ...;  // If the kernel's input is not numbers: those
//   behind it, std::size_t run(function, in, count, out) const;  // and the
//   call on them.
//
// A kernel in the registry without one does not compile.

#ifndef TABSKETCH_TOOLS_VERIFY_FIXTURE_H_
#define TABSKETCH_TOOLS_VERIFY_FIXTURE_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "tools/verify/subject.h"

namespace tabsketch::verify {

template <class Kernel>
class Fixture;

// A base class whose members a fixture may hide. See Subject and Instance.
struct FixtureDefaults {
  static constexpr bool kAccumulates = false;
  static constexpr std::array<std::size_t, 1> kSettings = {0};

  static std::size_t capacity(std::size_t count) { return count; }
};

template <class Hash>
Words hash_each(const Hash& hash, std::span<const std::uint64_t> keys) {
  Words hashes(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) hashes[i] = hash(keys[i]);
  return hashes;
}

template <class Range>
Words to_words(const Range& values) {
  return {values.begin(), values.end()};
}

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_FIXTURE_H_
