// What a file holds, by its content first and its name second. The table in
// docs/input.md states these rules.

#ifndef TABSKETCH_SRC_CORPUS_RECORDS_RECOGNISE_H_
#define TABSKETCH_SRC_CORPUS_RECORDS_RECOGNISE_H_

#include <optional>
#include <string>
#include <vector>

#include "src/corpus/codecs/byte_reader.h"
#include "src/corpus/options.h"
#include "src/corpus/records/binary.h"
#include "src/corpus/records/layout.h"

namespace tabsketch::corpus {

// With neither of the first two, the whole file is one document.
struct Recognition {
  std::optional<Layout> layout{};
  std::optional<BinaryFormat> binary{};
  std::vector<std::string>
      assumptions{};  // To warn of, where the content was ambiguous.
  bool could_be_records = false;  // If --field were given, or another.
};

// Decodes the text of `bytes`, and takes none of it. Throws FileError, or
// BadInput if the file has nothing that the options ask for.
Recognition recognise(ByteReader& bytes, const std::string& path,
                      bool in_folder, const RecordOptions& options);

// The form that the extension stands for: kJsonl, kJson, kCsv or kTsv.
std::optional<InputForm> form_named(std::string_view path);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_RECORDS_RECOGNISE_H_
