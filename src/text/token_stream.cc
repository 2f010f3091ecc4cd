#include "src/text/token_stream.h"

#include <algorithm>
#include <cstring>

#include "dispatch/dispatch.h"
#include "src/text/fold_table.h"
#include "tabsketch/utf8.h"

namespace tabsketch::internal {
namespace {

// Of each run of the token " ", only the last is left.
void blank_repeated_spaces(std::uint8_t* text, std::size_t size) {
  for (std::size_t i = 0; i + 2 < size; ++i) {
    text[i] = ((text[i] == ' ') & (text[i + 2] == ' ')) ? 0 : text[i];
  }
}

}  // namespace

TextCarry::TextCarry(FoldRules rules, const StringHasher& strings)
    : table(&fold_table(rules)), hasher(strings) {}

TokenStream::TokenStream(TextCarry& carry, std::string_view piece, bool is_last)
    : carry_(carry), rest_(piece), is_last_(is_last) {
  hashed_ = folded_.data();
  split_ = end_ =
      std::copy_n(carry.open_token.data(), carry.open_bytes, hashed_);
  std::string& unfinished = carry.unfinished;
  if (!unfinished.empty()) {
    while (!rest_.empty() && utf8::is_continuation(rest_.front()) &&
           utf8::unfinished_suffix(unfinished) != 0) {
      unfinished += rest_.front();
      rest_.remove_prefix(1);
    }
    if (rest_.empty() && !is_last && utf8::unfinished_suffix(unfinished) != 0) {
      return;
    }
    fold_one_by_one(unfinished);
    unfinished.clear();
  }
  if (!is_last) {
    unfinished = rest_.substr(rest_.size() - utf8::unfinished_suffix(rest_));
    rest_.remove_suffix(unfinished.size());
  }
}

std::optional<std::size_t> TokenStream::next(std::uint64_t* out) {
  if (split_ == end_) {
    const auto open = static_cast<std::size_t>(end_ - hashed_);
    if (folded_all_) {
      std::copy(hashed_, end_, carry_.open_token.data());
      carry_.open_bytes = open;
      if (is_last_) carry_.started = carry_.after_space = false;
      return std::nullopt;
    }
    std::memmove(folded_.data(), hashed_, open);
    hashed_ = folded_.data();
    end_ = hashed_ + open;
    fold_more();
  }
  return hash_more(out);
}

// The kernel takes what lies between two starters, or a starter and the end.
void TokenStream::fold_more() {
  const FoldTable& table = *carry_.table;
  std::string_view text = rest_.substr(0, kFoldBytes);
  const bool is_all = text.size() == rest_.size();
  if (!is_all) text.remove_suffix(utf8::unfinished_suffix(text));
  rest_.remove_prefix(text.size());
  const bool ends_text = is_all && is_last_;

  if (carry_.folder) {
    const std::size_t marks = first_starter(table, text);
    fold_one_by_one(text.substr(0, marks));
    text.remove_prefix(marks);
    if (!text.empty() || ends_text) finish_folder();
  }
  const std::size_t whole = ends_text ? text.size() : last_starter(table, text);
  end_ += dispatch<FoldKernel>(
      table, reinterpret_cast<const std::uint8_t*>(text.data()), whole, end_);
  if (whole != 0 && !is_all) {
    rest_ = {text.data() + whole, text.size() - whole + rest_.size()};
  } else {
    fold_one_by_one(text.substr(whole));
  }
  if (ends_text) *end_++ = 0;
  folded_all_ = is_all;
}

void TokenStream::fold_one_by_one(std::string_view text) {
  while (!text.empty()) {
    if (!carry_.folder) carry_.folder.emplace(carry_.table->rules());
    const auto [code_point, length] = utf8::decode_first(text);
    carry_.folder->add(code_point, end_);
    text.remove_prefix(length);
  }
}

void TokenStream::finish_folder() {
  if (carry_.folder) carry_.folder->finish(end_);
  carry_.folder.reset();
}

std::size_t TokenStream::hash_more(std::uint64_t* out) {
  const bool by_character = carry_.table->rules().by_character;
  const auto size = std::min<std::size_t>(kSplitBytes, end_ - hashed_);
  if (by_character) blank_repeated_spaces(hashed_, size);
  std::array<std::uint16_t, SplitKernel::capacity(kSplitBytes)> all;
  std::size_t count = dispatch<SplitKernel>({}, hashed_, size, all.data());
  split_ = hashed_ + size;
  std::uint8_t* const open = count % 2 == 1 ? hashed_ + all[--count] : split_;
  std::span<const std::uint16_t> bounds(all.data(), count);
  std::size_t written = 0;
  if (by_character && trim_spaces(bounds)) {
    out[written++] = carry_.hasher.of_space();
  }
  carry_.hasher.hash(hashed_, bounds, out + written);
  hashed_ = open + carry_.hasher.absorb({open, split_});
  return written + bounds.size() / 2;
}

// A space counts only between two other tokens, so one at either end is left
// to `carry_`. Returns whether a space must come before the rest.
bool TokenStream::trim_spaces(std::span<const std::uint16_t>& bounds) {
  if (!bounds.empty() && hashed_[bounds.front()] == ' ') {
    carry_.after_space = true;
    bounds = bounds.subspan(2);
  }
  if (bounds.empty()) return false;
  const bool space_is_due = carry_.started && carry_.after_space;
  carry_.started = true;
  carry_.after_space = hashed_[bounds[bounds.size() - 2]] == ' ';
  if (carry_.after_space) bounds = bounds.first(bounds.size() - 2);
  return space_is_due;
}

}  // namespace tabsketch::internal
