// The references of `dedup --against`: indexes, and corpora that are each read
// in a way of their own.

#ifndef TABSKETCH_SRC_CORPUS_JOBS_DEDUP_AGAINST_H_
#define TABSKETCH_SRC_CORPUS_JOBS_DEDUP_AGAINST_H_

#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <vector>

#include "src/corpus/input/corpus.h"
#include "src/corpus/jobs/dedup_input.h"
#include "src/corpus/jobs/dedup_screen.h"
#include "tabsketch/corpus/dedup_job.h"

namespace tabsketch::corpus {

class Against {
 public:
  // Opens the indexes, which fill in the settings, and lists the other files.
  // The job and the run must outlive it.
  Against(const DedupJob& job, Settings& settings, Run& run);

  std::span<Corpus* const> corpora() const { return corpora_; }

  // With `containment`, reads the corpora into a screen of at most `memory`.
  void make_screen(const KeyMaker& maker, std::uint64_t memory);
  // Gives the engine the screen, and any corpora that are not in it.
  void add_to(DedupInput& input);
  // Once the corpora are read.
  void warn_if_small() const;

  const Screen* screen() const { return screen_.get(); }
  bool has_index() const { return has_index_; }
  // The documents of the indexes, and those of all references.
  std::uint64_t indexed() const { return has_index_ ? screen_->size() : 0; }
  std::uint64_t size() const;

 private:
  void open_indexes(const std::vector<std::string>& paths, Settings& settings);
  ReadOptions reading_of(const Reference& reference,
                         const ReadOptions& usual) const;

  const DedupJob& job_;
  Run& run_;
  std::deque<Corpus> owned_;
  std::vector<Corpus*> corpora_;
  std::unique_ptr<Screen> screen_;
  bool has_index_ = false;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_JOBS_DEDUP_AGAINST_H_
