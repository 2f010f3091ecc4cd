#include "src/hash/cmac.h"

#include "dispatch/dispatch.h"
#include "src/base/random_stream.h"

namespace tabsketch::internal {

CmacKey cmac_key(std::uint64_t seed) {
  AesBlock key;
  RandomStream(seed, Scheme::kAesCmac).fill(key);
  return CmacKey(key);
}

CmacKernel::Tables cmac_tables(const CmacKey& key, bool padded) {
  return {&key, function_for<AesBlocksKernel>(key.round_keys), padded};
}

void cmac_strings(const CmacKey& key, std::span<const std::string_view> strings,
                  bool padded, std::uint64_t* out) {
  dispatch<CmacKernel>(cmac_tables(key, padded), strings.data(), strings.size(),
                       out);
}

}  // namespace tabsketch::internal
