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

// Encrypts words from `done` on, kVectors vectors at a time, while they last.
template <std::size_t kVectors>
HWY_INLINE void encrypt_vectors(const AesRoundKeys& keys,
                                const std::uint64_t* words, std::size_t count,
                                std::uint64_t* out, std::size_t& done) {
  constexpr std::size_t kWords = 2 * kBlocks;
  for (; done + kVectors * kWords <= count; done += kVectors * kWords) {
    Blocks state[kVectors];
#pragma GCC unroll 8
    for (std::size_t v = 0; v < kVectors; ++v) {
      state[v] = load(words + done + v * kWords);
    }
    encrypt(keys, state);
#pragma GCC unroll 8
    for (std::size_t v = 0; v < kVectors; ++v) {
      store(state[v], out + done + v * kWords);
    }
  }
}

// Encrypts the whole vectors from word `done` on, and returns where they end.
std::size_t encrypt_words(const AesRoundKeys& keys, const std::uint64_t* words,
                          std::size_t count, std::uint64_t* out,
                          std::size_t done = 0) {
  encrypt_vectors<8>(keys, words, count, out, done);
  encrypt_vectors<1>(keys, words, count, out, done);
  return done;
}

// Runs of one block a key: kWidth is 1 or 2.
template <std::size_t kWidth, std::size_t kVectors>
HWY_INLINE void hash_vectors(const AesRun& aes, const std::uint64_t* keys,
                             std::uint64_t* out) {
  Blocks state[kVectors];
#pragma GCC unroll 8
  for (std::size_t v = 0; v < kVectors; ++v) {
    if constexpr (kWidth == 1) {
      // The even keys go to one vector, and the odd ones to the next.
      const Blocks pairs = load(keys + v / 2 * 2 * kBlocks);
      state[v] =
          v % 2 == 0 ? firsts(pairs, Blocks{}) : seconds(pairs, Blocks{});
    } else {
      state[v] =
          firsts(spread(keys + v * kBlocks), broadcast(aes.run.first / 2));
    }
  }
  encrypt(*aes.round_keys, state);
#pragma GCC unroll 8
  for (std::size_t v = 0; v < kVectors; ++v) {
    if constexpr (kWidth > 1) {
      store(state[v], out + v * 2 * kBlocks);
    } else if (v % 2 == 1) {
      store(firsts(state[v - 1], state[v]), out + v / 2 * 2 * kBlocks);
    }
  }
}

// Eight vectors in flight hide a round's latency: four cycles, on cores that
// start two rounds in each.
template <std::size_t kWidth>
HWY_INLINE void hash_keys(const AesRun aes, const std::uint64_t* keys,
                          std::size_t count, std::uint64_t* out) {
  constexpr std::size_t kFewest = 2 / kWidth;
  constexpr std::size_t kFewKeys = kFewest * kBlocks;
  std::uint64_t last[kFewKeys] = {};
  if (count < kFewKeys) {
    std::uint64_t hashes[kFewKeys * kWidth];
    std::copy_n(keys, count, last);
    hash_vectors<kWidth, kFewest>(aes, last, hashes);
    std::copy_n(hashes, count * kWidth, out);
    return;
  }
  // The last vectors overlap earlier ones, whose keys may be overwritten.
  std::memcpy(last, keys + count - kFewKeys, sizeof last);
  std::size_t i = 0;
  for (; i + 8 * kBlocks <= count; i += 8 * kBlocks) {
    // The next block of keys arrives while the caller uses this one's hashes.
    prefetch_next_page(keys + i, 8 * kBlocks);
    hash_vectors<kWidth, 8>(aes, keys + i, out + i * kWidth);
  }
  for (; i + kFewKeys <= count; i += kFewKeys) {
    hash_vectors<kWidth, kFewest>(aes, keys + i, out + i * kWidth);
  }
  if (i < count) {
    hash_vectors<kWidth, kFewest>(aes, last, out + (count - kFewKeys) * kWidth);
  }
}

// Runs of whole vectors a key. The blocks are written out first, so that the
// cipher's vectors are full however few the keys are.
HWY_INLINE void hash_long_runs(const AesRun aes, const std::uint64_t* keys,
                               std::size_t count, std::uint64_t* out) {
  static constexpr std::uint64_t kCounters[] = {0, 0, 0, 1, 0, 2, 0, 3};
  const auto [first, width] = aes.run;
  Blocks counters = load(kCounters) + broadcast(first / 2);
  for (std::size_t j = 0; j < width; j += 2 * kBlocks) {
    for (std::size_t i = 0; i < count; ++i) {
      store(seconds(broadcast(keys[i]), counters), out + i * width + j);
    }
    counters += broadcast(kBlocks);
  }
  encrypt_words(*aes.round_keys, out, count * width, out);
}

std::size_t hash_run(const AesRun& aes, const std::uint64_t* keys,
                     std::size_t count, std::uint64_t* out) {
  if (aes.run.width == 1) {
    hash_keys<1>(aes, keys, count, out);
  } else if (aes.run.width == HashRun::kShort) {
    hash_keys<HashRun::kShort>(aes, keys, count, out);
  } else {
    hash_long_runs(aes, keys, count, out);
  }
  return count * aes.run.width;
}
