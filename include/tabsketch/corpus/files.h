// The jobs' ways of finding and reading files, for a caller that does the rest
// itself. Errors and RunOptions are as in job.h.

#ifndef TABSKETCH_CORPUS_FILES_H_
#define TABSKETCH_CORPUS_FILES_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "tabsketch/corpus/dedup_job.h"
#include "tabsketch/corpus/job.h"
#include "tabsketch/dedup_engine.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

// Whether to leave out the file or folder that has this name in its folder.
// An empty filter leaves out nothing.
using NameFilter = std::function<bool(std::string_view name)>;

struct FoundFiles {
  std::vector<std::string> files;
  // What the filter hid, and further names of the files.
  std::vector<std::string> left_out;
};

// The paths, with each folder replaced by the files below it, in the order in
// which a job reads them.
FoundFiles find_files(const std::vector<std::string>& paths,
                      const NameFilter& hides, const RunOptions& options = {});

// Reads a reference as a DedupJob does whose corpus is read by `usual`, and
// passes the texts and names of its documents to `visit`, in order and some at
// a time. That runs on any of the threads, one call at a time.
using VisitTexts = std::function<void(std::span<const std::string_view> texts,
                                      std::span<const std::string> names)>;
void read_texts(const Reference& reference, const ReadOptions& usual,
                const VisitTexts& visit, const RunOptions& options = {});

// Whether the bytes are plainly neither UTF-8 nor Windows-1252, as which they
// would be shingled, but GBK, Shift JIS or a Cyrillic code page, say. That
// takes three characters of Chinese, or six Cyrillic letters. The jobs refuse
// these.
bool is_plainly_other_encoding(std::string_view bytes);

// Whether the path is meant to be a stored index: it is named *.tsk, or is a
// file on disk that starts as stored data. open_index() says what is wrong with
// it. No pipe is opened to find out.
bool is_index(const std::string& path);

// As DiskIndex(path), but threads read at once. A compressed file or a pipe is
// held in memory.
DiskIndex open_index(const std::string& path);

// What DedupJob::against makes of indexes, for DedupEngine::screen_with().
struct IndexMatcher {
  AlignedParameters parameters;  // Documents must be sketched by these.
  DedupEngine::Screen screen;
  std::uint64_t ids = 0;  // The indexes' documents are numbered through.
  std::function<DocumentName(std::uint64_t id)> name_of;
};

IndexMatcher match_indexes(
    const std::vector<std::string>& paths, double threshold,
    const SketchSettings& sketching, const RunOptions& options = {},
    std::size_t crowd_limit = DedupRule::kDefaultCrowdLimit);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_CORPUS_FILES_H_
