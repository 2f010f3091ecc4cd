#include "src/hash/threshold_filter.h"

#include <algorithm>

#include "dispatch/dispatch.h"
#include "src/hash/narrow_mixed.h"
#include "src/hash/tabulation_tables.h"

namespace tabsketch::internal {

struct MixedFilter::Tables {
  using Kernel = MixedKernel<std::uint64_t, 8, 4>;

  explicit Tables(std::uint64_t seed) {
    fill_tables<Kernel>(seed, whole);
    narrow(top, 0, [](std::uint64_t hash) { return hash >> 32; });
    narrow(ends, 16, [](std::uint64_t hash) {
      return hash >> 48 << 16 | (hash & 0xFFFF);
    });
  }

  // pick(hash) gives the 32 bits to keep.
  template <class Pick>
  void narrow(NarrowMixed& tables, int shift, Pick pick) const {
    for (std::size_t i = 0; i < tables.first.size(); ++i) {
      tables.first[i] = pick(whole.first[i].hash) << 32 |
                        static_cast<std::uint32_t>(whole.first[i].derived);
    }
    for (std::size_t i = 0; i < tables.second.size(); ++i) {
      tables.second[i] = pick(whole.second[i]) << 32;
    }
    arrange(tables, shift);
  }

  template <class Key>
  std::size_t filter(std::span<const Key> keys, std::uint64_t limit,
                     std::uint64_t* out) const {
    // A key that passes the screen is hashed twice, and costs a missed branch.
    constexpr std::uint64_t kWorthScreening = std::uint64_t{1} << 60;
    const Screen screen = {&top, static_cast<std::uint32_t>(limit >> 32)};
    std::size_t kept = 0;
    for (std::size_t start = 0; start < keys.size(); start += kFilterBlock) {
      const Key* block = keys.data() + start;
      std::size_t count = std::min(kFilterBlock, keys.size() - start);
      Key passed[kFilterBlock];
      if (limit < kWorthScreening) {
        count = dispatch<ScreenKernel<Key>>(screen, block, count, passed);
        block = passed;
      }
      std::uint64_t hashes[kFilterBlock];
      std::copy_n(block, count, hashes);
      dispatch<Kernel>(whole, hashes, count, hashes);
      kept += keep_at_most({hashes, count}, limit, out + kept);
    }
    return kept;
  }

  Kernel::Tables whole;
  NarrowMixed top;
  NarrowMixed ends;
};

MixedFilter::MixedFilter(std::uint64_t seed)
    : tables_(std::make_shared<Tables>(seed)) {}

std::size_t MixedFilter::operator()(std::span<const std::uint64_t> keys,
                                    std::uint64_t limit,
                                    std::uint64_t* out) const {
  return tables_->filter(keys, limit, out);
}

std::size_t MixedFilter::operator()(std::span<const std::uint32_t> keys,
                                    std::uint64_t limit,
                                    std::uint64_t* out) const {
  return tables_->filter(keys, limit, out);
}

const NarrowMixed& MixedFilter::top_half() const { return tables_->top; }

RankScreen MixedFilter::rank_screen(Registers registers,
                                    std::uint64_t limit) const {
  return {&tables_->whole, &tables_->ends, registers, limit};
}

template <class Key>
std::size_t MixedFilter::for_registers(std::span<const Key> keys,
                                       std::uint64_t limit, Registers registers,
                                       std::uint64_t* out) const {
  // The plain screen has the byte permutes, but hashes what passes twice.
  constexpr std::uint64_t kTightLimit = std::uint64_t{1} << 55;
  if (limit < kTightLimit ||
      registers.values.size() > RankScreen::kMaxRegisters) {
    return tables_->filter(keys, limit, out);
  }
  return dispatch<RankScreenKernel<Key>>(rank_screen(registers, limit),
                                         keys.data(), keys.size(), out);
}

template std::size_t MixedFilter::for_registers(std::span<const std::uint32_t>,
                                                std::uint64_t, Registers,
                                                std::uint64_t*) const;
template std::size_t MixedFilter::for_registers(std::span<const std::uint64_t>,
                                                std::uint64_t, Registers,
                                                std::uint64_t*) const;

std::size_t keep_at_most(std::span<const std::uint64_t> hashes,
                         std::uint64_t limit, std::uint64_t* out) {
  return dispatch<KeepAtMostKernel>(limit, hashes.data(), hashes.size(), out);
}

}  // namespace tabsketch::internal
