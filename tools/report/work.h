// Work to time, its random keys, and the stopwatch. `tabsketch report` and the
// benchmarks share these.

#ifndef TABSKETCH_TOOLS_REPORT_WORK_H_
#define TABSKETCH_TOOLS_REPORT_WORK_H_

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <random>
#include <span>
#include <utility>
#include <vector>

namespace tabsketch::bench {

using Work = std::function<void()>;

// Keeps the compiler from leaving out the work behind a result.
inline void keep(const auto& result) {
  asm volatile("" : : "r"(&result) : "memory");
}

// Times work in bursts of calls that are long enough for the clock, and short
// enough to fall between the bursts of whatever shares the core.
class Stopwatch {
 public:
  explicit Stopwatch(Work work) : work_(std::move(work)) {
    work_();
    while (std::min({burst(), burst(), burst()}) < kBurstNanoseconds) {
      calls_ *= 2;
    }
  }

  double nanoseconds_per_call() {
    return burst() / static_cast<double>(calls_);
  }

 private:
  static constexpr double kBurstNanoseconds = 20000;

  double burst() {
    const auto start = std::chrono::steady_clock::now();
    for (std::size_t i = 0; i < calls_; ++i) work_();
    const auto time = std::chrono::steady_clock::now() - start;
    return std::chrono::duration<double, std::nano>(time).count();
  }

  Work work_;
  std::size_t calls_ = 1;
};

// The same 2^22 random keys for every case.
template <class Key>
const std::vector<Key>& random_keys() {
  static const std::vector<Key> keys = [] {
    std::mt19937_64 generator;
    std::vector<Key> all(std::size_t{1} << 22);
    for (Key& key : all) key = static_cast<Key>(generator());
    return all;
  }();
  return keys;
}

// Sets of `size` keys each, one after another. There are enough different ones
// that the branch predictor cannot learn them.
template <class Key>
class Sets {
 public:
  explicit Sets(std::size_t size,
                const std::vector<Key>& keys = random_keys<Key>())
      : keys_(keys.data()),
        size_(size),
        end_(std::max<std::size_t>(size, 32768)) {}

  std::span<const Key> next() {
    if (start_ + size_ > end_) start_ = 0;
    start_ += size_;
    return {keys_ + start_ - size_, size_};
  }

 private:
  const Key* keys_;
  std::size_t size_;
  std::size_t end_;
  std::size_t start_ = 0;
};

inline constexpr std::size_t kHashBatch = 2048;

// A call hashes kHashBatch keys.
template <class Hash, class Key = typename Hash::key_type>
Work hashing(Hash hash) {
  return [hash = std::move(hash), sets = Sets<Key>(kHashBatch),
          out = std::vector<Key>(kHashBatch)]() mutable {
    hash(sets.next(), out);
  };
}

// A call makes a new sketch of `count` 64-bit keys.
template <class Sketcher>
Work sketching(Sketcher sketcher, std::size_t count) {
  return [sketcher = std::move(sketcher),
          sets = Sets<std::uint64_t>(count)]() mutable {
    keep(sketcher.sketch(sets.next()));
  };
}

// The same into the caller's slots, as a batch of aligned sketches is made.
template <class Sketcher, class Key = std::uint64_t>
Work sketching_into(Sketcher sketcher, std::size_t count,
                    const std::vector<Key>& keys = random_keys<Key>()) {
  std::vector<std::uint32_t> out(sketcher.parameters().size);
  return [sketcher = std::move(sketcher), sets = Sets<Key>(count, keys),
          out]() mutable { sketcher.sketch(sets.next(), out); };
}

}  // namespace tabsketch::bench

#endif  // TABSKETCH_TOOLS_REPORT_WORK_H_
