// Reading stored sketches and indexes.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_STORED_FILE_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_STORED_FILE_H_

#include <cstdint>
#include <vector>

#include "src/corpus/codecs/byte_reader.h"
#include "src/corpus/errors.h"
#include "tabsketch/stored.h"

namespace tabsketch::corpus {

// These two consume nothing. The second throws FormatError.
bool is_stored(ByteReader& bytes);
StoredHeader peek_header(ByteReader& bytes);

// Memory follows what the file holds, not what its header claims.
std::vector<std::uint8_t> read_stored_bytes(ByteReader& bytes);

// Throws FileError.
LoadedSketch load_sketch(ByteReader& bytes);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_STORED_FILE_H_
