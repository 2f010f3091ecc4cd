// Makes each allocation of a call fail in turn. The call must throw
// std::bad_alloc and change nothing, or else succeed.

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <new>
#include <numeric>

#include "tabsketch/tabsketch.h"

namespace {

std::atomic<long> allocations_left = -1;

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

}  // namespace

void* operator new(std::size_t size) {
  if (allocations_left >= 0 && allocations_left-- == 0) throw std::bad_alloc();
  if (void* memory = std::malloc(size + (size == 0 ? 1 : 0))) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}

int main() {
  check_parallel_for();
  check_index();
}
