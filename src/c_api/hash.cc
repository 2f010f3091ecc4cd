#include <cstdint>
#include <functional>
#include <variant>

#include "src/c_api/boundary.h"
#include "src/c_api/column.h"
#include "tabsketch/aes.h"
#include "tabsketch/aes_cmac.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/string_key.h"
#include "tabsketch/tabulation.h"
#include "tabsketch/universal.h"

namespace tabsketch::internal::c_api {

template <class Key>
using BatchHash = std::function<void(const Column&, std::span<Key>)>;
using AnyHash =
    std::variant<BatchHash<std::uint32_t>, BatchHash<std::uint64_t>>;

}  // namespace tabsketch::internal::c_api

struct tabsketch_hash {
  tabsketch::internal::c_api::AnyHash value;
};

namespace tabsketch::internal::c_api {
namespace {

template <template <class> class Family>
AnyHash make_hash(int key_bits, std::uint64_t seed) {
  if (key_bits == 32) {
    return BatchHash<std::uint32_t>(Family<std::uint32_t>(seed));
  }
  if (key_bits == 64) {
    return BatchHash<std::uint64_t>(Family<std::uint64_t>(seed));
  }
  throw InvalidArgument("key_bits is " + std::to_string(key_bits) +
                        ", but must be 32 or 64");
}

AnyHash make_aes(int key_bits, std::uint64_t seed) {
  if (key_bits == 64) return BatchHash<std::uint64_t>(Aes64(seed));
  throw InvalidArgument("key_bits is " + std::to_string(key_bits) +
                        ", but must be 64 for aes");
}

constexpr Choice<AnyHash (*)(int, std::uint64_t)> kFamilies[] = {
    {"simple", make_hash<SimpleTabulation>},
    {"twisted", make_hash<TwistedTabulation>},
    {"mixed", make_hash<MixedTabulation>},
    {"double", make_hash<DoubleTabulation>},
    {"permutation", make_hash<PermutationTabulation>},
    {"tornado", make_hash<TornadoTabulation>},
    {"multiply-shift", make_hash<MultiplyShift>},
    {"multiply-add-shift", make_hash<MultiplyAddShift>},
    {"carter-wegman", make_hash<CarterWegman>},
    {"polynomial", make_hash<Polynomial>},
    {"aes", make_aes},
};

template <class Key>
tabsketch_status hash_keys(const tabsketch_hash* hash, const Key* keys,
                           std::size_t count, Key* hashes) {
  return guarded([&] {
    const auto* function =
        std::get_if<BatchHash<Key>>(&required(hash, "hash").value);
    if (function == nullptr) {
      const std::string bits = std::to_string(8 * sizeof(Key));
      throw InvalidArgument("the hash function was not made for keys of " +
                            bits + " bits");
    }
    (*function)(array_of(keys, count, "keys"),
                array_of(hashes, count, "hashes"));
  });
}

}  // namespace

extern "C" {

tabsketch_status tabsketch_hash_new(const char* family, int key_bits,
                                    uint64_t seed, tabsketch_hash** hash) {
  return making(hash, [&] {
    return choose(kFamilies, family, "family")(key_bits, seed);
  });
}

void tabsketch_hash_free(tabsketch_hash* hash) { delete hash; }

tabsketch_status tabsketch_hash32(const tabsketch_hash* hash,
                                  const uint32_t* keys, size_t count,
                                  uint32_t* hashes) {
  return hash_keys(hash, keys, count, hashes);
}

tabsketch_status tabsketch_hash64(const tabsketch_hash* hash,
                                  const uint64_t* keys, size_t count,
                                  uint64_t* hashes) {
  return hash_keys(hash, keys, count, hashes);
}

tabsketch_status tabsketch_hash_column(const tabsketch_hash* hash,
                                       const tabsketch_column* column,
                                       void* hashes, size_t count) {
  return guarded([&] {
    std::visit(
        [&]<class Key>(const BatchHash<Key>& function) {
          function(required(column, "column").value,
                   array_of(static_cast<Key*>(hashes), count, "hashes"));
        },
        required(hash, "hash").value);
  });
}

tabsketch_status tabsketch_string_key(const char* bytes, size_t length,
                                      uint64_t seed, uint64_t* key) {
  return guarded([&] {
    required(key, "key") = string_key(text_of(bytes, length, "bytes"), seed);
  });
}

tabsketch_status tabsketch_aes_cmac64(const char* const* strings,
                                      const size_t* lengths, size_t count,
                                      uint64_t seed, uint64_t* keys) {
  return guarded([&] {
    const AesCmac64 hash(seed);
    hash(views_of(strings, lengths, count), array_of(keys, count, "keys"));
  });
}

}  // extern "C"

}  // namespace tabsketch::internal::c_api
