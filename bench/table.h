#ifndef TABSKETCH_BENCH_TABLE_H_
#define TABSKETCH_BENCH_TABLE_H_

#include <algorithm>
#include <iomanip>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace tabsketch::bench {

inline std::string fixed(double value, int decimals = 2) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

// A Markdown table, padded so that it reads well on a terminal too.
class Table {
 public:
  using Cells = std::vector<std::string>;

  explicit Table(Cells heading) : rows_{std::move(heading)} {}

  void add(Cells cells) { rows_.push_back(std::move(cells)); }

  std::string text() const {
    Cells rule(rows_.front().size());
    for (const Cells& row : rows_) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        rule[i].resize(std::max(rule[i].size(), row[i].size()), '-');
      }
    }
    std::vector<Cells> lines = rows_;
    lines.insert(lines.begin() + 1, rule);
    std::string all;
    for (Cells& line : lines) {
      line.resize(rule.size());
      for (std::size_t i = 0; i < line.size(); ++i) {
        line[i].resize(rule[i].size(), ' ');
        all += "| " + line[i] + " ";
      }
      all += "|\n";
    }
    return all;
  }

 private:
  std::vector<Cells> rows_;
};

}  // namespace tabsketch::bench

#endif  // TABSKETCH_BENCH_TABLE_H_
