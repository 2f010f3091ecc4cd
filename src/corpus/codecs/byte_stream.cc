#include "src/corpus/codecs/byte_stream.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace tabsketch::corpus {

constexpr std::size_t kLeastCapacity = 64 << 10;

std::size_t ByteStream::try_to_produce(char* out, std::size_t room) {
  constexpr std::size_t kMostAtOnce = 1 << 30;
  std::size_t count = 0;
  try {
    count = produce(out, std::min(room, kMostAtOnce));
  } catch (...) {
    error_ = std::current_exception();
  }
  ended_ = count == 0;
  return count;
}

std::string_view ByteStream::peek(std::size_t wanted) {
  if (end_ - begin_ < wanted && !ended_) {
    const char* unread = buffer_.get() + begin_;
    std::unique_ptr<char[]> old;
    if (capacity_ < wanted) {
      capacity_ = std::max(wanted, kLeastCapacity);
      old = std::exchange(buffer_,
                          std::make_unique_for_overwrite<char[]>(capacity_));
    }
    end_ -= std::exchange(begin_, 0);
    if (end_ != 0) std::memmove(buffer_.get(), unread, end_);
    while (end_ < wanted && !ended_) {
      end_ += try_to_produce(&buffer_[end_], capacity_ - end_);
    }
  }
  if (begin_ == end_ && error_) std::rethrow_exception(error_);
  return {buffer_.get() + begin_, end_ - begin_};
}

std::size_t ByteStream::read(char* out, std::size_t room) {
  std::size_t done = std::min(room, end_ - begin_);
  std::copy_n(buffer_.get() + begin_, done, out);
  begin_ += done;
  // A look at a long first record must not cost its size for the whole file.
  if (begin_ == end_ && capacity_ > kLeastCapacity) {
    buffer_.reset();
    capacity_ = begin_ = end_ = 0;
  }
  while (done < room && !ended_)
    done += try_to_produce(out + done, room - done);
  if (done == 0 && error_) std::rethrow_exception(error_);
  return done;
}

}  // namespace tabsketch::corpus
