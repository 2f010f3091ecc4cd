// The documents that dedup, index and query read.

#ifndef TABSKETCH_TOOLS_CLI_CORPUS_H_
#define TABSKETCH_TOOLS_CLI_CORPUS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tabsketch/aligned_sketcher.h"
#include "tools/cli/errors.h"
#include "tools/cli/name.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// A whole file or, with `lines` and `jsonl` input, one line of it.
struct Document {
  std::size_t file = 0;
  std::uint64_t line = 0;  // From 1; 0 for a whole file.
  std::string record;      // The line as it was read, with its line end.

  Name name;
  std::optional<AlignedSketch> sketch;
  std::vector<std::uint64_t> keys;  // With --exact: sorted and distinct.
  std::optional<FileError> error;   // In place of the three above.
};

class Corpus {
 public:
  Corpus(const Options& options, const AlignedParameters& parameters);

  const std::vector<std::string>& files() const { return files_; }
  bool has_records(const std::string& path) const;
  // What the keys stand for, as keys_label() gives it.
  std::string label() const;

  // Sketches the documents on many threads, and visits the good ones in order
  // on this one. A bad one throws FileError, or with --skip-bad is counted.
  void read(const std::function<void(Document&)>& visit);

  // "12 documents (1 empty, 2 bad skipped)".
  std::string summary() const;

 private:
  void read_records(std::size_t file);
  Document& enqueue(std::size_t file, std::uint64_t line);
  void flush();
  void sketch_all(std::span<Document> documents) const;
  void reject(const FileError& error);

  Options options_;
  AlignedSketcher sketcher_;
  std::uint64_t documents_ = 0;
  std::uint64_t empty_ = 0;
  std::uint64_t skipped_ = 0;
  std::vector<std::string> files_;

  std::function<void(Document&)> visit_;
  std::vector<Document> batch_;
  std::size_t batch_bytes_ = 0;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t total_bytes_ = 0;  // 0 if not known, or not shown.
};

// From --sketch, --size and --seed.
AlignedParameters aligned_parameters(const Options& options);

// "13 bands of 7 slots, predicted candidate recall 0.953 at 0.8".
std::string summary_of(const LshPlan& plan);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_CORPUS_H_
