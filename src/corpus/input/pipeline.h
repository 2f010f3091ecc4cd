// Works through the cuts of many sources on many threads, and delivers the
// results in order.
//
// Every thread does every job. It delivers if the next result is ready and no
// other thread is delivering. Otherwise it takes a cut of the earliest source
// that can give one, or opens the next source. So a plain file is read by all
// the threads at once, and compressed files by a thread each.

#ifndef TABSKETCH_SRC_CORPUS_INPUT_PIPELINE_H_
#define TABSKETCH_SRC_CORPUS_INPUT_PIPELINE_H_

#include <cstddef>
#include <functional>
#include <memory>

#include "src/corpus/input/source.h"
#include "src/corpus/run.h"

namespace tabsketch::corpus {

// What is left to do for a chunk, in input order.
struct Delivery {
  std::function<void()> deliver;
  std::size_t bytes = 0;  // The memory that `deliver` holds meanwhile.
};

struct Pipeline {
  std::size_t sources = 0;
  // Threads read ahead of a slow cut while the waiting deliveries hold less.
  std::size_t read_ahead = 0;

  std::function<std::shared_ptr<SourceReader>(std::size_t source)> open;
  // `worker` is below run.threads(), and is not shared by calls that overlap.
  std::function<Delivery(std::size_t source, SourceReader& reader, Cut& cut,
                         std::size_t worker)>
      work;

  // Throws what a delivery or run.poll() throws, or in its turn what `work`
  // threw.
  void execute(Run& run) const;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_INPUT_PIPELINE_H_
