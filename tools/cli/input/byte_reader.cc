#include "tools/cli/input/byte_reader.h"

#include <algorithm>
#include <utility>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {
namespace {

class DecompressedBytes final : public ByteStream {
 public:
  DecompressedBytes(std::unique_ptr<ByteStream> below, Compression compression,
                    std::string name)
      : below_(std::move(below)),
        compression_(compression),
        name_(std::move(name)) {}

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
      below_->skip(given - in.size());
      damaged_ = step == Step::kDamaged;
      if (step == Step::kEnded) member_.reset();
      if (step == Step::kGoesOn && given == 0 && out.size() == room) {
        throw FileError(name_, problem("cut short"));
      }
    }
    return room - out.size();
  }

  // Tape drives pad a file with zeros, and editors and scripts add a line end.
  bool begin_member() {
    for (auto in = below_->peek(); !in.empty(); in = below_->peek()) {
      const std::size_t padding = in.find_first_not_of({"\0 \r\n", 4});
      below_->skip(std::min(padding, in.size()));
      if (padding == std::string_view::npos) continue;
      member_ = Decompressor::make(compression_);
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
  std::unique_ptr<Decompressor> member_;
  bool damaged_ = false;
};

class TranscodedBytes final : public ByteStream {
 public:
  TranscodedBytes(std::unique_ptr<ByteStream> below, Encoding encoding,
                  std::string name)
      : below_(std::move(below)), encoding_(encoding), name_(std::move(name)) {}

 private:
  std::size_t produce(char* out, std::size_t room) override {
    constexpr std::size_t kLongestCharacter = 4;
    if (taken_ == text_.size()) {
      text_.clear();
      taken_ = 0;
      const std::string_view in = below_->peek(kLongestCharacter);
      below_->skip(transcode(in, encoding_, text_));
      if (text_.empty() && !in.empty()) {
        below_->skip(in.size());
        below_->peek();  // Throws if an error is the cause.
        warn(name_, "the last character is cut short");
      }
    }
    const std::size_t count = text_.copy(out, room, taken_);
    taken_ += count;
    return count;
  }

  std::unique_ptr<ByteStream> below_;
  Encoding encoding_;
  std::string name_;
  std::string text_;
  std::size_t taken_ = 0;
};

}  // namespace

class ByteReader::FileBytes final : public ByteStream {
 public:
  FileBytes(File& file, const std::optional<FileStatus>& status,
            std::shared_ptr<File> copy)
      : file_(file), copy_(std::move(copy)) {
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
      try {
        if (copy_) copy_->write({out, count});
      } catch (const FileError& error) {
        throw Error(error.what());  // No fault of the input, and not to skip.
      }
    }
    offset_ += count;
    return count;
  }

  File& file_;
  std::shared_ptr<File> copy_;
  std::optional<std::uint64_t> size_;
  std::uint64_t offset_ = 0;
};

std::string too_long(std::uint64_t limit) {
  return "longer than the limit of " + counted(limit, "byte") +
         "; --max-record raises it";
}

ByteReader::ByteReader(const std::string& path, bool raw,
                       std::shared_ptr<File> copy)
    : name_(display_name(path)),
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
    top_ = std::make_unique<DecompressedBytes>(std::move(top_), found, name_);
  }
}

std::uint64_t ByteReader::offset() const { return bottom_->offset(); }

void ByteReader::decode_text() {
  encoding_ = detect_encoding(peek(kBytesToDetectEncoding));
  skip(encoding_.mark);
  if (encoding_.unit == 1) return;
  top_ = std::make_unique<TranscodedBytes>(std::move(top_), encoding_, name_);
}

}  // namespace tabsketch::cli
