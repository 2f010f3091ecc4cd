// A shingle's key is the polynomial h_1 B^(w-1) + ... + h_w mod 2^64 in its
// token hashes. Unlike a sum or XOR it depends on their order, and unlike
// rotate-and-XOR it does not cancel where a word repeats.

#include "tabsketch/shingle.h"

#include <algorithm>
#include <array>
#include <string>

#include "src/base/random_stream.h"
#include "src/text/ascii_words.h"
#include "src/text/tokenizer.h"
#include "src/text/utf8.h"
#include "tabsketch/error.h"

namespace tabsketch {

class Shingler::State {
 public:
  explicit State(const Shingler& shingler)
      : shingler_(shingler),
        tokenizer_(shingler.options_.unit, shingler.options_.seed) {
    begin_text();
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  void add(std::string_view piece, std::vector<std::uint64_t>& out) {
    while (!unfinished_.empty()) {
      if (piece.empty()) return;
      if (internal::is_continuation(piece.front())) {
        unfinished_ += piece.front();
        piece.remove_prefix(1);
        if (internal::unfinished_suffix(unfinished_) != 0) continue;
      }
      tokenize(unfinished_, out);
      unfinished_.clear();
    }
    const std::size_t whole = piece.size() - internal::unfinished_suffix(piece);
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
      if (!internal::is_ascii(text.front())) {
        const internal::Decoded first = internal::decode_first(text);
        if (first.length == 3) used = tokenizer_.add_han(text, end_);
        if (used == 0) {
          tokenizer_.add(first.code_point, end_);
          used = first.length;
        }
      } else if (tokenizer_.between_words()) {
        used = internal::hash_ascii_words(text, shingler_.options_.seed, end_);
      }
      if (used == 0) tokenizer_.add(text[used++], end_);
      text.remove_prefix(used);
      if (end_ >= waiting() + kRollAt) roll(out);
    }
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
  std::array<std::uint64_t, kMaxWidth + kRollAt + internal::kMaxAsciiWords>
      tokens_;
  std::uint64_t* end_ = nullptr;

  static_assert(internal::Tokenizer::kMaxTokensPerCall <=
                internal::kMaxAsciiWords);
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
