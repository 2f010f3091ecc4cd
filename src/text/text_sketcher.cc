#include "tabsketch/text_sketcher.h"

#include <algorithm>
#include <string>
#include <utility>

#include "tabsketch/error.h"
#include "tabsketch/threads.h"

namespace tabsketch {
namespace {

// The keys of so much text stay in the cache until they are sketched.
constexpr std::size_t kTextPiece = 65536;

// The family is left at its default wherever that gives the same keys, so that
// the options of shinglers that agree compare equal.
ShingleOptions shingle_options(const TextOptions& text) {
  ShingleOptions options = {text.width, text.unit, text.seed, text.symbols,
                            text.loose};
  if (text.hash == HashFamily::kAesCmac) options.hash = text.hash;
  return options;
}

void write_text_row(const TextSketcher& sketcher, std::string_view text,
                    std::vector<std::uint64_t>& keys,
                    std::span<std::uint32_t> row) {
  if (text.size() <= kTextPiece) {
    keys.clear();
    keys.reserve(text.size() / 4 + 1);
    sketcher.shingler().append_keys(text, keys);
    sketcher.sketcher().sketch(keys, row);
    return;
  }
  TextStream stream = sketcher.stream();
  stream.add(text);
  const AlignedSketch sketch = stream.sketch();
  std::ranges::copy(sketch.slots(), row.begin());
}

}  // namespace

TextOptions text_options(const AlignedParameters& parameters) {
  const KeyKind keys = parameters.keys;
  const bool by_word = keys.form == KeyForm::kWordShingles;
  if (!by_word && keys.form != KeyForm::kCharacterShingles) {
    throw InvalidArgument("the sketch is not one of text: its keys are " +
                          (keys.stated() ? label_of(keys) : "not stated"));
  }
  return {
      parameters.size, parameters.seed,
      keys.width,      by_word ? ShingleUnit::kWord : ShingleUnit::kCharacter,
      keys.symbols,    parameters.kind,
      parameters.hash, keys.loose};
}

TextSketcher::TextSketcher(const TextOptions& options)
    : shingler_(shingle_options(options)),
      sketcher_({options.kind, options.size, options.seed, options.hash,
                 shingler_.key_kind()}) {}

AlignedSketch TextSketcher::sketch(std::string_view text) const {
  std::vector<std::uint64_t> keys;
  std::vector<std::uint32_t> slots(size());
  write_text_row(*this, text, keys, slots);
  return {parameters(), std::move(slots)};
}

AlignedBatch TextSketcher::sketch_batch(std::span<const std::string_view> texts,
                                        std::size_t threads) const {
  std::vector<std::uint32_t> slots(texts.size() * size());
  // A range of texts is a piece's worth of work, and a slot counts as 2 bytes.
  std::size_t work = 1;
  for (const std::string_view text : texts) work += text.size() + 2 * size();
  parallel_for(texts.size(), kTextPiece * texts.size() / work + 1, threads,
               [&](std::size_t begin, std::size_t end) {
                 std::vector<std::uint64_t> keys;
                 for (std::size_t i = begin; i < end; ++i) {
                   write_text_row(*this, texts[i], keys,
                                  std::span(slots).subspan(i * size(), size()));
                 }
               });
  return AlignedBatch(parameters(), std::move(slots));
}

TextStream TextSketcher::stream() const {
  return {shingler_, sketcher_.stream()};
}

TextStream TextSketcher::stream(AlignedView start) const {
  return {shingler_, sketcher_.stream(start)};
}

TextStream::TextStream(const Shingler& shingler, AlignedStream keys)
    : shingles_(shingler.stream()), keys_(std::move(keys)) {}

void TextStream::add(std::string_view piece) {
  for (std::size_t at = 0; at < piece.size(); at += kTextPiece) {
    scratch_.clear();
    shingles_.add(piece.substr(at, kTextPiece), scratch_);
    keys_.add(scratch_);
  }
}

AlignedSketch TextStream::sketch() const {
  std::vector<std::uint64_t> last;
  ShingleStream(shingles_).finish(last);
  AlignedStream all = keys_;
  all.add(last);
  return all.sketch();
}

}  // namespace tabsketch
