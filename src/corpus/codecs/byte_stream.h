#ifndef TABSKETCH_SRC_CORPUS_CODECS_BYTE_STREAM_H_
#define TABSKETCH_SRC_CORPUS_CODECS_BYTE_STREAM_H_

#include <cstddef>
#include <exception>
#include <memory>
#include <string_view>

namespace tabsketch::corpus {

// Bytes that can be looked at before they are taken. An error is thrown only
// once all the bytes before it have been taken.
class ByteStream {
 public:
  virtual ~ByteStream() = default;

  // The unread bytes at hand: at least `wanted`, unless the end or an error
  // comes sooner. Valid until the next peek() or read().
  std::string_view peek(std::size_t wanted = 1);
  void skip(std::size_t count) { begin_ += count; }

  // Takes `room` bytes, unless the end or an error comes sooner.
  std::size_t read(char* out, std::size_t room);

 private:
  // Returns 0 only at the end.
  virtual std::size_t produce(char* out, std::size_t room) = 0;

  std::size_t try_to_produce(char* out, std::size_t room);

  std::unique_ptr<char[]> buffer_;
  std::size_t capacity_ = 0;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool ended_ = false;
  std::exception_ptr error_;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_CODECS_BYTE_STREAM_H_
