// The loops around AES instructions. A template cannot vary its instruction
// set, so kernels/hash/aes.cc includes this once for each, after it defines:
//
//   Blocks, a vector of kBlocks blocks;
//   load(words) and store(blocks, words), of 2 × kBlocks words;
//   repeat(block) and broadcast(word), which fill a vector;
//   spread(words), with word i in both halves of block i;
//   firsts(a, b) and seconds(a, b), which pair the first or the second half of
//     each block of a with that of b;
//   multiply_lows(a, b), the products of the words' low 32 bits;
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

// The blocks (key, 0), for vector v. The even keys go to one vector and the odd
// ones to the next, so that firsts() or seconds() of the two is in order again.
HWY_INLINE Blocks first_blocks(const std::uint64_t* keys, std::size_t v) {
  const Blocks pairs = load(keys + v / 2 * 2 * kBlocks);
  return v % 2 == 0 ? firsts(pairs, Blocks{}) : seconds(pairs, Blocks{});
}

// Runs of one block a key: kWidth is 1 or 2.
template <std::size_t kWidth, std::size_t kVectors>
HWY_INLINE void hash_vectors(const AesRun& aes, const std::uint64_t* keys,
                             std::uint64_t* out) {
  Blocks state[kVectors];
#pragma GCC unroll 8
  for (std::size_t v = 0; v < kVectors; ++v) {
    if constexpr (kWidth == 1) {
      state[v] = first_blocks(keys, v);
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

// SlotRule's slot for each hash, in the high half of a word, and its value.
HWY_INLINE Blocks offers_of(Blocks hashes, Blocks size) {
  using Words [[gnu::vector_size(sizeof(Blocks))]] = std::uint64_t;
  const auto words = reinterpret_cast<Words>(hashes);
  const auto scaled = reinterpret_cast<Words>(multiply_lows(hashes, size));
  return reinterpret_cast<Blocks>((scaled & 0xFFFFFFFF00000000) |
                                  (words ^ words << 32) >> 33);
}

// One load of each offer: with two, the core falls behind the cipher.
template <std::size_t kCount>
HWY_INLINE void enter_offers(const std::uint64_t (&offers)[kCount],
                             std::uint32_t* slots) {
#pragma GCC unroll 32
  for (std::uint64_t offer : offers) {
    keep_scalar(offer);
    lower(slots[offer >> 32], static_cast<std::uint32_t>(offer));
  }
}

// Each group of keys is encrypted while the offers of the one before are
// entered. The last group may overlap that one, as a repeat changes no slot.
std::size_t enter_slots(const AesSlotsKernel::Tables aes,
                        const std::uint64_t* keys, std::size_t count,
                        std::uint32_t* slots) {
  constexpr std::size_t kGroup = 8 * kBlocks;
  if (count < kGroup) {
    std::uint64_t hashes[2 * kGroup];
    hash_run({aes.round_keys, {0, HashRun::kShort}}, keys, count, hashes);
    for (std::size_t i = 0; i < count; ++i) {
      SlotRule::update({slots, aes.size}, hashes[2 * i]);
      if (aes.seconds != nullptr) aes.seconds[i] = hashes[2 * i + 1];
    }
    return aes.size;
  }
  alignas(64) std::uint64_t offers[kGroup];
  for (std::size_t next = 0; next < count; next += kGroup) {
    const std::size_t i = std::min(next, count - kGroup);
    prefetch_next_page(keys + i, kGroup);
    Blocks state[8];
#pragma GCC unroll 8
    for (std::size_t v = 0; v < 8; ++v) state[v] = first_blocks(keys + i, v);
    encrypt(*aes.round_keys, state);
    if (next != 0) enter_offers(offers, slots);
#pragma GCC unroll 4
    for (std::size_t v = 0; v < 8; v += 2) {
      store(offers_of(firsts(state[v], state[v + 1]), broadcast(aes.size)),
            offers + v * kBlocks);
      if (aes.seconds != nullptr) {
        store(seconds(state[v], state[v + 1]), aes.seconds + i + v * kBlocks);
      }
    }
  }
  enter_offers(offers, slots);
  return aes.size;
}
