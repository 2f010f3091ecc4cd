// The loops around AES instructions. A template cannot vary its instruction
// set, so kernels/hash/aes.cc includes this once for each, after it defines:
//
//   Blocks, a vector of kBlocks blocks;
//   load(words) and store(blocks, words), of 2 × kBlocks words;
//   repeat(block) and broadcast(word), which fill a vector;
//   spread(words), with word i in both halves of block i;
//   firsts(a, b) and seconds(a, b), which pair the first or the second half of
//     each block of a with that of b;
//   step<kRound>(blocks, round key), for rounds 0 to 10.

// The key of each round is loaded once for all of the vectors.
template <int kRound = 0, std::size_t kVectors>
HWY_INLINE void encrypt(const AesRoundKeys& keys, Blocks (&state)[kVectors]) {
  const Blocks key = repeat(keys.of_round[kRound]);
#pragma GCC unroll 8
  for (Blocks& blocks : state) blocks = step<kRound>(blocks, key);
  if constexpr (kRound < 10) encrypt<kRound + 1>(keys, state);
}

template <std::size_t kWidth>
class Hasher {
 public:
  HWY_INLINE explicit Hasher(const AesRun& aes) : round_keys_(*aes.round_keys) {
    std::uint64_t words[2 * kBlocks] = {};
    for (std::size_t v = 0; v < kVectorsPerKey; ++v) {
      for (std::size_t b = 0; b < kBlocks; ++b) {
        words[2 * b + 1] = (v * kBlocks + b) % kBlocksPerKey;
      }
      const Blocks start = firsts(Blocks{}, broadcast(aes.run.first / 2));
      counters_[v] = load(words) + start;
    }
  }

  // Eight vectors in flight hide a round's latency: four cycles, on cores that
  // start two rounds in each.
  HWY_INLINE void hash(const std::uint64_t* keys, std::size_t count,
                       std::uint64_t* out) const {
    constexpr std::size_t kFewest = kWidth == 1 ? 2 : kVectorsPerKey;
    constexpr std::size_t kFewKeys = kFewest * kBlocks / kBlocksPerKey;
    constexpr std::size_t kManyKeys = 8 * kBlocks / kBlocksPerKey;
    std::size_t i = 0;
    for (; i + kManyKeys <= count; i += kManyKeys) {
      hash_vectors<8>(keys + i, out + i * kWidth);
    }
    for (; i + kFewKeys <= count; i += kFewKeys) {
      hash_vectors<kFewest>(keys + i, out + i * kWidth);
    }
    if (kFewKeys > 1 && i < count) {
      std::uint64_t padded[kFewKeys] = {};
      std::uint64_t hashes[kFewKeys * kWidth];
      std::memcpy(padded, keys + i, (count - i) * sizeof *keys);
      hash_vectors<kFewest>(padded, hashes);
      std::memcpy(out + i * kWidth, hashes, (count - i) * kWidth * sizeof *out);
    }
  }

 private:
  static constexpr std::size_t kBlocksPerKey = (kWidth + 1) / 2;
  static constexpr std::size_t kVectorsPerKey =
      (kBlocksPerKey + kBlocks - 1) / kBlocks;

  template <std::size_t kVectors>
  HWY_INLINE void hash_vectors(const std::uint64_t* keys,
                               std::uint64_t* out) const {
    Blocks state[kVectors];
#pragma GCC unroll 8
    for (std::size_t v = 0; v < kVectors; ++v) {
      if constexpr (kWidth == 1) {
        // The even keys go to one vector, and the odd ones to the next.
        const Blocks pairs = load(keys + v / 2 * 2 * kBlocks);
        state[v] =
            v % 2 == 0 ? firsts(pairs, Blocks{}) : seconds(pairs, Blocks{});
      } else {
        const Blocks own = kBlocksPerKey == 1
                               ? spread(keys + v * kBlocks)
                               : broadcast(keys[v / kVectorsPerKey]);
        state[v] = seconds(own, counters_[v % kVectorsPerKey]);
      }
    }
    encrypt(round_keys_, state);
#pragma GCC unroll 8
    for (std::size_t v = 0; v < kVectors; ++v) {
      if constexpr (kWidth > 1) {
        store(state[v], out + v * 2 * kBlocks);
      } else if (v % 2 == 1) {
        store(firsts(state[v - 1], state[v]), out + v / 2 * 2 * kBlocks);
      }
    }
  }

  const AesRoundKeys& round_keys_;
  Blocks counters_[kVectorsPerKey];  // In the blocks' second halves.
};

std::size_t hash_run(const AesRun& aes, const std::uint64_t* keys,
                     std::size_t count, std::uint64_t* out) {
  if (aes.run.width == 1) {
    Hasher<1>(aes).hash(keys, count, out);
  } else if (aes.run.width == HashRun::kShort) {
    Hasher<HashRun::kShort>(aes).hash(keys, count, out);
  } else {
    Hasher<HashRun::kLong>(aes).hash(keys, count, out);
  }
  return count * aes.run.width;
}
