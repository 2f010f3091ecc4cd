#ifndef TABSKETCH_TOOLS_CLI_STANDARD_OUTPUT_H_
#define TABSKETCH_TOOLS_CLI_STANDARD_OUTPUT_H_

#include <iostream>
#include <streambuf>
#include <string>
#include <string_view>
#include <utility>

#include "src/corpus/platform.h"
#include "tools/cli/messages.h"

namespace tabsketch::cli {

// While one of these lives, std::cout throws FileError at the first write that
// fails, so that no command runs on with its results going nowhere.
class StandardOutput : private std::streambuf {
 public:
  StandardOutput() : previous_(std::cout.rdbuf(this)) {
    std::cout.exceptions(std::ios::badbit);
  }
  StandardOutput(const StandardOutput&) = delete;
  StandardOutput& operator=(const StandardOutput&) = delete;

  ~StandardOutput() override {
    std::cout.exceptions(std::ios::goodbit);
    std::cout.flush();  // What was found before an error.
    std::cout.rdbuf(previous_);
  }

 private:
  static constexpr std::size_t kBufferBytes = 8192;

  std::streamsize xsputn(const char* bytes, std::streamsize count) override {
    buffer_.append(bytes, count);
    if (is_terminal_ ? buffer_.ends_with('\n')
                     : buffer_.size() >= kBufferBytes) {
      sync();
    }
    return count;
  }

  int_type overflow(int_type code) override {
    const char byte = traits_type::to_char_type(code);
    if (code != traits_type::eof()) xsputn(&byte, 1);
    return traits_type::not_eof(code);
  }

  int sync() override {
    clear_progress();
    file_.write(std::exchange(buffer_, {}));
    return 0;
  }

  corpus::File file_ = corpus::File::standard_output();
  bool is_terminal_ = corpus::stdout_is_terminal();
  std::string buffer_;
  std::streambuf* previous_;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_STANDARD_OUTPUT_H_
