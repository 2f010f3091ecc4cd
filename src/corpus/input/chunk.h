#ifndef TABSKETCH_SRC_CORPUS_INPUT_CHUNK_H_
#define TABSKETCH_SRC_CORPUS_INPUT_CHUNK_H_

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "src/corpus/errors.h"
#include "src/corpus/input/record.h"
#include "src/corpus/input/source.h"
#include "src/corpus/records/record_parser.h"
#include "src/corpus/records/whole_file.h"
#include "tabsketch/disk_index.h"

namespace tabsketch::corpus {

// Consecutive records of one file, from a block of 256 KiB and at most 2,048
// unless keys are pooled; or a file that is one document.
class Chunk {
 public:
  // One thread's buffers.
  struct Workspace {
    explicit Workspace(const RecordOptions& options) : parser(options) {}

    RecordParser parser;
    std::string file_text;
  };

  // What reading it brought to light.
  struct Findings {
    std::uint64_t documents = 0;
    bool is_empty_file = false;
    std::vector<std::pair<std::uint64_t, BadInput>> bad_records;  // By offset.
    std::vector<std::string_view> assumptions;
    std::exception_ptr error;  // What ended the file.
  };

  Chunk(const RecordOptions& options, const Source& source,
        std::size_t source_number, SourceReader& reader, const Cut& cut,
        std::size_t worker, Workspace& workspace);

  // Parses the next good record. Valid until the next call; null at the end.
  const Record* next();

  // Of that record: its --id-field, or else path:line or the path.
  DocumentName name() const;

  // Whether a Revisitor can find these records: they lie in a plain UTF-8 file
  // on disk, or are a whole file on disk.
  bool can_revisit() const { return reader_.can_revisit(); }

  // Below Run::threads(), for buffers that belong to a thread.
  std::size_t worker() const { return worker_; }

  // In place of next(), a whole file of any size can be passed to `sink`, as
  // stream_file() does. Returns false if it failed on the way.
  bool is_whole_file() const { return document_ != nullptr; }
  bool stream(const PieceSink& sink);

  Findings finish();

 private:
  template <class Read>
  bool read_document(Read read);

  const RecordOptions& options_;
  const Source& source_;
  const SourceReader& reader_;
  ByteReader* document_;
  const Cut& cut_;
  std::size_t worker_;
  Workspace& workspace_;
  std::size_t next_span_ = 0;
  Record record_;
  Findings findings_;
};

// path:line, or the path of a whole file.
DocumentName name_by_place(const Source& source, std::uint64_t line);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_INPUT_CHUNK_H_
