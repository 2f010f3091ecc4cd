#ifndef TABSKETCH_SRC_CORPUS_JOBS_STORED_INDEX_H_
#define TABSKETCH_SRC_CORPUS_JOBS_STORED_INDEX_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "src/corpus/codecs/byte_reader.h"
#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/jobs/key_maker.h"
#include "src/corpus/run.h"
#include "tabsketch/corpus/files.h"

namespace tabsketch::corpus {

// Takes none of the bytes, unless the file is compressed or a pipe: then it is
// held in memory. Throws FileError.
DiskIndex open_index(ByteReader& bytes);

// Whether the path is a file on disk whose header says that it is an index.
// is_index() also holds for one that is only meant to be.
bool has_index_header(const std::string& path);

// An index among a job's inputs. Threads may read it at once.
class StoredIndex {
 public:
  // Throws FileError.
  explicit StoredIndex(std::string path);

  const std::string& path() const { return path_; }
  const LshPlan& plan() const { return plan_; }
  std::uint64_t size() const { return size_; }

  // Gives up the descriptor or the memory, unless the file is a pipe.
  void close();
  void reopen();

  // Returns call(DiskIndex). Throws a FileError that names the file if that
  // finds damage, or if the file has changed.
  template <class Call>
  auto read(const Call& call) const try {
    auto result = call(*index_);
    check_unchanged();
    return result;
  } catch (const FormatError& error) {
    check_unchanged();
    throw FileError(display_name(path_), error.what());
  }
  void check_unchanged() const;

  // Warns if the index was made for a higher threshold.
  void warn_if_below(double threshold, Run& run) const;

  // Sets the options so that documents are sketched like those of the index,
  // and returns the parameters to sketch them by. Throws FileError if the
  // options that were given contradict it.
  AlignedParameters adopt(Settings& options) const;

 private:
  std::string path_;
  std::optional<FileStatus> status_;  // Of a file that has a name.
  std::unique_ptr<DiskIndex> index_;
  LshPlan plan_;
  std::uint64_t size_;
};

// Throws InvalidArgument on an option that is only for the jobs on sketches.
void refuse_whole(const ReadOptions& reading);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_JOBS_STORED_INDEX_H_
