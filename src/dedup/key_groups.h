// Brings the records that have the same key together, in parts that are small
// enough for a thread's tables, and keeps their order.
//
// A key's hash, as a fraction, is written in mixed radix. Each digit is the
// partition of one Shuffle. Most runs need one digit. Under a tight cap each
// partition is shuffled again by the next, so n records take O(n log n) reads.

#ifndef TABSKETCH_SRC_DEDUP_KEY_GROUPS_H_
#define TABSKETCH_SRC_DEDUP_KEY_GROUPS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include "src/dedup/work.h"
#include "src/lsh/key_set.h"
#include "src/spill/shuffle.h"

namespace tabsketch::internal {

template <class Record>
class KeyGroups {
 public:
  using Visit = std::function<void(std::size_t worker, const Shuffle<Record>&,
                                   std::size_t partition)>;

  // For at least `parts` parts. `scale` is the product of the earlier radixes.
  KeyGroups(std::uint64_t parts, const DedupWork& work, std::uint64_t scale = 1)
      : work_(work),
        parts_(parts),
        scale_(scale),
        shuffle_(std::min<std::uint64_t>(
                     parts, work.shuffle_space().most_partitions()),
                 work.shuffle_space()) {}

  std::size_t run_records() const { return shuffle_.run_records(); }

  // Has produce(begin, end, push) give the records of ranges that cover
  // [0, count), on all threads. Call it once.
  template <class Produce>
  void fill(const Stretch& stretch, std::uint64_t count, std::uint64_t grain,
            const Produce& produce) {
    using Writer = typename Shuffle<Record>::Writer;
    struct alignas(64) Producer {
      Writer writer;
    };
    std::vector<Producer> producers(work_.threads(), {Writer(shuffle_)});
    work_.run(stretch, count, grain,
              [&](std::size_t worker, std::uint64_t begin, std::uint64_t end) {
                Writer& writer = producers[worker].writer;
                const std::uint64_t scale = scale_;
                const std::uint64_t radix = shuffle_.partitions();
                writer.set_rank(begin);
                produce(begin, end, [&](const Record& record) {
                  const std::uint64_t rest = spread_key(record.key) * scale;
                  writer.push((rest >> 32) * radix >> 32, record);
                });
                writer.flush();
              });
  }

  // Visits each part, on all threads.
  // NOLINTNEXTLINE(misc-no-recursion): once for each digit.
  void for_each(const Stretch& stretch, const Visit& visit) const {
    const std::size_t radix = shuffle_.partitions();
    if (radix == parts_) {
      work_.run(stretch, radix, 1,
                [&](std::size_t worker, std::uint64_t partition,
                    std::uint64_t) { visit(worker, shuffle_, partition); });
      return;
    }
    const auto share = [&](std::size_t done) {
      return stretch.at(static_cast<double>(done) / static_cast<double>(radix));
    };
    for (std::size_t partition = 0; partition < radix; ++partition) {
      KeyGroups finer((parts_ - 1) / radix + 1, work_, scale_ * radix);
      // So many runs hold a little less than one run of this partition.
      const std::size_t grain = radix - radix / 8;
      finer.fill({stretch.pass, share(partition), share(partition)},
                 shuffle_.runs(), grain,
                 [&](std::uint64_t begin, std::uint64_t end, const auto& push) {
                   shuffle_.read(partition, push, begin, end);
                 });
      finer.for_each({stretch.pass, share(partition), share(partition + 1)},
                     visit);
    }
  }

 private:
  const DedupWork& work_;
  std::uint64_t parts_;
  std::uint64_t scale_;
  Shuffle<Record> shuffle_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_DEDUP_KEY_GROUPS_H_
