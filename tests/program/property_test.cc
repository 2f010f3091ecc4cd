// Seeded random records give the same result in every form, compression and
// encoding, and at any number of threads. The files span many blocks, so CI
// runs this under ThreadSanitizer too.

#include <gtest/gtest.h>

#include <array>
#include <random>
#include <span>
#include <string>
#include <vector>

#include "tests/program/program.h"

namespace tabsketch::program {
namespace {

using Text = std::u32string;

struct Row {
  Text id;
  Text text;
};

Text widened(const std::string& ascii) { return {ascii.begin(), ascii.end()}; }

// Every fifth repeats an earlier one, and a few are longer than a block.
std::vector<Row> random_rows(std::mt19937& random, std::size_t count) {
  const std::array<Text, 16> awkward = {
      U",",   U";",  U"\t", U"\"", U"\"\"", U"\\", U"\n",   U"\r\n",
      U"\",", U"]}", U"{[", U"é",  U"𠮷",   U"|",  U"\n\n", U"\\\""};
  std::vector<Row> rows;
  for (std::size_t i = 0; i < count; ++i) {
    Text text;
    for (std::size_t left = i % 600 == 300 ? 40000 : random() % 60; left > 0;
         --left) {
      text += random() % 4 == 0 ? awkward[random() % awkward.size()] : U" ";
      text += widened("w" + std::to_string(random() % 100000));
    }
    rows.push_back({widened("r" + std::to_string(i)),
                    i % 5 == 4 ? rows[random() % i].text : text});
  }
  return rows;
}

Text json_of(const Row& row, const Text& gap) {
  Text out =
      U"{" + gap + U"\"id\": \"" + row.id + U"\"," + gap + U"\"text\": \"";
  for (const char32_t code : row.text) {
    if (code == '"' || code == '\\') out += '\\';
    out += code == '\n'   ? U"\\n"
           : code == '\r' ? U"\\r"
           : code == '\t' ? U"\\u0009"
                          : Text(1, code);
  }
  return out + U"\"" + gap + U"}";
}

Text cell_of(const Text& text, char32_t delimiter) {
  if (text.find_first_of(Text(U"\"\r\n") + delimiter) == Text::npos)
    return text;
  Text out = U"\"";
  for (const char32_t code : text) out.append(code == '"' ? 2 : 1, code);
  return out + U"\"";
}

constexpr std::array kForms = {
    "JsonLines",    "JsonArray", "PrettyJsonArray", "PrettyJsonObjects", "Csv",
    "SemicolonCsv", "Tsv"};

Text file_of(std::span<const Row> rows, unsigned form, const Text& line_end) {
  const char32_t delimiter = U"    ,;\t"[form];
  const bool is_array = form == 1 || form == 2;
  Text out = is_array    ? U"["
             : form >= 4 ? U"id" + Text(1, delimiter) + U"text" + line_end
                         : U"";
  for (const Row& row : rows) {
    if (is_array && &row != rows.data()) out += ',';
    out += form >= 4 ? row.id + delimiter + cell_of(row.text, delimiter)
                     : json_of(row, form >= 2 ? line_end : U"");
    if (form != 1) out += line_end;
  }
  return is_array ? out + U"]" : out;
}

std::string bytes_of(const Text& text, unsigned encoding) {
  if (encoding == 4) return encoded<char32_t>(U"\uFEFF" + text, false);
  if (encoding >= 2) {
    std::u16string units = u"\uFEFF";
    for (const char32_t code : text)
      units += code == U'𠮷' ? u"𠮷" : std::u16string(1, code);
    return encoded<char16_t>(units, encoding == 3);
  }
  std::string bytes = encoding == 1 ? "\uFEFF" : "";
  for (const char32_t code : text) {
    bytes += code == U'𠮷'  ? "𠮷"
             : code == U'é' ? "é"
                            : std::string(1, static_cast<char>(code));
  }
  return bytes;
}

class ProgramProperty : public ProgramTest,
                        public testing::WithParamInterface<unsigned> {};

TEST_P(ProgramProperty, TheSameRecordsGiveTheSameResult) {
  const unsigned form = GetParam();
  std::mt19937 random(form);
  const std::vector<Row> rows = random_rows(random, 1500);
  write("clean.jsonl", bytes_of(file_of(rows, 0, U"\n"), 0));

  // Three shards. The first is plain, for all the threads to read at once.
  succeed("mkdir shards");
  const std::array<Text, 3> line_ends = {U"\n", U"\r\n", U"\r"};
  const std::array<std::string, 4> packers = {"gzip -1", "zstd", "xz -0",
                                              "bzip2 -1"};
  const std::array<std::size_t, 4> bounds = {0, 1000, 1001 + random() % 400,
                                             rows.size()};
  for (unsigned i = 0; i < 3; ++i) {
    const std::string name = "shards/" + std::to_string(i);
    const auto part =
        std::span(rows).subspan(bounds[i], bounds[i + 1] - bounds[i]);
    write(name, bytes_of(file_of(part, form, line_ends[(form + i) % 3]),
                         i == 0 ? form % 2 : (form + i) % 5));
    const std::string& packer = packers[(form + i) % 4];
    // Without the tool, the shard stays plain.
    if (i != 0)
      shell((packer + " < ")
                .append(name)
                .append(" > packed && mv packed ")
                .append(name));
  }

  const std::string fields = " --field text --id-field id";
  const std::string many =
      fields + " --threads " + std::to_string(2 + form % 4);
  const std::string index =
      run("index clean.jsonl -o - --threads 1" + fields).out;
  EXPECT_TRUE(run("index shards -o -" + many).out == index);
  EXPECT_TRUE(
      run("sketch shards -o - --sketch hll --field text --threads 3").out ==
      run("sketch clean.jsonl -o - --sketch hll --threads 1").out);

  const Outcome clean =
      run("dedup clean.jsonl --json -o kept.jsonl --threads 1" + fields);
  EXPECT_GT(clean.out.size(), 5000);
  EXPECT_TRUE(succeed("cat shards/1 | tabsketch dedup shards/0 - shards/2 "
                      "--json -o kept.gz" +
                      many)
                  .out == clean.out);
  EXPECT_TRUE(run("index kept.gz -o -" + many).out ==
              run("index kept.jsonl -o -" + many).out);
}

INSTANTIATE_TEST_SUITE_P(EachForm, ProgramProperty,
                         testing::Range<unsigned>(0, kForms.size()),
                         [](const auto& form) { return kForms[form.param]; });

}  // namespace
}  // namespace tabsketch::program
