// A shingle's key is the polynomial h_1 B^(w-1) + ... + h_w mod 2^64 in its
// token hashes. Unlike a sum or XOR it depends on their order, and unlike
// rotate-and-XOR it does not cancel where a word repeats.

#include "tabsketch/shingle.h"

#include <algorithm>
#include <array>
#include <string>

#include "dispatch/dispatch.h"
#include "src/base/random_stream.h"
#include "src/text/tokenizer.h"
#include "tabsketch/error.h"
#include "tabsketch/utf8.h"

namespace tabsketch {

class Shingler::State {
 public:
  explicit State(const Shingler& shingler)
      : shingler_(shingler), tokenizer_(shingler.options_) {
    begin_text();
  }
  State(const State& other)
      : shingler_(other.shingler_),
        tokenizer_(other.tokenizer_),
        unfinished_(other.unfinished_),
        key_(other.key_),
        seen_(other.seen_) {
    const std::uint64_t* const end = other.end_;
    end_ = std::copy(other.tokens_.data(), end, tokens_.data());
  }
  State& operator=(const State&) = delete;

  void add(std::string_view piece, std::vector<std::uint64_t>& out) {
    while (!unfinished_.empty()) {
      if (piece.empty()) return;
      if (utf8::is_continuation(piece.front())) {
        unfinished_ += piece.front();
        piece.remove_prefix(1);
        if (utf8::unfinished_suffix(unfinished_) != 0) continue;
      }
      tokenize(unfinished_, out);
      unfinished_.clear();
    }
    const std::size_t whole = piece.size() - utf8::unfinished_suffix(piece);
    tokenize(piece.substr(0, whole), out);
    unfinished_ = piece.substr(whole);
    roll(out);
  }

  void finish(std::vector<std::uint64_t>& out) {
    tokenize(unfinished_, out);
    tokenizer_.finish(end_);
    roll(out);
    if (seen_ > 0 && seen_ < width()) out.push_back(key_);
    begin_text();
  }

 private:
  // Tokens are rolled into keys once this many wait.
  static constexpr std::size_t kRollAt = 256;
  // The kernel takes so many bytes at a time.
  static constexpr std::size_t kAsciiPiece = 4096;

  std::size_t width() const { return shingler_.options_.width; }
  std::uint64_t* waiting() { return tokens_.data() + width(); }

  void begin_text() {
    end_ = std::fill_n(tokens_.data(), width(), 0);
    key_ = 0;
    seen_ = 0;
    unfinished_.clear();
  }

  void tokenize(std::string_view text, std::vector<std::uint64_t>& out) {
    while (!text.empty()) {
      std::size_t used = 0;
      if (!utf8::is_ascii(text.front())) {
        const utf8::Decoded first = utf8::decode_first(text);
        if (first.length == 3) used = tokenizer_.add_han(text, end_);
        if (used == 0) {
          tokenizer_.add(first.code_point, end_);
          used = first.length;
        }
      } else if (tokenizer_.between_words() && starts_ascii_run(text)) {
        used = add_ascii(text.substr(0, kAsciiPiece));
      }
      if (used == 0) tokenizer_.add(text[used++], end_);
      text.remove_prefix(used);
      if (end_ >= waiting() + kRollAt) roll(out);
    }
  }

  // The kernel does not repay its call on the comma between two Chinese words.
  static bool starts_ascii_run(std::string_view text) {
    return text.size() > 2 &&
           utf8::is_ascii(static_cast<char>(text[1] | text[2]));
  }

  // Returns the number of bytes that it is done with, possibly 0.
  std::size_t add_ascii(std::string_view text) {
    end_ += internal::dispatch<internal::AsciiWordsKernel>(
        {shingler_.options_.seed, shingler_.options_.symbols},
        reinterpret_cast<const std::uint8_t*>(text.data()), text.size(), end_);
    return *--end_;
  }

  // Each key replaces the token that has just left its window.
  void roll(std::vector<std::uint64_t>& out) {
    const std::uint64_t base = shingler_.base_;
    const std::uint64_t top = shingler_.base_to_the_width_;
    std::uint64_t* const leaving = tokens_.data();
    const std::uint64_t* const entering = waiting();
    const auto count = static_cast<std::size_t>(end_ - entering);
    if (count == 0) return;
    std::uint64_t key = key_;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < count; ++i) {
      key = key * base + (entering[i] - leaving[i] * top);
      leaving[i] = key;
    }
    key_ = key;

    const std::size_t partial = seen_ < width() ? width() - 1 - seen_ : 0;
    out.insert(out.end(), leaving + std::min(partial, count), leaving + count);
    seen_ = std::min(width(), seen_ + count);
    end_ = std::copy(leaving + count, end_, leaving);
  }

  Shingler shingler_;
  internal::Tokenizer tokenizer_;
  std::string unfinished_;  // The start of a UTF-8 sequence.
  std::uint64_t key_ = 0;
  std::size_t seen_ = 0;  // Tokens rolled so far, counted up to the width.
  // The last width() tokens rolled, then those that wait, up to end_.
  std::array<std::uint64_t, kMaxWidth + kRollAt + kAsciiPiece + 1> tokens_;
  std::uint64_t* end_ = nullptr;

  static_assert(internal::Tokenizer::kMaxTokensPerCall <= kAsciiPiece);
};

Shingler::Shingler(const ShingleOptions& options)
    // A base of 3 mod 8 has the greatest order that there is mod 2^64.
    : options_(options),
      base_(internal::RandomStream(options.seed, internal::Scheme::kShingle)
                    .next()
                << 3 |
            3) {
  if (options.width < 1 || options.width > kMaxWidth) {
    throw InvalidArgument(
        "the shingle width is " + std::to_string(options.width) +
        ", but must be from 1 to " + std::to_string(kMaxWidth));
  }
  for (std::size_t i = 0; i < options.width; ++i) base_to_the_width_ *= base_;
}

KeyKind Shingler::key_kind() const {
  return {options_.unit == ShingleUnit::kWord ? KeyForm::kWordShingles
                                              : KeyForm::kCharacterShingles,
          options_.symbols, static_cast<std::uint16_t>(options_.width)};
}

std::vector<std::uint64_t> Shingler::keys(std::string_view text) const {
  std::vector<std::uint64_t> out;
  append_keys(text, out);
  return out;
}

void Shingler::append_keys(std::string_view text,
                           std::vector<std::uint64_t>& out) const {
  State state(*this);
  state.add(text, out);
  state.finish(out);
}

ShingleStream Shingler::stream() const { return ShingleStream(*this); }

ShingleStream::ShingleStream(const Shingler& shingler)
    : state_(std::make_unique<Shingler::State>(shingler)) {}
ShingleStream::ShingleStream(const ShingleStream& other)
    : state_(std::make_unique<Shingler::State>(*other.state_)) {}
ShingleStream& ShingleStream::operator=(const ShingleStream& other) {
  return *this = ShingleStream(other);
}
ShingleStream::ShingleStream(ShingleStream&& other) noexcept = default;
ShingleStream& ShingleStream::operator=(ShingleStream&& other) noexcept =
    default;
ShingleStream::~ShingleStream() = default;

void ShingleStream::add(std::string_view piece,
                        std::vector<std::uint64_t>& out) {
  state_->add(piece, out);
}

void ShingleStream::finish(std::vector<std::uint64_t>& out) {
  state_->finish(out);
}

}  // namespace tabsketch
