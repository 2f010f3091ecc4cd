// Makes each allocation of a call fail in turn. The call must throw
// std::bad_alloc and leave a sound object, or else succeed. Also counts what
// some calls allocate.

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <new>
#include <numeric>

#include "tabsketch/tabsketch.h"

namespace {

std::atomic<long> allocations_left = -1;
std::atomic<std::size_t> bytes_asked = 0;

void expect(bool condition, const char* claim) {
  if (condition) return;
  std::fprintf(stderr, "false: %s\n", claim);
  std::_Exit(1);
}

// Whether the allocation with this number was reached, and whether that threw.
struct Outcome {
  bool reached;
  bool threw;
};

template <class Call>
Outcome with_failure_at(long allocation, const Call& call) {
  allocations_left = allocation;
  bool threw = false;
  try {
    call();
  } catch (const std::bad_alloc&) {
    threw = true;
  }
  return {allocations_left.exchange(-1) < 0, threw};
}

void check_parallel_for() {
  long allocation = 0;
  for (;; ++allocation) {
    std::atomic<std::size_t> done = 0;
    const std::function<void(std::size_t, std::size_t)> work =
        [&](std::size_t begin, std::size_t end) { done += end - begin; };
    const Outcome outcome = with_failure_at(
        allocation, [&] { tabsketch::parallel_for(100, 1, 4, work); });
    expect(!outcome.threw && done == 100, "the threads that start do the work");
    if (!outcome.reached) break;
  }
  expect(allocation >= 3, "starting a thread allocates");
}

void check_index() {
  using namespace tabsketch;  // NOLINT(google-build-using-namespace)
  std::vector<std::uint64_t> ids(300);
  std::iota(ids.begin(), ids.end(), 0);
  // Each set is there several times, so that rows share their band keys.
  const TextSketcher sketcher({.size = 32});
  AlignedBatch rows(sketcher.parameters());
  for (const std::uint64_t id : ids) {
    rows.append(sketcher.sketch(id % 50 == 0 ? "" : std::to_string(id % 97)));
  }
  const auto index_of = [&](std::size_t begin, std::size_t end) {
    LshIndex index(AlignedParameters{.size = 32});
    index.insert(std::span(ids).subspan(begin, end - begin),
                 rows.slice(begin, end));
    return index;
  };
  const LshIndex before = index_of(0, 20);
  const LshIndex rest = index_of(20, 300);
  const LshIndex after = index_of(0, 300);
  const AlignedBatch more = rows.slice(20, 300);
  const auto all_pairs = after.pairs();
  for (const bool by_merging : {false, true}) {
    long failures = 0;
    for (;; ++failures) {
      LshIndex index = before;
      const auto add = [&] {
        by_merging ? index.merge(rest)
                   : index.insert(std::span(ids).subspan(20), more);
      };
      if (!with_failure_at(failures, add).threw) break;
      expect(index == before && index.pairs() == before.pairs() &&
                 !index.contains(20) && index.query(rows[30]).empty(),
             "a failed insertion leaves no rows");
      add();
      expect(index == after && index.pairs() == all_pairs,
             "the index works afterwards");
    }
    expect(failures > 20, "inserting allocates");
  }
}

// Groups of 1 to 40 keys, and some that become rows.
template <class Sketch>
void check_grouped(const tabsketch::RowSketcher<Sketch>& sketcher) {
  std::vector<std::uint64_t> groups;
  for (std::uint64_t group = 0; group < 600; ++group) {
    groups.insert(groups.end(), group % 100 == 0 ? 600 : 1 + group % 40, group);
  }
  std::vector<std::uint64_t> keys(groups.size());
  std::iota(keys.begin(), keys.end(), 0);
  auto before = sketcher.grouped();
  before.add(std::span(keys).first(50), std::span(keys).last(50));
  auto rest = sketcher.grouped();
  rest.add(groups, keys);
  auto after = before;
  after.merge(rest);
  for (const bool by_merging : {false, true}) {
    long failures = 0;
    for (;; ++failures) {
      auto grouped = before;
      const auto add = [&] {
        by_merging ? grouped.merge(rest) : grouped.add(groups, keys);
      };
      if (!with_failure_at(failures, add).threw) break;
      for (std::size_t i = 0; i < before.size(); ++i) {
        expect(merge(grouped[i], before[i]) == grouped[i], "old keys stay");
      }
      add();
      expect(grouped == after, "the call can be repeated");
    }
    expect(failures > 10, "groups allocate as they grow");
  }
}

template <class Call>
bool allocates(const Call& call) {
  return with_failure_at(0, call).reached;
}

template <class Sketcher>
void check_in_place() {
  std::vector<std::uint64_t> keys(10000);
  std::iota(keys.begin(), keys.end(), 0);
  auto sketch = Sketcher({256}).sketch(std::span(keys).first(100));
  const auto other = Sketcher({256}).sketch(keys);
  const auto smaller = Sketcher({64}).sketch(keys);
  expect(!allocates([&] { merge_into(sketch, other); }) && sketch == other,
         "merging in place allocates nothing");
  if constexpr (requires { distinct_count(sketch); }) {
    expect(!allocates([&] {
      distinct_count(sketch);
      merge_into(sketch, smaller);
      merge_into(sketch, other);
    }) && sketch == smaller,
           "nor do estimating and shrinking");
  }
  if constexpr (sizeof(typename Sketcher::Entry) == 1) {
    auto grouped = Sketcher({256}).grouped();
    grouped.add(std::vector<int>(keys.size(), 2), keys);
    grouped.add(std::vector{0, 0}, std::vector{1, 2});
    const auto copy = grouped;
    double counts[3];
    expect(!allocates([&] {
      grouped.merge(copy);
      grouped.distinct_counts(counts);
    }) && counts[2] == distinct_count(other).value,
           "nor do groups that need not grow");
  }
}

// All that is ever asked for, which is more than is held at any time.
template <class Sketcher>
void check_small_groups() {
  constexpr std::size_t kGroups = 1000000;
  std::vector<std::uint32_t> groups(kGroups);
  std::iota(groups.begin(), groups.end(), 0);
  std::vector<std::uint64_t> keys(kGroups);
  auto grouped = Sketcher().grouped();
  const auto add_three = [&] {
    for (std::size_t round = 0; round < 3; ++round) {
      std::iota(keys.begin(), keys.end(), round * kGroups);
      grouped.add(groups, keys);
    }
  };
  bytes_asked = 0;
  add_three();
  expect(bytes_asked < 75000000, "a million groups of three fit in 75 MB");
  expect(!allocates(add_three), "repeats allocate nothing");
  groups.back() = tabsketch::kMaxGroups;
  groups.front() = tabsketch::kMaxGroups - 1;
  bytes_asked = 0;
  try {
    grouped.add(groups, keys);
  } catch (const tabsketch::InvalidArgument&) {
    expect(bytes_asked < 10000, "a refused call asks for no more groups");
  }
  expect(grouped.size() == kGroups, "a number past the limit is refused");
}

void count_allocation(std::size_t size) {
  if (allocations_left >= 0 && allocations_left-- == 0) throw std::bad_alloc();
  bytes_asked += size;
}

}  // namespace

void* operator new(std::size_t size) {
  count_allocation(size);
  if (void* memory = std::malloc(size + (size == 0 ? 1 : 0))) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

// Not every system has aligned_alloc(), so malloc()'s pointer precedes a block.
void* operator new(std::size_t size, std::align_val_t alignment) {
  count_allocation(size);
  std::size_t room = size + static_cast<std::size_t>(alignment);
  auto* const memory = static_cast<void**>(std::malloc(sizeof(void*) + room));
  if (memory == nullptr) throw std::bad_alloc();
  void* block = memory + 1;
  std::align(static_cast<std::size_t>(alignment), size, block, room);
  static_cast<void**>(block)[-1] = memory;
  return block;
}

void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  if (block != nullptr) std::free(static_cast<void**>(block)[-1]);
}
void operator delete(void* block, std::size_t /*size*/,
                     std::align_val_t alignment) noexcept {
  operator delete(block, alignment);
}

int main() {
  using namespace tabsketch;  // NOLINT(google-build-using-namespace)
  check_parallel_for();
  check_index();
  check_grouped(HyperLogLogSketcher({512}));
  check_grouped(FastSketcher({32}));
  check_in_place<HyperLogLogSketcher>();
  check_in_place<UltraLogLogSketcher>();
  check_in_place<PcsaSketcher>();
  check_in_place<OphSketcher>();
  check_in_place<FastSketcher>();
  check_small_groups<HyperLogLogSketcher>();
  check_small_groups<FastSketcher>();
}
