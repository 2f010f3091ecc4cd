// From the options to the keys and sketches that they ask for.

#ifndef TABSKETCH_SRC_CORPUS_JOBS_KEY_MAKER_H_
#define TABSKETCH_SRC_CORPUS_JOBS_KEY_MAKER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/corpus/options.h"
#include "tabsketch/key_kind.h"
#include "tabsketch/lsh_plan.h"
#include "tabsketch/shingle.h"
#include "tabsketch/string_key.h"
#include "tabsketch/text_sketcher.h"

namespace tabsketch::corpus {

// A job's own copy, which a stored sketch or index may fill in.
struct Settings : ReadOptions, SketchSettings {};

Shingler make_shingler(const Settings& options);

// What the keys of a document stand for. A line of `lines` is shingled.
KeyKind document_keys(const Settings& options);
// The same for compare, count and sketch, to which such a line is one key.
KeyKind set_keys(const Settings& options);

// Sets the options that were not given so as to make keys of this kind.
void adopt_keys(KeyKind keys, Settings& options);

// Turns the text of a Record into keys. Safe to share among threads.
class KeyMaker {
 public:
  KeyMaker(const Settings& options, KeyKind kind)
      : form_(kind.form),
        shingler_(make_shingler(options)),
        lines_(shingler_.options().seed, shingler_.options().hash) {}
  explicit KeyMaker(const Settings& options)
      : KeyMaker(options, document_keys(options)) {}

  void append_keys(std::string_view text,
                   std::vector<std::uint64_t>& keys) const;

 private:
  KeyForm form_;
  Shingler shingler_;
  StringHasher lines_;
};

// Turns the text of a Record into a sketch. Safe to share among threads.
class DocumentSketcher {
 public:
  // The parameters must state their keys, as aligned_parameters() does.
  explicit DocumentSketcher(const AlignedParameters& parameters);

  AlignedSketch sketch(std::string_view text) const;

 private:
  std::optional<TextSketcher> texts_;
  AlignedSketcher integers_;
};

// From --sketch, --size, --seed, --hash and document_keys().
AlignedParameters aligned_parameters(const Settings& options);

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_JOBS_KEY_MAKER_H_
