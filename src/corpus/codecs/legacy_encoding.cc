#include "src/corpus/codecs/legacy_encoding.h"

#ifdef TABSKETCH_HAS_ICONV
#include <iconv.h>
#endif

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "src/corpus/format.h"
#include "tabsketch/error.h"
#include "tabsketch/utf8.h"

namespace tabsketch::corpus {

class Iconv {
 public:
  enum class Stop { kDone, kUnfinished, kInvalid };

  // Null if iconv does not know them.
  static std::unique_ptr<Iconv> open(const std::string& from,
                                     const std::string& to);

  explicit Iconv(void* handle) : handle_(handle) {}
  Iconv(const Iconv&) = delete;
  Iconv& operator=(const Iconv&) = delete;
  ~Iconv();

  // Shortens `in` by what it appends to `out`.
  Stop convert(std::string_view& in, std::string& out) {
    return call(&in, out);
  }
  // Appends what it held back, and returns to its first state.
  void flush(std::string& out) { call(nullptr, out); }

 private:
  Stop call(std::string_view* in, std::string& out);

  [[maybe_unused]] void* handle_;
};

#ifdef TABSKETCH_HAS_ICONV

std::unique_ptr<Iconv> Iconv::open(const std::string& from,
                                   const std::string& to) {
  iconv_t handle = iconv_open(to.c_str(), from.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) return nullptr;
  return std::make_unique<Iconv>(handle);
}

Iconv::~Iconv() { iconv_close(static_cast<iconv_t>(handle_)); }

Iconv::Stop Iconv::call(std::string_view* in, std::string& out) {
  for (;;) {
    std::array<char, 16 << 10> buffer;  // NOLINT(*-member-init)
    char* from = in != nullptr ? const_cast<char*>(in->data()) : nullptr;
    std::size_t left = in != nullptr ? in->size() : 0;
    char* to = buffer.data();
    std::size_t room = buffer.size();
    const std::size_t status =
        iconv(static_cast<iconv_t>(handle_), in != nullptr ? &from : nullptr,
              &left, &to, &room);
    // Some libraries replace what they cannot convert, and count that.
    const int error = status == SIZE_MAX ? errno : status == 0 ? 0 : EILSEQ;
    out.append(buffer.data(), to);
    if (in != nullptr) in->remove_prefix(in->size() - left);
    if (error == E2BIG) continue;
    return error == 0        ? Stop::kDone
           : error == EINVAL ? Stop::kUnfinished
                             : Stop::kInvalid;
  }
}

#else

std::unique_ptr<Iconv> Iconv::open(const std::string& /*from*/,
                                   const std::string& /*to*/) {
  return nullptr;
}

Iconv::~Iconv() = default;

Iconv::Stop Iconv::call(std::string_view* /*in*/, std::string& /*out*/) {
  return Stop::kInvalid;
}

#endif

namespace {

constexpr unsigned char kFirstDigit = 0xF8;
constexpr char kSpellingEnd = '\xFC';
constexpr char kNoCharacter = '\xFF';

bool is_digit_of_spelling(unsigned char byte) {
  return byte >> 2 == kFirstDigit >> 2;
}

// Files that go by the names of the first three are written by Windows, which
// extends them. And in iconv's Shift_JIS, the backslash of JSON is a yen sign.
// The other names are Python's.
constexpr std::array<std::pair<std::string_view, std::string_view>, 15> kMeant =
    {{
        {"SHIFTJIS", "CP932"},
        {"GB2312", "GBK"},
        {"EUCKR", "CP949"},
        {"SJIS", "CP932"},
        {"UTF8", ""},
        {"UTF8SIG", ""},
        {"UTF16", "UTF-16"},
        {"UTF16LE", "UTF-16LE"},
        {"UTF16BE", "UTF-16BE"},
        {"UTF32", "UTF-32"},
        {"UTF32LE", "UTF-32LE"},
        {"UTF32BE", "UTF-32BE"},
        {"MACROMAN", "MACINTOSH"},
        {"ISO2022JP", "ISO-2022-JP"},
        {"ISO2022KR", "ISO-2022-KR"},
    }};

bool is_known(const std::string& name) {
  return !name.empty() && Iconv::open(name, "UTF-8") &&
         Iconv::open("UTF-8", name);
}

std::unique_ptr<Iconv> open_known(const std::string& from,
                                  const std::string& to) {
  std::unique_ptr<Iconv> opened = Iconv::open(from, to);
  if (!opened)
    throw Error("iconv failed to start converting " + from + " to " + to);
  return opened;
}

}  // namespace

std::string iconv_name(std::string_view given) {
  std::string upper;
  for (const char c : given)
    upper += c >= 'a' && c <= 'z' ? static_cast<char>(c - 32) : c;
  std::string dashed = upper;
  std::ranges::replace(dashed, '_', '-');
  std::string bare = dashed;
  std::erase(bare, '-');
  for (const auto& [name, meant] : kMeant) {
    if (name == bare && (meant.empty() || is_known(std::string(meant))))
      return std::string(meant);
  }
  // After a slash come options such as //IGNORE, which drop characters.
  if (given.find('/') == std::string_view::npos) {
    for (const std::string& name : {upper, dashed, bare}) {
      if (is_known(name)) return name;
    }
  }
  const std::string option = "--encoding " + printable(given);
  if (is_known("ISO-8859-2")) {
    throw InvalidArgument(
        option +
        ": this system's iconv knows no such name; `iconv -l` lists them");
  }
  throw InvalidArgument(
      option +
      " needs the system's iconv and its converters, which this program does "
      "not have; convert the input first, as `iconv -f " +
      printable(given) + " -t UTF-8` does");
}

Decoder::Decoder(const std::string& encoding)
    : forth_(open_known(encoding, "UTF-8")),
      back_(open_known("UTF-8", encoding)),
      unit_(encoding.starts_with("UTF-16")   ? 2
            : encoding.starts_with("UTF-32") ? 4
                                             : 1) {
  // After a character of Japanese, Chinese or Korean, it would shift back.
  for (std::string_view letter : {"\u3042", "\u4E2D", "\uD55C"}) {
    back_->convert(letter, scratch_);
    scratch_.clear();
    back_->flush(scratch_);
    has_shifts_ = has_shifts_ || !scratch_.empty();
  }
}

Decoder::~Decoder() = default;

std::size_t Decoder::decode(std::string_view bytes, bool last,
                            std::string& out) {
  const std::size_t start = out.size();
  bytes = bytes.substr(0, convert(bytes, last, out));
  if (!has_shifts_ && !comes_back(std::string_view{out}.substr(start), bytes)) {
    out.resize(start);
    decode_each(bytes, out);
  }
  return bytes.size();
}

std::size_t Decoder::convert(std::string_view bytes, bool last,
                             std::string& out) {
  std::string_view rest = bytes;
  while (!rest.empty()) {
    const Iconv::Stop stop = forth_->convert(rest, out);
    if (stop == Iconv::Stop::kDone ||
        (stop == Iconv::Stop::kUnfinished && !last))
      break;
    out += kNoCharacter;
    rest.remove_prefix(std::min(unit_, rest.size()));
  }
  if (last || !has_shifts_) forth_->flush(out);
  return bytes.size() - rest.size();
}

bool Decoder::comes_back(std::string_view text, std::string_view bytes) {
  scratch_.clear();
  back_->convert(text, scratch_);
  back_->flush(scratch_);
  return text.empty() && scratch_ == bytes;
}

void Decoder::decode_each(std::string_view bytes, std::string& out) {
  std::string text;
  while (!bytes.empty()) {
    text.clear();
    std::size_t used = 0;
    for (std::size_t size = unit_; used == 0; size += unit_) {
      used = convert(bytes.substr(0, size), size >= bytes.size(), text);
    }
    const std::string_view own = bytes.substr(0, used);
    bytes.remove_prefix(used);
    // A delimiter or a line end must stay bare, and FF is never written back.
    const bool is_plain =
        text.empty() || utf8::is_ascii(text[0]) || text[0] == kNoCharacter;
    if (is_plain || comes_back(text, own)) {
      out += text;
      continue;
    }
    for (const unsigned char byte : own) {
      for (int shift = 6; shift >= 0; shift -= 2) {
        out += static_cast<char>(kFirstDigit + (byte >> shift & 3));
      }
    }
    out.append(text) += kSpellingEnd;
  }
}

void erase_spellings(std::string& decoded) {
  std::erase_if(decoded, [](char byte) {
    return is_digit_of_spelling(byte) || byte == kSpellingEnd;
  });
}

Encoder::Encoder(const std::string& encoding)
    : encoding_(encoding), iconv_(open_known("UTF-8", encoding)) {}

Encoder::~Encoder() = default;

std::string_view Encoder::encode(std::string_view text, bool last) {
  bytes_.clear();
  while (!text.empty()) {
    std::string_view plain = text.substr(
        0, std::ranges::find_if(text, is_digit_of_spelling) - text.begin());
    text.remove_prefix(plain.size());
    if (!plain.empty() &&
        iconv_->convert(plain, bytes_) != Iconv::Stop::kDone) {
      const std::size_t length =
          plain.empty() ? 0 : utf8::decode_first(plain).length;
      throw Error("the output is in " + encoding_ +
                  ", as the input is, and that lacks the character " +
                  json_string(plain.substr(0, length)));
    }
    if (text.empty()) break;
    iconv_->flush(bytes_);
    for (; text.size() >= 4 && is_digit_of_spelling(text[0]);
         text.remove_prefix(4)) {
      int byte = 0;
      for (const char digit : text.substr(0, 4)) byte = byte << 2 | (digit & 3);
      bytes_ += static_cast<char>(byte);
    }
    text.remove_prefix(std::min(text.find(kSpellingEnd), text.size() - 1) + 1);
  }
  if (last) iconv_->flush(bytes_);
  return bytes_;
}

std::string not_in(const std::string& encoding) {
  return "some bytes are not " + (encoding.empty() ? "UTF-8" : encoding) +
         ", which --encoding asks for";
}

}  // namespace tabsketch::corpus
