// Input to keys, in each --input form.

#ifndef TABSKETCH_TOOLS_CLI_INPUT_KEY_READER_H_
#define TABSKETCH_TOOLS_CLI_INPUT_KEY_READER_H_

#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "tabsketch/shingle.h"
#include "tools/cli/input/byte_reader.h"
#include "tools/cli/options.h"

namespace tabsketch::cli {

// --input if it is given, and otherwise by the name of the file.
InputForm form_of(const std::string& path, const Options& options);

inline bool is_raw(InputForm form) {
  return form == InputForm::kU32 || form == InputForm::kU64;
}

inline std::string text_field(const Options& options) {
  return options.field.value_or("text");
}

Shingler make_shingler(const Options& options);

// What the keys stand for: "5-word shingles", "8-character shingles", "lines"
// or "integers". Stored files carry it, so that unlike keys are never mixed.
std::string keys_label(const Options& options);

// Sets the options that were not given so as to make keys of this label.
void adopt_label(const std::string& label, Options& options);

using KeySink = std::function<void(std::span<const std::uint64_t>)>;

// Passes all the keys of the input to `sink`, a piece at a time. Throws
// FileError.
void read_keys(ByteReader& bytes, InputForm form, const Options& options,
               const KeySink& sink);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_KEY_READER_H_
