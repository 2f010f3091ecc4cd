// A shingle's key is the polynomial h_1 B^(w-1) + ... + h_w mod 2^64 in its
// token hashes. Unlike a sum or XOR it depends on their order, and unlike
// rotate-and-XOR it does not cancel where a word repeats.

#include "tabsketch/shingle.h"

#include <algorithm>
#include <array>
#include <string>

#include "src/base/random_stream.h"
#include "src/text/token_stream.h"
#include "tabsketch/error.h"

namespace tabsketch {

class Shingler::State {
 public:
  // The shingler or a copy of it must outlive this.
  explicit State(const Shingler& shingler)
      : width_(shingler.options_.width),
        base_(shingler.base_),
        base_to_the_width_(shingler.base_to_the_width_),
        carry_({shingler.options_.unit == ShingleUnit::kCharacter,
                shingler.options_.symbols, shingler.options_.loose},
               shingler.words_) {
    begin_text();
  }

  void add(std::string_view piece, bool is_last,
           std::vector<std::uint64_t>& out) {
    internal::TokenStream tokens(carry_, piece, is_last);
    while (const auto count = tokens.next(tokens_.data() + width_)) {
      roll(*count, out);
    }
    if (!is_last) return;
    if (seen_ > 0 && seen_ < width_) out.push_back(key_);
    begin_text();
  }

 private:
  void begin_text() {
    std::fill_n(tokens_.data(), width_, 0);
    key_ = 0;
    seen_ = 0;
  }

  // Each key waits for a product of the last. So the tokens from `first` on are
  // cut into kChains parts of `part` each, which advance together.
  template <std::size_t kChains>
  void roll_parts(std::size_t first, std::size_t part, std::uint64_t* keys) {
    const std::uint64_t base = base_;
    const std::uint64_t top = base_to_the_width_;
    const std::uint64_t* const leaving = tokens_.data() + first;
    const std::uint64_t* const entering = leaving + width_;
    std::array<std::uint64_t, kChains> key = {key_};
    for (std::size_t i = 0; kChains > 1 && i < width_; ++i) {
      for (std::size_t c = 1; c < kChains; ++c) {
        key[c] = key[c] * base + leaving[c * part + i];
      }
    }
    for (std::size_t i = 0; i < part; ++i) {
#pragma GCC unroll 4
      for (std::size_t c = 0; c < kChains; ++c) {
        const std::size_t at = c * part + i;
        key[c] = key[c] * base + (entering[at] - leaving[at] * top);
        keys[first + at] = key[c];
      }
    }
    key_ = key.back();
  }

  void roll(std::size_t count, std::vector<std::uint64_t>& out) {
    if (count == 0) return;
    constexpr std::size_t kChains = 3;
    std::array<std::uint64_t, internal::TokenStream::kMaxBatch> keys;
    const std::size_t part = count > 2 * kChains * width_ ? count / kChains : 0;
    if (part != 0) roll_parts<kChains>(0, part, keys.data());
    roll_parts<1>(kChains * part, count - kChains * part, keys.data());

    const std::size_t partial = seen_ < width_ ? width_ - 1 - seen_ : 0;
    out.insert(out.end(), keys.data() + std::min(partial, count),
               keys.data() + count);
    seen_ = std::min(width_, seen_ + count);
    std::copy_n(tokens_.data() + count, width_, tokens_.data());
  }

  std::size_t width_;
  std::uint64_t base_;
  std::uint64_t base_to_the_width_;
  internal::TextCarry carry_;
  std::uint64_t key_ = 0;
  std::size_t seen_ = 0;  // Tokens rolled so far, counted up to the width.
  // The last width_ tokens, and room for a batch.
  std::array<std::uint64_t, kMaxWidth + internal::TokenStream::kMaxBatch>
      tokens_;
};

Shingler::Shingler(const ShingleOptions& options)
    : options_(options),
      words_(options.seed, options.hash),
      // A base of 3 mod 8 has the greatest order that there is mod 2^64.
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
          options_.symbols, static_cast<std::uint16_t>(options_.width),
          options_.loose};
}

std::vector<std::uint64_t> Shingler::keys(std::string_view text) const {
  std::vector<std::uint64_t> out;
  append_keys(text, out);
  return out;
}

void Shingler::append_keys(std::string_view text,
                           std::vector<std::uint64_t>& out) const {
  State(*this).add(text, /*is_last=*/true, out);
}

ShingleStream Shingler::stream() const { return ShingleStream(*this); }

ShingleStream::ShingleStream(const Shingler& shingler)
    : shingler_(shingler),
      state_(std::make_unique<Shingler::State>(shingler)) {}
ShingleStream::ShingleStream(const ShingleStream& other)
    : shingler_(other.shingler_),
      state_(std::make_unique<Shingler::State>(*other.state_)) {}
ShingleStream& ShingleStream::operator=(const ShingleStream& other) {
  return *this = ShingleStream(other);
}
ShingleStream::ShingleStream(ShingleStream&& other) noexcept = default;
ShingleStream& ShingleStream::operator=(ShingleStream&& other) noexcept =
    default;
ShingleStream::~ShingleStream() = default;

void ShingleStream::add(std::string_view piece,
                        std::vector<std::uint64_t>& out) {
  state_->add(piece, /*is_last=*/false, out);
}

void ShingleStream::finish(std::vector<std::uint64_t>& out) {
  state_->add({}, /*is_last=*/true, out);
}

}  // namespace tabsketch
