// The input of a command: files and folders in any form, read as records on
// many threads.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_CORPUS_H_
#define TABSKETCH_TOOLS_CLI_INPUT_CORPUS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "tools/cli/input/chunk.h"
#include "tools/cli/input/pipeline.h"
#include "tools/cli/input/source.h"
#include "tools/cli/options.h"
#include "tools/cli/output_file.h"

namespace tabsketch::cli {

struct CorpusOptions {
  // Whether write_kept() will follow. The files must then share a form, and
  // pipes are copied to a nameless temporary file.
  bool will_write = false;
  std::string label{};  // Shown beside the progress bar.
  // How many bytes of deliveries may wait while later files are read ahead.
  // Each thread also holds a chunk, and up to 4 deliveries of the current file.
  std::size_t read_ahead = std::size_t{64} << 20;
  // Whether it is an error if the options name a field and no file has any.
  bool needs_fields = true;
  // For compare, count and sketch, which pool the keys of all records.
  bool pools_keys = false;
};

// Holds nothing for a good record, and about 200 bytes for a file.
class Corpus {
 public:
  // Lists the files, and opens none.
  Corpus(const Options& options, const std::vector<std::string>& paths,
         const CorpusOptions& needs = {});

  // Hands over a pipe among the paths that has been opened to look into it.
  void adopt(const std::string& path, std::unique_ptr<ByteReader> opened);

  // Throws UsageError if `output` is one of the files, under whatever name, and
  // is not one that will be skipped.
  void refuse_to_overwrite(const std::string& output) const;

  const Options& options() const { return options_; }
  std::size_t threads() const { return threads_; }
  std::uint64_t bytes_on_disk() const { return total_bytes_; }  // Pipes add 0.
  const Source& source(std::size_t number) const { return sources_[number]; }

  // Reads, decompresses and calls `work` on all threads, in any order. What it
  // returns is delivered in input order, one at a time, on any of the threads.
  // Chunks do not depend on the number of threads. A bad record throws in its
  // turn, or with --skip-bad is counted. Draws the progress bar, and in the end
  // says which forms it read and what it skipped. Call it once.
  void read(const std::function<Delivery(Chunk&)>& work);

  // After read(), with will_write: reads again without parsing, and writes the
  // documents for which keep(number) holds in the form that they came in; whole
  // files give their names. keep is called one at a time, with 0, 1, 2 and so
  // on.
  void write_kept(const std::function<bool(std::uint64_t)>& keep,
                  OutputFile& output);

  std::uint64_t documents() const { return documents_; }
  bool has_records() const { return has_records_; }
  // "12 documents (1 empty; 2 bad skipped)".
  std::string summary(std::uint64_t empty) const;

 private:
  struct Opening {
    Recognition recognition;
    std::string description;
  };

  Pipeline pipeline(Reading reading);
  void note_opening(Source& source, const Opening& opening);
  void note_findings(Source& source, const Chunk::Findings& findings);
  void note_binary(const Source& source, const BinaryFormat& format);
  void check_one_form(const Source& source);
  void reject(const FileError& error);
  void draw_progress(const Source& source, bool is_first, std::uint64_t offset,
                     std::uint64_t documents, std::string_view label);
  void report() const;
  void check_outcome() const;

  Options options_;
  CorpusOptions needs_;
  std::size_t threads_;
  std::vector<Source> sources_;
  const Source* model_ = nullptr;  // The file whose form the output takes.
  bool has_records_ = false;

  std::uint64_t documents_ = 0;
  std::uint64_t bad_ = 0;
  std::uint64_t hidden_ = 0;
  std::uint64_t repeats_ = 0;
  std::map<std::string, std::uint64_t> files_by_form_;
  std::map<std::string_view, std::uint64_t> skipped_by_format_;

  std::uint64_t total_bytes_ = 0;
  std::uint64_t bytes_begun_ = 0;  // Of the files that delivery has come to.
};

// From --threads.
std::size_t thread_count(const Options& options);

// The error for options that name a field, where the input has none.
UsageError no_fields_in_input();

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_CORPUS_H_
