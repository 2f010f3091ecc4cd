// A file that is one document.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_WHOLE_FILE_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_WHOLE_FILE_H_

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "src/corpus/codecs/byte_reader.h"
#include "src/corpus/options.h"

namespace tabsketch::corpus {

using PieceSink = std::function<void(std::string_view)>;

// Passes the rest of `bytes` to `sink` in constant memory: text in whole
// characters, and raw integers as native 8-byte keys. Returns whether there
// were bytes that are not UTF-8. Throws FileError, also after `limit` bytes.
bool stream_file(ByteReader& bytes, const ReadOptions& options,
                 std::uint64_t limit, const PieceSink& sink);

// The same in one piece, of at most --max-record bytes; also for `ints`.
bool load_file(ByteReader& bytes, const ReadOptions& options, std::string& out);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_WHOLE_FILE_H_
