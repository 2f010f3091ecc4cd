// One file of a corpus, and one reading of it.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_SOURCE_H_
#define TABSKETCH_TOOLS_CLI_INPUT_SOURCE_H_

#include <condition_variable>
#include <cstdint>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "tools/cli/input/byte_reader.h"
#include "tools/cli/input/file_list.h"
#include "tools/cli/input/recognise.h"
#include "tools/cli/input/splitter.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

struct Source : ListedFile {
  std::unique_ptr<ByteReader> opened;  // A pipe that has been looked into.

  // Set when it is first opened; so is `status`, anew.
  std::unique_ptr<const Layout> layout;  // Null unless it holds records.
  std::shared_ptr<File> copy;            // Of a pipe, for a second reading.

  // Set as its chunks are delivered.
  bool is_document = false;
  bool broke_off = false;
  std::vector<std::uint64_t> skipped;  // The offsets of bad records.

  DamagedFile changed() const;
  // Throws changed() unless that is the file as it was first opened.
  void check_unchanged(const std::optional<FileStatus>& now) const {
    if (now != status) throw changed();
  }
};

enum class Reading {
  kDocuments,      // A file of `ints` is one document.
  kKeys,           // Its lines are records.
  kBeforeAnother,  // As kDocuments, and a pipe is copied.
  kAgain,          // Only files of records are opened.
};

// Hands out a source as cuts, which are numbered from 0. An error goes into the
// cut that it ends.
class SourceReader {
 public:
  SourceReader(Source& source, const Options& options, Reading reading);

  // These are empty on a second reading.
  const Recognition& recognition() const { return recognition_; }
  // "JSON Lines (gzip, UTF-16)".
  const std::string& description() const { return description_; }

  // Not null if the file is one document, for the taker of cut 0 to read.
  ByteReader* document() { return is_document_ ? bytes_.get() : nullptr; }
  bool can_revisit() const { return can_revisit_; }

  // The number of cuts, if that is known. Then they may be taken side by side;
  // each that is begun must be finished, since later ones wait for it.
  std::optional<std::uint64_t> cuts() const { return cuts_; }

  // Returns whether it is the last.
  bool take(std::uint64_t number, Cut& cut);

 private:
  void open(const Options& options, Reading reading);
  void open_again();
  void start_records(const Options& options);
  bool take_from_stream(Cut& cut);
  void take_from_disk(std::uint64_t number, Cut& cut);

  Source& source_;
  std::unique_ptr<ByteReader> bytes_;
  Recognition recognition_;
  std::string description_;
  bool is_document_ = false;
  bool can_revisit_ = false;
  std::exception_ptr failure_to_open_;
  std::optional<Splitter> splitter_;
  std::uint64_t first_offset_ = 0;
  std::optional<std::uint64_t> cuts_;

  std::mutex mutex_;
  std::condition_variable turn_passed_;
  std::uint64_t turn_ = 0;  // The cut that the splitter is to see next.
  bool failed_ = false;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_SOURCE_H_
