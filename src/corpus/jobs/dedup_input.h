// Brings documents into a DedupEngine, and finds them again.

#ifndef TABSKETCH_SRC_CORPUS_JOBS_DEDUP_INPUT_H_
#define TABSKETCH_SRC_CORPUS_JOBS_DEDUP_INPUT_H_

#include <cstdint>
#include <deque>
#include <list>
#include <mutex>
#include <string_view>
#include <vector>

#include "src/corpus/input/corpus.h"
#include "src/corpus/input/revisitor.h"
#include "src/corpus/jobs/key_maker.h"
#include "tabsketch/dedup_engine.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

class DedupInput {
 public:
  DedupInput(const AlignedParameters& parameters, const DedupOptions& options,
             const DedupSelection& selection, const KeyMaker& maker);

  // Adds a corpus, which must outlive this, and gives the number of its empty
  // documents.
  std::uint64_t add(Corpus& corpus);

  DedupEngine& engine() { return engine_; }
  DocumentName name_of(std::uint64_t id) const;

 private:
  struct Part {
    const Corpus* corpus;
    std::uint64_t first;
    std::list<Revisitor> idle;
  };

  std::size_t part_of(std::uint64_t id) const;
  void fetch(std::uint64_t id, std::string_view label,
             std::vector<std::uint64_t>& keys);

  const KeyMaker& maker_;
  DedupKeep keep_;
  DedupEngine engine_;
  std::deque<Part> parts_;
  std::mutex mutex_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_JOBS_DEDUP_INPUT_H_
