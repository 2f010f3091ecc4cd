// One file of a corpus, and one reading of it.

#ifndef TABSKETCH_SRC_CORPUS_INPUT_SOURCE_H_
#define TABSKETCH_SRC_CORPUS_INPUT_SOURCE_H_

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "src/corpus/codecs/byte_reader.h"
#include "src/corpus/input/file_list.h"
#include "src/corpus/options.h"
#include "src/corpus/records/recognise.h"
#include "src/corpus/records/splitter.h"

namespace tabsketch::corpus {

struct Source : ListedFile {
  // What few sources have, so that the others stay small.
  struct Pipe {
    std::unique_ptr<ByteReader> opened;  // If it has been looked into.
    std::shared_ptr<File> copy;          // For a second reading.
  };
  std::unique_ptr<Pipe> pipe;

  // Set when it is first opened.
  std::shared_ptr<const Layout> layout;  // Null unless it holds records.
  Compression compression = Compression::kNone;

  // Set as its chunks are delivered.
  bool is_document = false;
  bool broke_off = false;
  std::uint64_t first_document = 0;
  std::uint64_t documents = 0;

  FileError changed() const;
  // Throws changed() unless that is the file as it was listed.
  void check_unchanged(const std::optional<FileStatus>& now) const;
};

// The shards of a corpus mostly have one layout, and then share it.
class LayoutPool {
 public:
  std::shared_ptr<const Layout> share(Layout layout);

 private:
  std::mutex mutex_;
  std::deque<std::shared_ptr<const Layout>> latest_;
};

// Hands out a source as cuts, which are numbered from 0. An error goes into the
// cut that it ends.
class SourceReader {
 public:
  struct First {
    LayoutPool& layouts;
    const std::string* copy_folder;  // If a pipe is to be copied.
    std::uint64_t most_window;       // In bytes, for a decompressor.
  };

  // The first reading finds out what the source holds.
  SourceReader(Source& source, const RecordOptions& options,
               const First& first);
  // A later one opens it only if that is records.
  SourceReader(const Source& source, const RecordOptions& options);

  // These are empty on a later reading. The layout has gone to the source.
  const Recognition& recognition() const { return recognition_; }
  // "JSON Lines (gzip, UTF-16)".
  const std::string& description() const { return description_; }

  // Not null if the file is one document, for the taker of cut 0 to read.
  ByteReader* document() { return is_document_ ? bytes_.get() : nullptr; }
  bool can_revisit() const { return can_revisit_; }
  // As ByteReader's, once the last cut has been read.
  bool is_cut_short() const { return is_cut_short_; }

  struct Claim {
    std::uint64_t number = 0;
    std::optional<std::uint64_t> block;  // Of a plain file, for it to read.
    // Whether the next cut may be claimed and taken before this one is.
    bool has_next = false;
  };

  // Claims the next cut, one call at a time. It must then be taken, since later
  // ones wait for it. take() returns whether it is the last.
  Claim claim();
  bool take(const Claim& claim, Cut& cut);

 private:
  void open(Source& source, const RecordOptions& options, const First& first);
  void start_records(const RecordOptions& options);
  bool take_from_stream(Cut& cut);
  bool take_from_disk(const Claim& claim, Cut& cut);

  const Source& source_;
  std::unique_ptr<ByteReader> bytes_;
  Recognition recognition_;
  std::string description_;
  bool is_document_ = false;
  bool can_revisit_ = false;
  bool is_cut_short_ = false;
  std::exception_ptr failure_to_open_;
  std::optional<Splitter> splitter_;
  std::uint64_t claims_ = 0;

  // What has been read of a stream ends so. An error waits for the backlog.
  Splitter::Then then_ = Splitter::Then::kMore;
  std::exception_ptr error_;

  // For a plain file.
  std::shared_ptr<File> file_;
  std::uint64_t first_offset_ = 0;
  std::uint64_t size_ = 0;
  std::uint64_t blocks_ = 0;
  std::uint64_t next_block_ = 0;
  std::atomic<bool> has_backlog_ = false;
  std::atomic<bool> failed_ = false;
  std::mutex mutex_;
  std::condition_variable turn_passed_;
  std::uint64_t turn_ = 0;  // The cut that the splitter is to see next.
  std::uint64_t blocks_split_ = 0;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_INPUT_SOURCE_H_
