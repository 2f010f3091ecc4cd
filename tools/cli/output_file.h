#ifndef TABSKETCH_TOOLS_CLI_OUTPUT_FILE_H_
#define TABSKETCH_TOOLS_CLI_OUTPUT_FILE_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

struct gzFile_s;

namespace tabsketch::cli {

// A file that appears whole, at commit(), or not at all: until then the bytes
// go to a temporary file beside it. "-", a pipe or a device is written
// directly. A name that ends in .gz is compressed. One at a time. Throws
// FileError.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile() { discard(); }

  void write(std::string_view bytes);
  void write(std::span<const std::uint8_t> bytes) {
    write({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  }
  void commit();

 private:
  void open_temporary(const std::string& path, unsigned mode);
  void discard();

  std::string name_;
  std::string target_;
  std::string temporary_;
  int descriptor_ = -1;
  gzFile_s* stream_ = nullptr;
};

// Throws UsageError if `output` is one of the inputs, under whatever name.
void refuse_to_overwrite(std::span<const std::string> inputs,
                         const std::string& output);

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_OUTPUT_FILE_H_
