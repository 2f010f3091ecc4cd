// What a file holds, by its content first and its name second. The table in
// docs/cli.md states these rules.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_RECOGNISE_H_
#define TABSKETCH_TOOLS_CLI_INPUT_RECOGNISE_H_

#include <optional>
#include <string>

#include "tools/cli/input/binary.h"
#include "tools/cli/input/byte_reader.h"
#include "tools/cli/input/layout.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// With neither of the first two, the whole file is one document.
struct Recognition {
  std::optional<Layout> layout;
  std::optional<BinaryFormat> binary;
  std::string assumption;  // To warn of, where the content was ambiguous.
  bool could_be_records = false;  // If --field were given, or another.
};

// Decodes the text of `bytes`, and takes none of it. Throws FileError.
Recognition recognise(ByteReader& bytes, const std::string& path,
                      bool in_folder, const Options& options);

// The form that the extension stands for: kJsonl, kJson, kCsv or kTsv.
std::optional<InputForm> form_named(std::string_view path);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_RECOGNISE_H_
