// The documents that dedup, index and query read.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_CORPUS_H_
#define TABSKETCH_TOOLS_CLI_INPUT_CORPUS_H_

#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/aligned_sketcher.h"
#include "tools/cli/errors.h"
#include "tools/cli/input/document.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

class Corpus {
 public:
  Corpus(const Options& options, const AlignedParameters& parameters);
  Corpus(const Corpus&) = delete;
  Corpus& operator=(const Corpus&) = delete;

  const std::vector<std::string>& files() const { return files_; }
  bool has_records(const std::string& path) const;
  // What the keys stand for, as keys_label() gives it.
  std::string label() const;

  // Sketches the documents on many threads, and visits the good ones in order,
  // one at a time. A bad one throws, or with --skip-bad is counted.
  void read(const std::function<void(Document&)>& visit);

  std::uint64_t documents() const { return documents_; }
  // "12 documents (1 empty; 2 bad skipped)".
  std::string summary() const;

 private:
  struct Batch {
    std::vector<Document> documents;
    std::vector<char> records;  // Never reallocated while it holds any.
  };

  void read_records(const std::string& path);
  Document& enqueue(const std::string& path, std::uint64_t line = 0,
                    std::string_view record = {});
  void advance();
  void visit_all(Batch& batch);
  void reject(const FileError& error);

  Options options_;
  AlignedSketcher sketcher_;
  std::uint64_t documents_ = 0;
  std::uint64_t empty_ = 0;
  std::uint64_t skipped_ = 0;
  std::vector<std::string> files_;

  std::function<void(Document&)> visit_;
  std::deque<DocumentSketcher> workers_;
  Batch filling_;
  Batch sketched_;
  std::uint64_t bytes_read_ = 0;
  std::uint64_t total_bytes_ = 0;  // 0 if not known, or not shown.
};

// From --sketch, --size and --seed.
AlignedParameters aligned_parameters(const Options& options);

// "13 bands of 7 slots, predicted candidate recall 0.953 at 0.8".
std::string summary_of(const LshPlan& plan);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_CORPUS_H_
