#include "tools/cli/byte_reader.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cstring>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"

namespace tabsketch::cli {

std::string display_name(const std::string& path) {
  return path == "-" ? "stdin" : printable(path);
}

std::string too_long(std::uint64_t limit) {
  return "longer than the limit of " + counted(limit, "byte") +
         "; --max-record raises it";
}

ByteReader::ByteReader(const std::string& path, bool raw)
    : name_(display_name(path)),
      buffer_(std::make_unique_for_overwrite<Buffer>()),
      descriptor_(path == "-" ? dup(STDIN_FILENO)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
  if (descriptor_ < 0) throw FileError(name_);
  struct stat status {};
  if (path != "-" && fstat(descriptor_, &status) == 0 &&
      S_ISREG(status.st_mode)) {
    file_size_ = status.st_size;
  }
  if (raw && !path.ends_with(".gz")) return;
  // zlib passes through what is not gzip.
  gzip_ = gzdopen(descriptor_, "rb");
  if (gzip_ == nullptr) {
    close(descriptor_);
    throw std::bad_alloc();
  }
  gzbuffer(gzip_, sizeof(Buffer) / 4);
}

ByteReader::~ByteReader() {
  if (gzip_ != nullptr) {
    gzclose(gzip_);
  } else {
    close(descriptor_);
  }
}

std::uint64_t ByteReader::offset() const {
  return can_reopen() ? lseek(descriptor_, 0, SEEK_CUR) : 0;
}

void ByteReader::limit_to(std::uint64_t bytes) {
  limit_ = bytes;
  check_limit(file_size_.value_or(0));
}

void ByteReader::check_limit(std::uint64_t bytes) const {
  if (bytes > limit_) throw FileError(name_, too_long(limit_));
}

std::string_view ByteReader::peek(std::size_t wanted) {
  char* const buffer = buffer_->data();
  while (end_ - begin_ < wanted && !ended_) {
    std::memmove(buffer, buffer + begin_, end_ - begin_);
    end_ -= begin_;
    begin_ = 0;
    const std::size_t count = read(buffer + end_, sizeof(Buffer) - end_);
    ended_ = count == 0;
    end_ += count;
    check_limit(total_ += count);
  }
  return {buffer + begin_, end_ - begin_};
}

std::size_t ByteReader::read(char* out, std::size_t room) {
  if (gzip_ == nullptr) {
    const ssize_t count = ::read(descriptor_, out, room);
    if (count < 0) throw FileError(name_);
    return count;
  }
  const int count = gzread(gzip_, out, static_cast<unsigned>(room));
  if (count > 0) return count;
  int problem = Z_OK;
  gzerror(gzip_, &problem);
  if (problem == Z_OK) return 0;
  if (problem == Z_ERRNO) throw FileError(name_);
  throw FileError(name_, problem == Z_BUF_ERROR ? "the gzip data is cut short"
                                                : "the gzip data is damaged");
}

}  // namespace tabsketch::cli
