// Reading stored sketches and indexes.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_STORED_FILE_H_
#define TABSKETCH_TOOLS_CLI_INPUT_STORED_FILE_H_

#include <cstdint>
#include <vector>

#include "tabsketch/stored.h"
#include "tools/cli/errors.h"
#include "tools/cli/input/byte_reader.h"

namespace tabsketch::cli {

// These two consume nothing. The second throws FormatError.
bool is_stored(ByteReader& bytes);
StoredHeader peek_header(ByteReader& bytes);

// Memory follows what the file holds, not what its header claims.
std::vector<std::uint8_t> read_stored_bytes(ByteReader& bytes);

// Throws FileError.
LoadedSketch load_sketch(ByteReader& bytes);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_STORED_FILE_H_
