// Seeded text that mixes scripts, odd marks and ill-formed bytes.

#ifndef TABSKETCH_TOOLS_VERIFY_MIXED_TEXT_H_
#define TABSKETCH_TOOLS_VERIFY_MIXED_TEXT_H_

#include <cstddef>
#include <cstdint>
#include <string>

namespace tabsketch::verify {

// Exactly `size` bytes, so the last character may be cut short. About one word
// in `rarity` is followed by something awkward.
std::string mixed_text(std::uint64_t seed, std::size_t size,
                       std::size_t rarity);

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_MIXED_TEXT_H_
