// Work under a memory cap: its order, its growth, and stopping it.

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <map>
#include <random>
#include <stdexcept>
#include <string>
#include <thread>

#include "src/dedup/key_groups.h"
#include "src/spill/record_sort.h"

namespace tabsketch::growth_test {
namespace {

struct Keyed {
  std::uint64_t value;
  std::uint64_t place;

  std::uint64_t key() const { return value; }
  friend bool operator==(const Keyed&, const Keyed&) = default;
};

// Sorts, and returns the number of reads from runs.
double check_sort(std::vector<Keyed> records, bool may_cut) {
  constexpr std::size_t kLimit = 500;
  internal::SpoolPool pool{1 << 30, ""};
  double reads = 0;
  internal::RecordSort<Keyed> sort(0, UINT64_MAX,
                                   {{&pool, 0}, 8192, [&] { ++reads; }});
  internal::RecordSort<Keyed>::Writer writer(sort);
  for (const Keyed& record : records) writer.push(record);
  writer.flush();
  std::vector<Keyed> sorted;
  sort.read(kLimit, may_cut, [&](std::span<Keyed> window) {
    if (window.size() > kLimit) {
      EXPECT_FALSE(may_cut);
      EXPECT_EQ(window.front().value, window.back().value);
    }
    if (!may_cut && !sorted.empty()) {
      EXPECT_LT(sorted.back().value, window.front().value);
    }
    sorted.insert(sorted.end(), window.begin(), window.end());
  });
  std::ranges::stable_sort(records, {}, &Keyed::value);
  EXPECT_TRUE(sorted == records);
  return reads;
}

TEST(RecordSort, IsStableAndTakesNLogNReadsOnAnyKeys) {
  std::mt19937_64 random(1);
  const std::vector<std::function<std::uint64_t()>> shapes = {
      [&] { return random(); }, [&] { return random() % 5000; },
      [&] { return random() % 3; }, [&] { return random() >> random() % 64; }};
  for (const auto& shape : shapes) {
    std::vector<Keyed> records;
    while (records.size() < 80000) records.push_back({shape(), records.size()});
    const double few =
        check_sort({records.begin(), records.begin() + 20000}, false);
    EXPECT_LT(check_sort(records, true), 8 * few);  // Quadratic would be 16.
  }
}

TEST(KeyGroups, AKeysRecordsComeInOnePartAndInOrder) {
  struct Record {
    std::uint64_t key;
    std::uint64_t id;
  };
  constexpr std::uint64_t kKeys = 30000;
  const internal::DedupWork work(
      {.threads = 2, .memory = DedupEngine::kMinMemory});
  ASSERT_LT(work.shuffle_space().most_partitions(), 30);
  internal::KeyGroups<Record> groups(1000, work);  // So three digits.
  groups.fill({DedupPass::kGroup}, 3 * kKeys, 1000,
              [&](std::uint64_t id, std::uint64_t end, const auto& push) {
                for (; id < end; ++id) push({id % kKeys, id});
              });
  std::atomic<std::uint64_t> keys = 0;
  groups.for_each({DedupPass::kGroup}, [&](std::size_t, const auto& shuffle,
                                           std::size_t part) {
    std::map<std::uint64_t, std::vector<std::uint64_t>> ids;
    shuffle.read(part, [&](const Record& record) {
      ids[record.key].push_back(record.id);
    });
    EXPECT_LT(ids.size(), 2 * kKeys / 1000);
    for (const auto& [key, all] : ids) {
      EXPECT_EQ(all, (std::vector{key, key + kKeys, key + 2 * kKeys}));
    }
    keys += ids.size();
  });
  EXPECT_EQ(keys, kKeys);
}

// The process's calls of read() and its like, where the system counts them.
double system_reads() {
  std::ifstream counts("/proc/self/io");
  double count = 0;
  for (std::string name; counts >> name >> count;) {
    if (name == "syscr:") return count;
  }
  return 0;
}

TEST(DedupGrowth, ReadsUnderACapAreNLogN) {
  if (system_reads() == 0) GTEST_SKIP() << "the system does not count reads";
  for (const DedupKeep keep : {DedupKeep::kFirst, DedupKeep::kHighest}) {
    std::vector<double> reads;
    for (const std::uint64_t count : {50000, 200000}) {
      DedupEngine engine(
          {.size = 16},
          {.lsh = {.bands = 8, .rows = 2}, .memory = DedupEngine::kMinMemory},
          {}, {.keep = keep});
      DedupBatch batch = engine.batch();
      for (std::uint64_t id = 0; id < count; ++id) {
        batch.add(std::vector{id}, {}, false, id * id % 1000);
        if (id % 1000 == 999) engine.add(batch);
      }
      const double before = system_reads();
      EXPECT_EQ(engine.finish([](auto) {}).found, 0);
      reads.push_back(system_reads() - before);
    }
    EXPECT_GT(reads[0], 100);
    EXPECT_LT(reads[1], 8 * reads[0]);  // Quadratic would be 16.
  }
}

// The helper's task would never end, and the caller has none left.
TEST(DedupWork, AReportStopsATaskOnAnotherThread) {
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<bool> has_begun = false;
  int reports = 0;
  const internal::DedupWork work(
      {.threads = 2, .progress = [&](DedupPass, double) {
         if (++reports == 3) throw std::range_error("stop");
       }});
  const auto task = [&](std::size_t, std::uint64_t, std::uint64_t) {
    const bool is_helper = std::this_thread::get_id() != caller;
    if (is_helper) has_begun = true;
    for (; is_helper || !has_begun; std::this_thread::yield()) {
      if (is_helper) work.poll();
    }
  };
  EXPECT_THROW(work.run({DedupPass::kGroup}, 2, 1, task), std::range_error);
}

}  // namespace
}  // namespace tabsketch::growth_test
