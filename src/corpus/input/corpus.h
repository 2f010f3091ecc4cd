// The input of a job: files and folders in any form, read as records on
// many threads.

#ifndef TABSKETCH_SRC_CORPUS_INPUT_CORPUS_H_
#define TABSKETCH_SRC_CORPUS_INPUT_CORPUS_H_

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "src/corpus/input/chunk.h"
#include "src/corpus/input/pipeline.h"
#include "src/corpus/input/source.h"
#include "src/corpus/options.h"

namespace tabsketch::corpus {

struct CorpusOptions {
  std::string output{};  // Of the job, if it has one.
  // Whether read_again() will follow. Pipes are then copied to a nameless
  // temporary file.
  bool will_write = false;
  // Whether all that is kept goes into one file. The files must then share a
  // form.
  bool one_form = will_write;
  std::string_view step{};  // What Progress calls the reading.
  // How many bytes of deliveries may wait while later files are read ahead.
  // Each thread also holds a chunk and its delivery.
  std::size_t read_ahead = std::size_t{64} << 20;
  // Whether it is an error if the options name a field and no file has any.
  bool needs_fields = true;
  // For compare, count and sketch, which pool the keys of all records.
  bool pools_keys = false;
  // Whether the job also takes stored sketches or indexes, and has taken those
  // that it could tell. What may be a damaged one is then never skipped.
  bool takes_stored = pools_keys;
  // For --against, which has the options of the corpus. Those that do not fit a
  // file are left aside, and a record without an id is named by its place.
  bool is_reference = false;
  // For --keep max:FIELD, what gives Record::score.
  std::optional<std::string> score_field{};
  // For --annotate, a key or column that no record may have.
  std::optional<std::string> new_field{};
};

// Consecutive documents of one source, on a second reading.
struct Reread {
  const Source& source;
  std::uint64_t first = 0;        // The number of the first.
  std::span<const Span> records;  // None if the source is one document.
  std::string_view tail;          // As in Cut.
  bool is_first = false;          // Of its source.
  bool is_last = false;
};

// Holds nothing for a good record.
class Corpus {
 public:
  // Lists the files, and opens none. The run must outlive it.
  Corpus(const ReadOptions& options, const std::vector<std::string>& paths,
         Run& run, const CorpusOptions& needs = {});

  // Hands over a pipe among the paths that has been opened to look into it.
  void adopt(const std::string& path, std::unique_ptr<ByteReader> opened);

  // Throws InvalidArgument if the output is one of the files, under whatever
  // name, and is not one that will be skipped.
  void refuse_to_overwrite() const;

  // About the most that the list of files takes at any time, in bytes.
  std::uint64_t memory_usage() const;
  // The most that a thread needs to decompress one of the files, and which that
  // is. Reads the start of each that may be compressed.
  std::uint64_t decompressor_memory(std::string* widest = nullptr) const;
  // In place of CorpusOptions::read_ahead. A decompressor that comes to fill
  // more than `most_window`, as one of a pipe may, is an error.
  void limit_memory(std::size_t read_ahead, std::uint64_t most_window);

  const RecordOptions& options() const { return options_; }
  Run& run() const { return run_; }
  std::size_t sources() const { return sources_.size(); }
  const Source& source(std::size_t number) const { return sources_[number]; }

  // Reads, decompresses and calls `work` on all threads, in any order. What it
  // returns is delivered in input order, one at a time, on any of the threads.
  // A bad record throws in its turn, or with --skip-bad is counted. Reports the
  // progress, and in the end checks that no file has changed, and says which
  // forms it read and what it skipped. Call it once.
  void read(const std::function<Delivery(Chunk&)>& work);

  // Throws FileError if a file that was read is no longer as it was listed.
  void check_unchanged() const;

  // After read(), with will_write: reads again without parsing, and visits each
  // source at least once. Throws FileError if one has changed.
  using Visit = std::function<void(const Reread&)>;
  // All in order, on all threads but one call at a time. Reports the progress.
  void read_again(const Visit& visit);
  // One, on this thread. Several threads may each read their own.
  void read_again(std::size_t source, const Visit& visit) const;

  // With one_form: the source whose form the output takes. Null if none has
  // documents or a layout.
  const Source* model() const;

  std::uint64_t documents() const { return documents_; }
  bool has_records() const { return has_records_; }
  FormsRead forms() const { return forms_; }
  ReadSummary summary(std::uint64_t empty) const {
    return {documents_, empty, bad_};
  }

 private:
  struct Opening {
    Recognition recognition;
    std::string description;
  };

  void note_opening(Source& source, const Opening& opening);
  void note_findings(std::size_t number, const Chunk::Findings& findings);
  void note_binary(const Source& source, const BinaryFormat& format);
  void note_end(const Source& source);
  void check_fit(const Source& source);
  void reject_file(const Source& source, const BadInput& error);
  void reject(const BadInput& error, bool is_among_good = false);
  void revisit(std::size_t number, Cut& cut, std::uint64_t& next,
               const Visit& visit) const;
  void advance(const Source& source, bool is_first, std::uint64_t offset,
               std::uint64_t documents, std::string_view step);
  void report() const;
  void check_outcome() const;

  RecordOptions options_;
  CorpusOptions needs_;
  Run& run_;
  std::deque<Source> sources_;
  LayoutPool layouts_;
  std::uint64_t most_window_ = UINT64_MAX;
  // With will_write, the source and the offset of each bad record, in order.
  std::vector<std::pair<std::size_t, std::uint64_t>> skipped_;
  const Source* model_ = nullptr;  // The file whose form the output takes.
  bool has_records_ = false;
  FormsRead forms_;
  bool may_be_records_ = false;  // Of the text that is being delivered.

  std::uint64_t documents_ = 0;
  std::uint64_t bad_ = 0;
  std::uint64_t bad_before_ = 0;  // The source that is being delivered.
  std::uint64_t hidden_ = 0;
  std::uint64_t repeats_ = 0;
  std::map<std::string, std::uint64_t> files_by_form_;
  std::map<std::string_view, std::uint64_t> skipped_by_format_;

  std::uint64_t total_bytes_ = 0;
  std::uint64_t bytes_begun_ = 0;  // Of the files that delivery has come to.
};

// The error for options that name a field, where the input has none.
InvalidArgument no_fields_in_input();

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_INPUT_CORPUS_H_
