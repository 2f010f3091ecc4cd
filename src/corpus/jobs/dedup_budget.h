// How a DedupJob's memory is shared out.

#ifndef TABSKETCH_SRC_CORPUS_JOBS_DEDUP_BUDGET_H_
#define TABSKETCH_SRC_CORPUS_JOBS_DEDUP_BUDGET_H_

#include <cstdint>
#include <span>

#include "src/corpus/input/corpus.h"
#include "src/corpus/output/compressor.h"
#include "tabsketch/corpus/dedup_job.h"

namespace tabsketch::corpus {

struct Budget {
  // Limits the corpora, and leaves the run as many threads as fit. Throws
  // InvalidArgument, with the least size that works, if the job's memory is
  // below that.
  Budget(const DedupJob& job, Corpus& corpus, std::span<Corpus* const> against);

  std::uint64_t search;  // For the engine and the screen.
  CompressorLimits writing;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_JOBS_DEDUP_BUDGET_H_
