#ifndef TABSKETCH_AES_CMAC_H_
#define TABSKETCH_AES_CMAC_H_

#include "tabsketch/string_key.h"

namespace tabsketch {

// A hash of strings: the first eight bytes of their AES-CMAC (RFC 4493), as a
// little-endian number. The AES key comes from the seed. StringHasher describes
// the calls, for one string and for batches.
//
// Cost: one AES block for each 16 bytes. A batch is several times as fast as a
// loop, because the blocks of one string wait for each other.
// Guarantee: strings, chosen without sight of the seed, on which it behaves
// unlike a random function would tell AES from a random permutation. It keeps
// nothing secret: the seed has only 64 bits, and is stored with every sketch.
class AesCmac64 : public StringHasher {
 public:
  explicit AesCmac64(std::uint64_t seed)
      : StringHasher(seed, HashFamily::kAesCmac) {}
};

}  // namespace tabsketch

#endif  // TABSKETCH_AES_CMAC_H_
