#include "src/hash/family.h"

#include <vector>

#include "dispatch/dispatch.h"
#include "src/base/random_stream.h"
#include "src/hash/aes.h"
#include "src/hash/tabulation_tables.h"

namespace tabsketch::internal {
namespace {

// Not the sketch's own, so that a caller may shard keys by a public hash of
// that seed without biasing the shards' sketches.
std::uint64_t family_seed(std::uint64_t seed) {
  return RandomStream(seed, Scheme::kSketchFamily).next();
}

class AesHashes final : public PairedHashes {
 public:
  explicit AesHashes(std::uint64_t seed)
      : round_keys_(aes_round_keys(family_seed(seed))) {}

  const std::uint64_t* hash(HashRun run, std::span<const std::uint64_t> keys,
                            std::uint64_t* out) const override {
    dispatch<AesKernel>({&round_keys_, run}, keys.data(), keys.size(), out);
    return out;
  }

  void enter_firsts(std::span<const std::uint64_t> keys,
                    std::span<std::uint32_t> slots,
                    std::uint64_t* seconds) const override {
    dispatch<AesSlotsKernel>({&round_keys_, slots.size(), seconds}, keys.data(),
                             keys.size(), slots.data());
  }

 private:
  AesRoundKeys round_keys_;
};

// The index of a hash is a fifth character of the key.
class Mixed16Hashes final : public KeyHashes {
 public:
  Mixed16Hashes(std::uint64_t seed, std::size_t most) : of_index_(most) {
    fill_tables<Kernel>(family_seed(seed), tables_);
    RandomStream stream(seed, Scheme::kSketchFamily, 1);
    for (Row& entry : of_index_) entry = {stream.next(), stream.next()};
  }

  const std::uint64_t* hash(HashRun run, std::span<const std::uint64_t> keys,
                            std::uint64_t* out) const override {
    if (run.first == 0) {
      dispatch<Kernel>(tables_, keys.data(), keys.size(), out);
      return out;
    }
    const auto entries = std::span(of_index_).subspan(run.first, run.width);
    std::uint64_t* next = out;
    for (const std::uint64_t key : keys) {
      const Row own = Kernel::start(tables_, key);
      for (Row sum : entries)
        *next++ = Kernel::finish(tables_, key, sum ^= own);
    }
    return out;
  }

 private:
  using Kernel = MixedKernel<std::uint64_t, 16, 4>;

  Kernel::Tables tables_;
  std::vector<Row> of_index_;  // Index 0 adds nothing, and is not read.
};

class ReadyMadeHashes final : public KeyHashes {
 public:
  explicit ReadyMadeHashes(std::uint64_t seed) : seed_(family_seed(seed)) {}

  const std::uint64_t* hash(HashRun run, std::span<const std::uint64_t> keys,
                            std::uint64_t* out) const override {
    if (run.first == 0) return keys.data();
    dispatch<SplitMixKernel>({seed_, run}, keys.data(), keys.size(), out);
    return out;
  }

 private:
  std::uint64_t seed_;
};

}  // namespace

std::unique_ptr<const KeyHashes> key_hashes(HashFamily family,
                                            std::uint64_t seed,
                                            std::size_t most) {
  if (family == HashFamily::kAes || family == HashFamily::kAesCmac) {
    return std::make_unique<AesHashes>(seed);
  }
  if (family == HashFamily::kReadyMade) {
    return std::make_unique<ReadyMadeHashes>(seed);
  }
  return std::make_unique<Mixed16Hashes>(seed, most);
}

}  // namespace tabsketch::internal
