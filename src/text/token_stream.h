// Text to the hashes of its tokens, a piece at a time: fold, split and hash.

#ifndef TABSKETCH_SRC_TEXT_TOKEN_STREAM_H_
#define TABSKETCH_SRC_TEXT_TOKEN_STREAM_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "kernels/text/fold.h"
#include "src/text/folder.h"
#include "src/text/token_hasher.h"

namespace tabsketch::internal {

// What a text carries from one piece to the next.
struct TextCarry {
  TextCarry(FoldRules rules, const StringHasher& strings);

  const FoldTable* table;
  TokenHasher hasher;
  std::string unfinished;  // The start of a UTF-8 sequence.
  // The end of a piece, from its last starter on, since marks may follow.
  std::optional<Folder> folder;
  // The folded bytes of a token that may go on.
  std::size_t open_bytes = 0;
  std::array<std::uint8_t, 2 * TokenHasher::kPiece> open_token;
  // Among characters: whether the text has had a token, and whether separators
  // have followed the last one. They give a space if another token comes.
  bool started = false;
  bool after_space = false;
};

// The tokens of one piece.
class TokenStream {
 public:
  static constexpr std::size_t kMaxBatch = 1024 + 1;

  // Any split of a text gives the same tokens. After its last piece, `carry`
  // is ready for another text.
  TokenStream(TextCarry& carry, std::string_view piece, bool is_last);

  // Writes up to kMaxBatch hashes and returns how many, or nothing once the
  // piece is used up. Only then is `carry` up to date.
  std::optional<std::size_t> next(std::uint64_t* out);

 private:
  // So many bytes are folded at a time, and so many of the result are split.
  static constexpr std::size_t kFoldBytes = 2048;
  static constexpr std::size_t kSplitBytes = 2 * (kMaxBatch - 1);

  void fold_more();
  void fold_one_by_one(std::string_view text);
  void finish_folder();
  std::size_t hash_more(std::uint64_t* out);
  bool trim_spaces(std::span<const std::uint16_t>& bounds);

  TextCarry& carry_;
  std::string_view rest_;
  bool is_last_;
  bool folded_all_ = false;
  // Of the folded text: what is hashed, what is split, and what there is.
  std::uint8_t* hashed_;
  std::uint8_t* split_;
  std::uint8_t* end_;
  std::array<std::uint8_t, 2 * TokenHasher::kPiece +
                               2 * Folder::kMaxBytesPerCall +
                               FoldKernel::capacity(kFoldBytes)>
      folded_;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_TEXT_TOKEN_STREAM_H_
