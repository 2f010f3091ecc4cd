// The search and the writing get separate shares, though one follows the other:
// an allocator need not hand on what the first has freed.

#include "src/corpus/jobs/dedup_budget.h"

#include <algorithm>
#include <set>
#include <string>
#include <vector>

namespace tabsketch::corpus {
namespace {

// By the names, since no file has been opened.
std::set<Compression> compressions_to_write(const DedupJob& job,
                                            const Corpus& corpus) {
  if (job.output.empty()) return {};
  if (!writes_folder(job)) return {compression_named(job.output)};
  std::set<Compression> found;
  for (std::size_t i = 0; i < corpus.sources(); ++i) {
    found.insert(compression_named(corpus.source(i).path));
  }
  return found;
}

}  // namespace

Budget::Budget(const DedupJob& job, Corpus& corpus,
               std::span<Corpus* const> against) {
  constexpr std::uint64_t kMebibyte = std::uint64_t{1} << 20;
  constexpr std::uint64_t kFloor = 24 * kMebibyte;
  constexpr std::uint64_t kProgram = 8 * kMebibyte;
  constexpr std::uint64_t kChunks = 2 * kMebibyte;  // Of one thread.
  constexpr std::uint64_t kReadAheadPart = 16;

  const std::uint64_t cap = job.memory.value_or(0);
  std::vector<Corpus*> corpora(against.begin(), against.end());
  corpora.push_back(&corpus);
  std::uint64_t lists = 0;
  std::uint64_t per_thread = kChunks;
  for (const Corpus* each : corpora) {
    lists += each->memory_usage();
    if (cap == 0) continue;  // It would open each file for nothing.
    per_thread = std::max(per_thread, kChunks + each->decompressor_memory());
  }
  const std::set<Compression> written = compressions_to_write(job, corpus);
  const std::uint64_t least_writer = compressor_memory(written, 0);

  const std::uint64_t needed =
      kProgram + lists + per_thread + least_writer + DedupEngine::kMinMemory;
  const std::uint64_t least =
      std::max(kFloor, needed + needed / (kReadAheadPart - 1) + 1);
  if (cap != 0 && cap < least) {
    throw InvalidArgument(
        "--memory is too small: the least that works for these files is " +
        std::to_string((least + kMebibyte - 1) / kMebibyte) + "M");
  }
  const std::uint64_t all =
      cap != 0 ? cap : std::max(DedupEngine::default_memory(), least);
  const std::uint64_t read_ahead =
      std::min(all / kReadAheadPart, 64 * kMebibyte);
  for (Corpus* each : corpora) {
    each->limit_memory(read_ahead, cap != 0 ? cap : UINT64_MAX);
  }

  const std::uint64_t spare = all - read_ahead - needed;
  Run& run = corpus.run();
  run.limit_threads(
      std::min(all / (12 * kMebibyte), 1 + spare / 4 * 3 / per_thread));
  // The offer sets the compressors' windows, so threads must not change it.
  writing = {.threads = run.threads(),
             .memory = least_writer + spare / 4,
             .poll = [&run] { run.poll(); }};
  const std::uint64_t writers =
      std::min(writing.memory,
               run.threads() * compressor_memory(written, writing.memory));
  search = DedupEngine::kMinMemory + spare - (writers - least_writer) -
           (run.threads() - 1) * per_thread;
}

}  // namespace tabsketch::corpus
