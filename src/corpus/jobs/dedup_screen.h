// The forms of `dedup --against` that judge each document as it is read.

#ifndef TABSKETCH_SRC_CORPUS_JOBS_DEDUP_SCREEN_H_
#define TABSKETCH_SRC_CORPUS_JOBS_DEDUP_SCREEN_H_

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "src/corpus/input/corpus.h"
#include "src/corpus/jobs/key_maker.h"
#include "tabsketch/dedup_engine.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

// Safe to share among threads.
class Screen {
 public:
  virtual ~Screen() = default;

  // A DedupEngine::Screen, with ids below size().
  virtual DedupEngine::Screened find(
      std::span<const std::uint64_t> keys) const = 0;
  virtual DocumentName name_of(std::uint64_t id) const = 0;
  virtual std::uint64_t size() const = 0;
  virtual std::uint64_t memory_usage() const = 0;
};

// In both, a key leads to DedupEngine::screen_limit(crowd_limit) candidates.

// Reads the corpora, and numbers their documents through. Throws
// InvalidArgument if they need more than `memory` bytes.
std::unique_ptr<Screen> containment_screen(std::span<Corpus* const> corpora,
                                           const KeyMaker& maker, double share,
                                           std::uint64_t memory,
                                           std::size_t crowd_limit);

// Sets the options so that documents are sketched as the indexes' own were, and
// warns that estimates decide.
std::unique_ptr<Screen> index_screen(
    std::span<const std::string> paths, double threshold, Settings& options,
    Run& run, std::size_t crowd_limit = DedupRule::kDefaultCrowdLimit);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_JOBS_DEDUP_SCREEN_H_
