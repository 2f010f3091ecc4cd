// Reading stored sketches and indexes.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_STORED_FILE_H_
#define TABSKETCH_TOOLS_CLI_INPUT_STORED_FILE_H_

#include <cstdint>
#include <vector>

#include "tabsketch/stored.h"
#include "tools/cli/errors.h"
#include "tools/cli/input/byte_reader.h"

namespace tabsketch::cli {

// Consumes nothing.
bool is_stored(ByteReader& bytes);

// Memory follows what the file holds, not what its header claims.
std::vector<std::uint8_t> read_stored_bytes(ByteReader& bytes);

// Returns parse(all the bytes), with the file's name on any FormatError.
template <class Parse>
auto read_stored(ByteReader& bytes, Parse parse) {
  try {
    return parse(read_stored_bytes(bytes));
  } catch (const FormatError& error) {
    throw FileError(bytes.name(), error.what());
  }
}

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_STORED_FILE_H_
