#ifndef TABSKETCH_TOOLS_CLI_INPUT_BYTE_READER_H_
#define TABSKETCH_TOOLS_CLI_INPUT_BYTE_READER_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace tabsketch::cli {

// What messages call a path: "stdin" for "-".
std::string display_name(const std::string& path);

// Whether the path ends in this lower-case extension, in any letter case.
bool has_extension(std::string_view path, std::string_view extension);

// The bytes of a file, or of stdin for "-", with gzip undone. Throws FileError.
class ByteReader {
 public:
  // Raw keys may begin like gzip by chance, so with `raw` only a name that ends
  // in .gz is unzipped.
  explicit ByteReader(const std::string& path, bool raw = false);
  ByteReader(const ByteReader&) = delete;
  ByteReader& operator=(const ByteReader&) = delete;
  ~ByteReader();

  const std::string& name() const { return name_; }

  // Whether opening the path again would give the same bytes.
  bool can_reopen() const { return file_size_.has_value(); }

  // How far into the file on disk reading has come.
  std::uint64_t offset() const { return offset_; }

  // Makes it an error for there to be more bytes than this in all.
  void limit_to(std::uint64_t bytes);

  // The unread bytes at hand: at least `wanted`, a few KiB at most, unless the
  // input ends sooner. Valid until the next call.
  std::string_view peek(std::size_t wanted = 1);
  void skip(std::size_t count) { begin_ += count; }

 private:
  using Buffer = std::array<char, 65536>;
  struct Gzip;

  // These return 0 only at the end.
  std::size_t read(char* out, std::size_t room);
  std::size_t unzip(char* out, std::size_t room);
  void check_limit(std::uint64_t bytes) const;

  std::string name_;
  std::unique_ptr<Buffer> buffer_;
  int descriptor_;
  bool may_be_gzip_;  // Until the first bytes tell.
  std::unique_ptr<Gzip> gzip_;
  std::optional<std::uint64_t> file_size_;
  std::uint64_t offset_ = 0;
  bool read_all_ = false;

  std::size_t begin_ = 0;
  std::size_t end_ = 0;
  bool ended_ = false;
  std::uint64_t total_ = 0;
  std::uint64_t limit_ = UINT64_MAX;
};

// The problem with a record of more than `limit` bytes.
std::string too_long(std::uint64_t limit);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_INPUT_BYTE_READER_H_
