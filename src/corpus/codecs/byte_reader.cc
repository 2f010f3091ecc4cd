#include "src/corpus/codecs/byte_reader.h"

#include <algorithm>
#include <utility>

#include "src/corpus/codecs/legacy_encoding.h"
#include "src/corpus/errors.h"
#include "src/corpus/format.h"

namespace tabsketch::corpus {

class ByteReader::DecompressedBytes final : public ByteStream {
 public:
  DecompressedBytes(std::unique_ptr<ByteStream> below, Compression compression,
                    std::string name, Windows& windows)
      : below_(std::move(below)),
        compression_(compression),
        name_(std::move(name)),
        windows_(windows) {}

 private:
  std::size_t produce(char* start, std::size_t room) override {
    using Step = Decompressor::Step;
    std::span<char> out(start, room);
    while (out.size() == room) {
      if (damaged_) throw DamagedFile(name_, problem("damaged"));
      if (!member_ && !begin_member()) break;
      std::string_view in = below_->peek();
      const std::size_t given = in.size();
      const Step step = member_->step(in, out);
      check_needs(step, room - out.size());
      below_->skip(given - in.size());
      damaged_ = step == Step::kDamaged;
      if (step == Step::kEnded) member_.reset();
      if (step == Step::kGoesOn && given == 0 && out.size() == room) {
        throw BadInput(name_, problem("cut short"));
      }
    }
    return room - out.size();
  }

  void check_needs(Decompressor::Step step, std::size_t produced) {
    using Step = Decompressor::Step;
    if (step == Step::kNeedsDictionary) {
      throw FileError(name_, problem("made with a dictionary; pipe it in "
                                     "through `zstd -dc -D DICTIONARY`"));
    }
    if (step == Step::kOutOfMemory) {
      throw FileError(
          name_, problem("made with a window that does not fit in memory"));
    }
    const std::uint64_t memory = member_->memory();
    windows_.largest = std::max(windows_.largest, memory);
    produced_ += produced;
    if (std::min(memory, produced_) <= windows_.limit) return;
    throw FileError(name_, problem("made with a window of ") +
                               std::to_string(memory >> 20) +
                               "M, which does not fit in --memory");
  }

  // Tape drives pad a file with zeros, and editors and scripts add a line end.
  bool begin_member() {
    for (auto in = below_->peek(); !in.empty(); in = below_->peek()) {
      const std::size_t padding = in.find_first_not_of({"\0 \r\n", 4});
      below_->skip(std::min(padding, in.size()));
      if (padding == std::string_view::npos) continue;
      member_ = Decompressor::make(compression_);
      produced_ = 0;
      return true;
    }
    return false;
  }

  std::string problem(const char* state) const {
    return "the " + std::string(name_of(compression_)) + " data is " + state;
  }

  std::unique_ptr<ByteStream> below_;
  Compression compression_;
  std::string name_;
  Windows& windows_;
  std::unique_ptr<Decompressor> member_;
  std::uint64_t produced_ = 0;  // By that member.
  bool damaged_ = false;
};

namespace {

// Text that is made UTF-8 piece by piece.
class ConvertedBytes : public ByteStream {
 public:
  explicit ConvertedBytes(std::unique_ptr<ByteStream> below)
      : below_(std::move(below)) {}

 private:
  // Takes some bytes, of which there is at least one, and appends their text.
  virtual void convert(ByteStream& below, std::string& text) = 0;

  std::size_t produce(char* out, std::size_t room) final {
    while (taken_ == text_.size() && !below_->peek().empty()) {
      text_.clear();
      taken_ = 0;
      convert(*below_, text_);
    }
    const std::size_t count = text_.copy(out, room, taken_);
    taken_ += count;
    return count;
  }

  std::unique_ptr<ByteStream> below_;
  std::string text_;
  std::size_t taken_ = 0;
};

class TranscodedBytes final : public ConvertedBytes {
 public:
  TranscodedBytes(std::unique_ptr<ByteStream> below, Encoding encoding,
                  bool& is_cut_short)
      : ConvertedBytes(std::move(below)),
        encoding_(encoding),
        is_cut_short_(is_cut_short) {}

 private:
  void convert(ByteStream& below, std::string& text) override {
    constexpr std::size_t kLongestCharacter = 4;
    const std::string_view in = below.peek(kLongestCharacter);
    below.skip(transcode(in, encoding_, text));
    if (!text.empty()) return;
    below.skip(in.size());
    below.peek();  // Throws if an error is the cause.
    is_cut_short_ = true;
  }

  Encoding encoding_;
  bool& is_cut_short_;
};

class DecodedBytes final : public ConvertedBytes {
 public:
  DecodedBytes(std::unique_ptr<ByteStream> below, const std::string& encoding)
      : ConvertedBytes(std::move(below)), decoder_(encoding) {}

 private:
  // The pieces are the same on every reading, and so the text is too. They are
  // short, since one with a second spelling is decoded slowly.
  void convert(ByteStream& below, std::string& text) override {
    constexpr std::size_t kPiece = 1024;
    const std::string_view in = below.peek(kPiece + 1);
    below.skip(
        decoder_.decode(in.substr(0, kPiece), in.size() <= kPiece, text));
  }

  Decoder decoder_;
};

// The byte order is the mark's, or else the name's, or else the one that the
// text shows. Empty if the mark is that of another encoding.
std::string with_byte_order(const std::string& named, Encoding found) {
  const std::string wide = "UTF-" + std::to_string(8 * found.unit);
  const char* order = found.big_endian ? "BE" : "LE";
  if (found.mark != 0)
    return found.unit != 1 && named.starts_with(wide) ? wide + order : "";
  return named == "UTF-16" || named == "UTF-32" ? named + order : named;
}

}  // namespace

class ByteReader::FileBytes final : public ByteStream {
 public:
  FileBytes(File& file, const std::optional<FileStatus>& status,
            std::shared_ptr<File> copy)
      : file_(file),
        copy_(std::move(copy)),
        opened_(status ? *status : file.status()) {
    if (status) size_ = status->size;
  }

  std::uint64_t offset() const { return offset_; }

 private:
  std::size_t produce(char* out, std::size_t room) override {
    std::size_t count = 0;
    if (size_) {
      count = file_.read_at(offset_, out,
                            std::min<std::uint64_t>(room, *size_ - offset_));
    } else {
      count = file_.read(out, room);
      if (copy_) copy_->write({out, count});
    }
    // Stdin may be a file too. Those of /proc and /sys belie their sizes.
    if (count == 0 && offset_ != size_ &&
        opened_.kind == FileStatus::Kind::kFile && opened_.size != 0 &&
        file_.status() != opened_) {
      throw file_changed(file_.name());
    }
    offset_ += count;
    return count;
  }

  File& file_;
  std::shared_ptr<File> copy_;
  FileStatus opened_;
  std::optional<std::uint64_t> size_;
  std::uint64_t offset_ = 0;
};

FileError file_changed(const std::string& name) {
  return {name, "the file changed while it was in use"};
}

std::string too_long(std::uint64_t limit) {
  return "longer than the limit of " + counted(limit, "byte") +
         "; --max-record raises it";
}

ByteReader::ByteReader(const std::string& path, bool raw,
                       std::shared_ptr<File> copy)
    : path_(path),
      name_(display_name(path)),
      file_(std::make_shared<File>(File::open(path))) {
  // Stdin need not be at its start, and the files of /proc claim to be empty.
  const FileStatus status = file_->status();
  if (path != "-" && status.kind == FileStatus::Kind::kFile &&
      status.size != 0) {
    status_ = status;
  }
  open(path, raw, std::move(copy));
}

ByteReader::ByteReader(const std::string& path, std::shared_ptr<File> copy)
    : name_(display_name(path)),
      file_(std::move(copy)),
      status_(file_->status()) {
  open(path, false, nullptr);
}

void ByteReader::open(const std::string& path, bool raw,
                      std::shared_ptr<File> copy) {
  auto bytes = std::make_unique<FileBytes>(*file_, status_, std::move(copy));
  bottom_ = bytes.get();
  top_ = std::move(bytes);
  // A download is sometimes compressed twice.
  for (int layers = raw ? 1 : 2; layers > 0; --layers) {
    const Compression found = compression_in(peek(kBytesToDetectCompression));
    if (found == Compression::kNone) return;
    if (raw && found != compression_named(path)) return;
    compression_ = found;
    top_ = std::make_unique<DecompressedBytes>(std::move(top_), found, name_,
                                               windows_);
  }
}

std::uint64_t ByteReader::offset() const { return bottom_->offset(); }

void ByteReader::check_unchanged() const {
  if (status_ && !path_.empty() && status_of(path_) != status_)
    throw file_changed(name_);
}

void ByteReader::decode_text(const std::string& named) {
  encoding_ = detect_encoding(peek(kBytesToDetectEncoding));
  if (!named.empty()) legacy_encoding_ = with_byte_order(named, encoding_);
  if (!legacy_encoding_.empty()) {
    top_ = std::make_unique<DecodedBytes>(std::move(top_), legacy_encoding_);
    encoding_ = {.mark = peek(3).starts_with("\xEF\xBB\xBF") ? 3U : 0U};
  }
  skip(encoding_.mark);
  if (encoding_.unit == 1) return;
  top_ = std::make_unique<TranscodedBytes>(std::move(top_), encoding_,
                                           is_cut_short_);
}

}  // namespace tabsketch::corpus
