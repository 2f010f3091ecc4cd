// An index that is searched where it lies, without being loaded.

#ifndef TABSKETCH_DISK_INDEX_H_
#define TABSKETCH_DISK_INDEX_H_

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "tabsketch/aligned_sketch.h"
#include "tabsketch/lsh.h"
#include "tabsketch/lsh_plan.h"

namespace tabsketch {

struct DocumentName {
  std::string text;
  bool is_number = false;  // As an id in JSON may be.

  friend bool operator==(const DocumentName&, const DocumentName&) = default;
};

// Named sketches, whose ids count from 0 in the order of adding. Immutable,
// cheap to copy and safe to share among threads.
//
// Every piece of the file has a checksum of its own, which is checked whenever
// the piece is read: any call may throw FormatError, and none answers from
// damaged bytes. docs/format.md defines the file.
//
// The bytes of LshIndex::to_bytes(), and the index files of release 0.1, open
// too. They hold no tables, so they are loaded whole. Their documents are
// numbered in the order of their ids, and an id without a name becomes the
// name.
class DiskIndex {
 public:
  // Fills `out` with the bytes at `offset`, or throws. Called from every thread
  // that searches.
  using ReadAt =
      std::function<void(std::uint64_t offset, std::span<std::uint8_t> out)>;

  // Opening reads the header alone. Threads take turns to read from a path;
  // `read` can use pread(), a mapping or a remote store instead. Throws
  // FormatError, or StorageError if the path cannot be read.
  explicit DiskIndex(const std::filesystem::path& path);
  DiskIndex(ReadAt read, std::uint64_t file_bytes);

  const LshPlan& plan() const;
  std::uint64_t size() const;

  // Two reads each. Throw InvalidArgument unless id < size().
  DocumentName name(std::uint64_t id) const;
  AlignedSketch sketch(std::uint64_t id) const;

  // As LshIndex's calls of these names, with the same results. Each costs two
  // reads per band and two per candidate, whatever the size of the index.
  std::vector<Match> query(AlignedView sketch) const;
  std::vector<Match> top_k(AlignedView sketch, std::size_t k) const;
  std::vector<Match> candidates(AlignedView sketch) const;

  struct Found {
    std::vector<Match> matches;
    bool cut_short = false;  // Whether the limit may have hidden a better one.
  };
  // As top_k(), except that a band leads only to its first `limit` documents,
  // so that copies and templates in the index do not raise the cost. For such
  // bands the index keeps up to kMostCachedBytes in memory.
  Found search(AlignedView sketch, std::size_t k, std::size_t limit) const;
  static constexpr std::size_t kMostCachedBytes = std::size_t{2} << 20;

  // Visits the documents in order, reading about a megabyte at a time.
  void for_each(
      const std::function<void(const DocumentName&, AlignedView)>& visit) const;

  // Reads all of the file, and throws FormatError unless it is, to the byte,
  // what DiskIndexWriter makes of its documents. `poll` is called many times a
  // second, and may throw to stop.
  void check() const { check({}); }
  void check(const std::function<void()>& poll) const;

 private:
  class Reader;
  std::shared_ptr<const Reader> reader_;
};

// Writes the file of a DiskIndex, which LshIndex::from_bytes() opens too. The
// same documents in the same order give the same bytes. To add to an index or
// to join several, write a new one, and pass add() to their for_each().
//
// Memory: 8 bytes per document and 4 more per band, which is 60 at the default
// settings. The sketches and the names go straight to the file.
class DiskIndexWriter {
 public:
  static constexpr std::uint64_t kMaxDocuments = 0xFFFFFFFF;

  // Stores `bytes` at `offset`, or throws. Each byte is written once: all but
  // the header in order, and the header last, so a file that was not finished
  // never opens.
  using WriteAt = std::function<void(std::uint64_t offset,
                                     std::span<const std::uint8_t> bytes)>;

  // Writes a hidden file beside `path`, which replaces it in finish(). A writer
  // that is destroyed before that leaves `path` as it was. Every call throws
  // StorageError if the file cannot be written.
  DiskIndexWriter(const LshPlan& plan, const std::filesystem::path& path);
  DiskIndexWriter(const LshPlan& plan, WriteAt write);
  DiskIndexWriter(DiskIndexWriter&& other) noexcept;
  DiskIndexWriter& operator=(DiskIndexWriter&& other) noexcept;
  ~DiskIndexWriter();

  std::uint64_t size() const;

  // O(sketch size). Throws UnlikeSketches if the sketch is not of the plan, and
  // InvalidArgument after kMaxDocuments.
  void add(const DocumentName& name, AlignedView sketch);

  // Writes the tables and the header, in O(documents × bands). Returns the
  // length of the file.
  std::uint64_t finish() &&;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace tabsketch

#endif  // TABSKETCH_DISK_INDEX_H_
