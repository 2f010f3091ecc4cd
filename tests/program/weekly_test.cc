// A week's job on real text, the comments of this project's headers, against an
// answer that compares every two documents and shares no code with the program.

#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <fstream>
#include <iterator>
#include <map>
#include <numeric>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "tests/program/program.h"

namespace tabsketch::program::weekly_test {
namespace {

using Words = std::vector<std::string>;
using Shingles = std::vector<int>;  // Sorted.

// Only the runs of letters, so that no rule on words needs repeating here.
Words real_words() {
  std::set<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(
           TABSKETCH_SOURCE_DIR "/include")) {
    if (entry.path().extension() == ".h") paths.insert(entry.path());
  }
  Words all;
  for (const std::filesystem::path& path : paths) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      if (line.find("//") == std::string::npos) continue;
      std::string word;
      for (const unsigned char byte : line.substr(line.find("//")) + " ") {
        if (std::isalpha(byte) != 0) {
          word += static_cast<char>(std::tolower(byte));
        } else if (!word.empty()) {
          all.push_back(std::exchange(word, {}));
        }
      }
    }
  }
  return all;
}

std::string joined(const Words& words) {
  std::string text;
  for (const std::string& word : words)
    text += (text.empty() ? "" : " ") + word;
  return text;
}

class ProgramWeekly : public ProgramTest {
 protected:
  static constexpr std::size_t kShards = 4;

  struct Document {
    std::string text;
    Shingles shingles;
  };

  void SetUp() override {
    ProgramTest::SetUp();
    const Words words = real_words();
    constexpr std::size_t kLength = 80;
    ASSERT_GT(words.size(), 100 * kLength);
    for (std::size_t page = 0; page < 100; ++page) {
      const Words text(words.begin() + page * kLength,
                       words.begin() + (page + 1) * kLength);
      for (std::size_t copies = 1 + page % 5; copies > 0; --copies) {
        week_.push_back(document_of(edited(text)));
      }
      if (page % 7 == 0) last_week_.push_back(document_of(edited(text)));
      if (page % 9 == 0) {
        questions_.push_back(
            document_of({text.begin() + 20, text.begin() + 38}));
      }
    }
    std::ranges::shuffle(week_, random_);
    write_inputs();
  }

  // Cut at either end, and with a word or two replaced.
  Words edited(Words text) {
    text.resize(text.size() - random_() % 8);
    text.erase(text.begin(), text.begin() + random_() % 4);
    for (std::size_t edits = random_() % 5 / 2; edits > 0; --edits) {
      text[random_() % text.size()] = "typo";
    }
    return text;
  }

  Document document_of(const Words& words) {
    std::set<int> shingles;
    for (auto at = words.begin(); at + 4 < words.end(); ++at) {
      shingles.insert(numbers_.emplace(joined({at, at + 5}), numbers_.size())
                          .first->second);
    }
    return {joined(words), {shingles.begin(), shingles.end()}};
  }

  std::string record(std::size_t i) const {
    return R"({"url": "u)" + std::to_string(i) + R"(", "body": ")" +
           week_[i].text + "\"}\n";
  }
  std::size_t shard_of(std::size_t i) const {
    return i * kShards / week_.size();
  }
  static std::string shard_name(std::size_t shard) {
    return "/" + std::to_string(shard) + ".jsonl";
  }

  void write_inputs() const {
    std::vector<std::string> shards(kShards);
    for (std::size_t i = 0; i < week_.size(); ++i) {
      shards[shard_of(i)] += record(i);
    }
    succeed("mkdir week last");
    for (std::size_t i = 0; i < kShards; ++i) {
      write("week" + shard_name(i), shards[i]);
    }
    std::string lines;
    for (const Document& old : last_week_) {
      lines += R"({"body": ")" + old.text + "\"}\n";
    }
    write("last/0.jsonl", lines);
    lines.clear();
    for (const Document& question : questions_) lines += question.text + "?\n";
    write("questions.txt", lines);
    succeed("gzip week/* last/*");
  }

  static std::size_t shared(const Document& a, const Document& b) {
    Shingles both;
    std::ranges::set_intersection(a.shingles, b.shingles,
                                  std::back_inserter(both));
    return both.size();
  }
  static bool resembles(const Document& a, const Document& b) {
    const std::size_t both = shared(a, b);
    return 5 * both >= 4 * (a.shingles.size() + b.shingles.size() - both);
  }
  static bool holds(const Document& a, const Document& b) {
    return 5 * shared(a, b) >= 4 * b.shingles.size();
  }

  // The shards of the output, each followed by a blank line.
  template <class Matches>
  std::string expected(const Matches& matches_last_week) const {
    std::vector<std::size_t> order(week_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
      return week_[i].text.size();
    });
    std::set<std::size_t> kept;
    std::map<int, int> dropped_by;
    for (const std::size_t i : order) {
      const auto any = [&](const auto& others, const auto& matches) {
        return std::ranges::any_of(others, [&](const Document& other) {
          return matches(week_[i], other);
        });
      };
      if (any(questions_, holds)) {
        ++dropped_by[0];
      } else if (any(last_week_, matches_last_week)) {
        ++dropped_by[1];
      } else if (std::ranges::any_of(kept, [&](std::size_t other) {
                   return resembles(week_[i], week_[other]);
                 })) {
        ++dropped_by[2];
      } else {
        kept.insert(i);
      }
    }
    for (const int rule : {0, 1, 2}) EXPECT_GT(dropped_by[rule], 5) << rule;
    std::vector<std::string> shards(kShards);
    for (const std::size_t i : kept) shards[shard_of(i)] += record(i);
    std::string all;
    for (const std::string& shard : shards) all += shard + "\n";
    return all;
  }

  // Runs the commands, in which `dedup` stands for the program with its flags.
  void expect_every_way(const std::string& commands,
                        const std::string& shards) const {
    const std::string script =
        "rm -rf safe out; dedup() { tabsketch dedup --field body --id-field "
        "url $how \"$@\"; } && " +
        commands + " && for f in out/*; do gzip -d < $f; echo; done";
    for (const std::string how : {"how='--threads 1'; ", "how='--threads 2'; ",
                                  "how='--threads 1 --memory 24M'; ",
                                  "how='--threads 2 --memory 24M'; "}) {
      EXPECT_EQ(succeed(how + script).out, shards) << how;
    }
  }

  std::mt19937 random_{1};
  std::map<std::string, int> numbers_;
  std::vector<Document> week_;
  std::vector<Document> last_week_;
  std::vector<Document> questions_;
};

// The recall is so high that no pair is missed, as the headers come to change.
TEST_F(ProgramWeekly, InOneCommand) {
  expect_every_way(
      "dedup week --keep longest --recall 0.999999 --against last "
      "--against questions.txt --against-input lines --containment 0.8 -o out/",
      expected(holds));
}

TEST_F(ProgramWeekly, WithARuleForEachReference) {
  expect_every_way(
      "dedup week --against questions.txt --against-input lines "
      "--containment 0.8 --only-against -o safe/ && "
      "dedup safe --keep longest --recall 0.999999 --against last -o out/",
      expected(resembles));
}

}  // namespace
}  // namespace tabsketch::program::weekly_test
