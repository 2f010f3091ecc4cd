// Runs the built program in a folder of its own.

#ifndef TABSKETCH_TESTS_PROGRAM_PROGRAM_H_
#define TABSKETCH_TESTS_PROGRAM_PROGRAM_H_

#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <initializer_list>
#include <iterator>
#include <string>
#include <string_view>

namespace tabsketch::program {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  // The number after "key": in the output.
  double number(const std::string& key) const {
    const std::size_t at = out.find('"' + key + "\": ");
    if (at != std::string::npos)
      return std::stod(out.substr(at + key.size() + 4));
    ADD_FAILURE() << "no " << key << " in: " << out << err;
    return -1;
  }
};

// The words w<first> to w<first + count - 1>.
inline std::string words(int first, int count, std::string_view between = " ") {
  std::string text;
  for (int i = first; i < first + count; ++i) {
    text.append("w").append(std::to_string(i)).append(between);
  }
  return text;
}

template <class Unit>
std::string encoded(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof unit; ++i) {
      bytes +=
          static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
    }
  }
  return bytes;
}

// Document i of a corpus of 100, whose last 10 repeat its first 10.
template <class... Parts>
std::string concat(const Parts&... parts) {
  std::string all;
  (all.append(parts), ...);
  return all;
}

inline std::string document(int i) { return words(i % 90 * 100, 40); }

// Those from `first` up to but excluding `end`, as JSON Lines.
inline std::string json_lines(int first = 0, int end = 100) {
  std::string lines;
  for (int i = first; i < end; ++i) {
    lines += R"({"id": )" + std::to_string(i) + R"(, "url": "u)" +
             std::to_string(i % 25) + R"(", "text": ")" + document(i) + "\"}\n";
  }
  return lines;
}

inline constexpr std::string_view kTenDuplicates = "90 kept, 10 duplicates";

class ProgramTest : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder_.data()), nullptr); }
  void TearDown() override {
    EXPECT_EQ(std::system(("rm -r '" + folder_ + "'").c_str()), 0);
  }

  std::string path(const std::string& name) const {
    return folder_ + "/" + name;
  }

  void write(const std::string& name, std::string_view bytes) const {
    std::ofstream(path(name), std::ios::binary) << bytes;
  }

  std::string read(const std::string& name) const {
    std::ifstream file(path(name), std::ios::binary);
    EXPECT_TRUE(file.is_open()) << name;
    return {std::istreambuf_iterator<char>(file), {}};
  }

  // A shell command, in which `tabsketch` is the program.
  Outcome shell(const std::string& command) const {
    const int status =
        std::system(("cd '" + folder_ +
                     "' && tabsketch() { '" TABSKETCH_TOOL "' \"$@\"; } && (" +
                     command + ") </dev/null >.out 2>.err")
                        .c_str());
    return {WEXITSTATUS(status), read(".out"), read(".err")};
  }

  Outcome succeed(const std::string& command) const {
    Outcome outcome = shell(command);
    EXPECT_EQ(outcome.status, 0) << command << '\n' << outcome.err;
    return outcome;
  }

  Outcome run(const std::string& arguments) const {
    return succeed("tabsketch " + arguments);
  }

  void expect_error(const std::string& arguments, int status,
                    std::string_view message) const {
    const Outcome outcome = shell("tabsketch " + arguments);
    EXPECT_EQ(outcome.status, status) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
    EXPECT_PRED2(has, outcome.err, message) << arguments;
  }

  // Expects success, and all these words among the messages.
  Outcome expect_said(const std::string& arguments,
                      std::initializer_list<std::string_view> messages) const {
    Outcome outcome = run(arguments);
    for (const std::string_view message : messages) {
      EXPECT_PRED2(has, outcome.err, message) << arguments;
    }
    return outcome;
  }

  static bool has(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
  }

 private:
  std::string folder_ = testing::TempDir() + "tabsketch-XXXXXX";
};

}  // namespace tabsketch::program

#endif  // TABSKETCH_TESTS_PROGRAM_PROGRAM_H_
