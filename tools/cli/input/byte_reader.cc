#include "tools/cli/input/byte_reader.h"

#include <fcntl.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cstring>
#include <utility>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"

namespace tabsketch::cli {

std::string display_name(const std::string& path) {
  return path == "-" ? "stdin" : printable(path);
}

bool has_extension(std::string_view path, std::string_view extension) {
  return path.size() >= extension.size() &&
         strncasecmp(&path[path.size() - extension.size()], extension.data(),
                     extension.size()) == 0;
}

std::string too_long(std::uint64_t limit) {
  return "longer than the limit of " + counted(limit, "byte") +
         "; --max-record raises it";
}

struct ByteReader::Gzip : z_stream {
  Gzip() : z_stream{} {
    if (inflateInit2(this, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  Gzip(const Gzip&) = delete;
  Gzip& operator=(const Gzip&) = delete;
  ~Gzip() { inflateEnd(this); }

  void take_input(std::size_t count) {
    next_in = reinterpret_cast<Bytef*>(input->data());
    avail_in = static_cast<uInt>(count);
  }

  std::unique_ptr<Buffer> input = std::make_unique_for_overwrite<Buffer>();
  bool between_members = false;
};

ByteReader::ByteReader(const std::string& path, bool raw)
    : name_(display_name(path)),
      buffer_(std::make_unique_for_overwrite<Buffer>()),
      descriptor_(path == "-" ? dup(STDIN_FILENO)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC)),
      may_be_gzip_(!raw || has_extension(path, ".gz")) {
  if (descriptor_ < 0) throw FileError(name_);
  struct stat status {};
  if (path != "-" && fstat(descriptor_, &status) == 0 &&
      S_ISREG(status.st_mode)) {
    file_size_ = status.st_size;
  }
}

ByteReader::~ByteReader() { close(descriptor_); }

void ByteReader::limit_to(std::uint64_t bytes) {
  limit_ = bytes;
  check_limit(file_size_.value_or(0));
}

void ByteReader::check_limit(std::uint64_t bytes) const {
  if (bytes > limit_) throw FileError(name_, too_long(limit_));
}

std::string_view ByteReader::peek(std::size_t wanted) {
  if (std::exchange(may_be_gzip_, false) && peek(2).starts_with("\x1F\x8B")) {
    gzip_ = std::make_unique<Gzip>();
    gzip_->input.swap(buffer_);
    gzip_->take_input(std::exchange(end_, 0));
    total_ = 0;
  }
  char* const buffer = buffer_->data();
  while (end_ - begin_ < wanted && !ended_) {
    std::memmove(buffer, buffer + begin_, end_ - begin_);
    end_ -= begin_;
    begin_ = 0;
    const std::size_t room = sizeof(Buffer) - end_;
    const std::size_t count =
        gzip_ ? unzip(buffer + end_, room) : read(buffer + end_, room);
    ended_ = count == 0;
    end_ += count;
    check_limit(total_ += count);
  }
  return {buffer + begin_, end_ - begin_};
}

std::size_t ByteReader::read(char* out, std::size_t room) {
  if (read_all_) return 0;
  const ssize_t count = ::read(descriptor_, out, room);
  if (count < 0) throw FileError(name_);
  offset_ += count;
  // Knowing the size spares a small file one system call in five.
  read_all_ = count == 0 || offset_ == file_size_;
  return count;
}

std::size_t ByteReader::unzip(char* out, std::size_t room) {
  Gzip& gzip = *gzip_;
  gzip.next_out = reinterpret_cast<Bytef*>(out);
  gzip.avail_out = static_cast<uInt>(room);
  while (gzip.avail_out == room) {
    if (gzip.avail_in == 0) {
      gzip.take_input(read(gzip.input->data(), sizeof(Buffer)));
    }
    if (gzip.between_members) {
      if (gzip.avail_in == 0) break;
      if (*gzip.next_in == 0) {  // Padding, which gzip allows too.
        ++gzip.next_in;
        --gzip.avail_in;
        continue;
      }
      inflateReset(&gzip);
    }
    const int status = inflate(&gzip, Z_NO_FLUSH);
    gzip.between_members = status == Z_STREAM_END;
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      throw FileError(name_, status == Z_BUF_ERROR
                                 ? "the gzip data is cut short"
                                 : "the gzip data is damaged");
    }
  }
  return room - gzip.avail_out;
}

}  // namespace tabsketch::cli
