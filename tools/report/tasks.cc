#include "tools/report/tasks.h"

#include <cstdint>
#include <span>

#include "reference/aes_cmac.h"
#include "reference/counter_estimates.h"
#include "reference/fast_sketch.h"
#include "reference/hyperloglog.h"
#include "reference/minhash.h"
#include "reference/shingle.h"
#include "reference/tabulation.h"
#include "reference/ultraloglog.h"
#include "tabsketch/tabsketch.h"
#include "tools/report/column_work.h"

namespace tabsketch::bench {
namespace {

using Keys = std::span<const std::uint64_t>;
using Words = std::vector<std::uint64_t>;

constexpr std::size_t kSlots = 128;
constexpr std::size_t kRegisters = 4096;

// H(key, i) of a family. The default's has only i = 0.
reference::Family reference_hash(HashFamily hash) {
  switch (hash) {
    case HashFamily::kMixedTabulation:
      return [mixed = reference::MixedTabulation(0, 64)](
                 std::uint64_t key, std::uint64_t) { return mixed(key); };
    case HashFamily::kMixedTabulation16:
      return reference::mixed16_family(0);
    case HashFamily::kReadyMade:
      return reference::ready_made_family(0);
    default:
      return reference::aes_family(0);
  }
}

Words hashes_of(const reference::Family& hash, Keys keys) {
  Words hashes;
  hashes.reserve(keys.size());
  for (const std::uint64_t key : keys) hashes.push_back(hash(key, 0));
  return hashes;
}

std::function<std::vector<std::uint32_t>(Keys)> reference_sketch(
    HashFamily hash) {
  if (hash == HashFamily::kMixedTabulation) {
    return reference::FastSketch(0, kSlots);
  }
  return reference::FamilySketch(reference_hash(hash), kSlots);
}

// The side that gives `count` keys a call to what make(family) returns.
template <class Make>
Task::Side on_keys(std::size_t count, Make make) {
  return {count, [=](HashFamily hash) -> Work {
            return [compute = make(hash),
                    sets = Sets<std::uint64_t>(count)]() mutable {
              keep(compute(sets.next()));
            };
          }};
}

// Of a number below a million.
std::string with_comma(std::size_t number) {
  std::string digits = std::to_string(number);
  if (digits.size() > 3) digits.insert(digits.end() - 3, ',');
  return digits;
}

Task hash_task() {
  const auto library = [](HashFamily hash) {
    if (hash == HashFamily::kAes) return hashing(Aes64(0));
    const int bits = hash == HashFamily::kMixedTabulation16 ? 16 : 8;
    return hashing(MixedTabulation64(0, {.character_bits = bits}));
  };
  const auto scalar = [](HashFamily hash) {
    return std::bind_front(hashes_of, reference_hash(hash));
  };
  return {"hash",
          "hash of an integer",
          "key",
          {kHashBatch, library},
          on_keys(kHashBatch, scalar),
          {HashFamily::kMixedTabulation, HashFamily::kAes,
           HashFamily::kMixedTabulation16}};
}

Task fast_task(std::size_t count) {
  const auto library = [=](HashFamily hash) {
    return sketching_into(FastSketcher({kSlots, 0, hash}), count);
  };
  return {"fast_sketch/" + std::to_string(count),
          "fast sketch, " + with_comma(count) + " keys",
          "key",
          {count, library},
          on_keys(count, reference_sketch)};
}

// MinHash has tables of its own, and counts as the default family.
Task minhash_task(std::size_t count) {
  const auto library = [=](HashFamily) {
    return sketching_into(MinHasher({kSlots, 0}), count);
  };
  const auto scalar = [](HashFamily) { return reference::MinHash(0, kSlots); };
  return {"minhash/" + std::to_string(count),
          "MinHash, " + with_comma(count) + " keys",
          "key",
          {count, library},
          on_keys(count, scalar),
          {HashFamily::kMixedTabulation}};
}

template <class Sketcher, auto kRegistersOf>
Task counter_task(const std::string& name, const std::string& title) {
  constexpr std::size_t kKeys = 100000;
  const auto library = [](HashFamily hash) {
    return sketching(Sketcher({.size = kRegisters, .hash = hash}), kKeys);
  };
  const auto scalar = [](HashFamily hash) {
    return [family = reference_hash(hash)](Keys keys) {
      return kRegistersOf(hashes_of(family, keys), kRegisters);
    };
  };
  return {name, title, "key", {kKeys, library}, on_keys(kKeys, scalar)};
}

// The reference knows no groups: it counts one group's share of the rows.
Task groups_task(std::size_t groups) {
  constexpr std::size_t kRows = 1000000;
  const auto library = [=](HashFamily hash) {
    return counting_groups(
        HyperLogLogSketcher({.size = kRegisters, .hash = hash}),
        Keys(random_keys<std::uint64_t>()).first(kRows), groups);
  };
  const auto scalar = [](HashFamily hash) {
    return [family = reference_hash(hash)](Keys keys) {
      return reference::hyperloglog_count(
          reference::hyperloglog(hashes_of(family, keys), kRegisters));
    };
  };
  return {"grouped_counts/" + std::to_string(groups),
          "counts, " + with_comma(groups) + " groups",
          "row",
          {kRows, library},
          on_keys(kRows / groups, scalar)};
}

Task strings_task() {
  constexpr std::size_t kSet = 200;
  const auto library = [](HashFamily hash) -> Work {
    return [sketcher = FastSketcher({kSlots, 0, hash}), all = Strings(6, 16),
            first = std::size_t{0}]() mutable {
      first = (first + kSet) % Strings::kCount;
      keep(sketcher.sketch(Column(all.bytes, all.offsets).slice(first, kSet)));
    };
  };
  const auto scalar = [](HashFamily hash) -> Work {
    return [hash, sketch = reference_sketch(hash), all = Strings(6, 16),
            cmac = reference::AesCmac64(0), next = std::size_t{0}]() mutable {
      Words keys(kSet);
      for (std::uint64_t& key : keys) {
        const std::string_view text = all[next++ % Strings::kCount];
        key = hash == HashFamily::kAesCmac ? cmac(text) : string_key(text, 0);
      }
      keep(sketch(keys));
    };
  };
  return {"strings",
          "sets of 200 strings",
          "string",
          {kSet, library},
          {kSet, scalar}};
}

// Documents of random words of 2 to 9 letters from `first` on, in turn.
class Documents {
 public:
  static constexpr std::size_t kBytes = 4096;

  Documents(char32_t first, std::size_t letters) {
    std::mt19937 random;
    for (std::string& text : texts_) {
      while (text.size() + 32 < kBytes) {
        for (std::size_t left = 2 + random() % 8; left != 0; --left) {
          append_letter(first + random() % letters, text);
        }
        text += ' ';
      }
      text.resize(kBytes, ' ');
    }
  }

  std::string_view next() { return texts_[next_++ % texts_.size()]; }

 private:
  static void append_letter(std::size_t code, std::string& text) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto length =
        utf8proc_encode_char(static_cast<std::int32_t>(code), bytes.data());
    text.append(bytes.begin(), bytes.begin() + length);
  }

  std::array<std::string, 64> texts_;
  std::size_t next_ = 0;
};

Task text_task(const std::string& name, const std::string& script,
               char32_t first, std::size_t letters) {
  const auto library = [=](HashFamily hash) -> Work {
    return [sketcher = TextSketcher({.size = kSlots, .hash = hash}),
            texts = Documents(first, letters)]() mutable {
      keep(sketcher.sketch(texts.next()));
    };
  };
  const auto scalar = [=](HashFamily hash) -> Work {
    return [hash, sketch = reference_sketch(hash),
            texts = Documents(first, letters)]() mutable {
      keep(
          sketch(reference::shingle_keys(texts.next(), 5, false, 0, false,
                                         false, hash == HashFamily::kAesCmac)));
    };
  };
  return {"text/" + name,
          "text, " + script,
          "byte",
          {Documents::kBytes, library},
          {Documents::kBytes, scalar}};
}

}  // namespace

std::vector<Task> all_tasks() {
  return {hash_task(),
          fast_task(5),
          fast_task(20),
          fast_task(200),
          fast_task(2000),
          fast_task(100000),
          minhash_task(200),
          counter_task<HyperLogLogSketcher, reference::hyperloglog>(
              "hyperloglog", "HyperLogLog"),
          counter_task<UltraLogLogSketcher, reference::ultraloglog>(
              "ultraloglog", "UltraLogLog"),
          groups_task(100),
          groups_task(100000),
          strings_task(),
          text_task("latin", "Latin", U'a', 26),
          text_task("cyrillic", "Cyrillic", U'\u0430', 32),
          text_task("han", "Han", U'\u4E00', 3000)};
}

}  // namespace tabsketch::bench
