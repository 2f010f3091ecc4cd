// AES-CMAC as RFC 4493 gives it, and the hash of strings that is built on it.

#ifndef TABSKETCH_REFERENCE_AES_CMAC_H_
#define TABSKETCH_REFERENCE_AES_CMAC_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "reference/aes.h"
#include "reference/random_stream.h"

namespace tabsketch::reference {

// Shifts left by a bit, and reduces modulo x^128 + x^7 + x^2 + x + 1.
inline Aes128::Block next_subkey(const Aes128::Block& block) {
  Aes128::Block next;
  for (std::size_t i = 0; i < 16; ++i) {
    next[i] = static_cast<std::uint8_t>(2 * block[i] +
                                        (i < 15 ? block[i + 1] / 128 : 0));
  }
  if (block[0] >= 128) next[15] ^= 0x87;
  return next;
}

inline Aes128::Block aes_cmac(const Aes128& cipher, std::string message) {
  Aes128::Block subkey = next_subkey(cipher({}));
  if (message.empty() || message.size() % 16 != 0) {
    subkey = next_subkey(subkey);
    message += '\x80';
    while (message.size() % 16 != 0) message += '\0';
  }
  Aes128::Block tag = {};
  for (std::size_t at = 0; at < message.size(); at += 16) {
    for (std::size_t i = 0; i < 16; ++i) {
      tag[i] ^= static_cast<std::uint8_t>(message[at + i]);
      if (at + 16 == message.size()) tag[i] ^= subkey[i];
    }
    tag = cipher(tag);
  }
  return tag;
}

class AesCmac64 {
 public:
  explicit AesCmac64(std::uint64_t seed)
      : cipher_(block_of(Stream{seed, 18}.word(0), Stream{seed, 18}.word(1))) {}

  std::uint64_t operator()(std::string_view bytes) const {
    return half_of(aes_cmac(cipher_, std::string(bytes)), 0);
  }

 private:
  Aes128 cipher_;
};

}  // namespace tabsketch::reference

#endif  // TABSKETCH_REFERENCE_AES_CMAC_H_
