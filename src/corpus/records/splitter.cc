#include "src/corpus/records/splitter.h"

#include <algorithm>
#include <utility>

#include "src/corpus/codecs/byte_reader.h"
#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/records/csv.h"
#include "src/corpus/records/json_bounds.h"
#include "src/corpus/records/json_pruning.h"
#include "src/corpus/records/json_record.h"

namespace tabsketch::corpus {
namespace {

// An unfinished record is put in front of the next block, which then stays.
constexpr std::size_t kHeadroom = 32 << 10;

// A record's length leaves out its byte-order mark and line end.
constexpr std::size_t kUncountedBytes = 5;

// Adds to `line` the line ends that it is moved over.
class LineCounter {
 public:
  LineCounter(std::string_view text, std::uint64_t& line)
      : ends_(text, false), next_(ends_.after(0)), line_(line) {}

  void move_to(std::size_t at) {
    for (; next_ <= at; next_ = ends_.after(next_)) ++line_;
  }

 private:
  LineEnds ends_;
  std::size_t next_;
  std::uint64_t& line_;
};

}  // namespace

Splitter::Splitter(const Layout& layout, std::string name, Limits limits,
                   std::uint64_t offset)
    : layout_(layout),
      name_(std::move(name)),
      limits_(limits),
      offset_(offset),
      line_(layout.head_lines + 1),
      in_array_(layout.is_wrapped()) {
  // A Locator has 32 bits for the length.
  limits_.record = std::min<std::uint64_t>(limits.record, UINT32_MAX - 16);
  const bool by_lines = !layout.is_table() && layout.form != InputForm::kJson;
  limits_.search =
      by_lines ? limits_.record : std::max(limits_.record, limits.search);
}

char* Splitter::room_in(Cut& cut, std::size_t bytes) {
  const std::size_t needed = kHeadroom + bytes + JsonRecord::kPadding;
  if (cut.buffer.size() < needed) cut.buffer.resize(needed);
  return &cut.buffer[kHeadroom];
}

void Splitter::split(Cut& cut, std::size_t bytes, Then then) {
  cut.spans.clear();
  cut.tail.clear();
  if (has_backlog()) bytes = take_backlog(cut, bytes);
  if (has_backlog()) then = Then::kMore;
  char* const block = &cut.buffer[kHeadroom];
  const std::size_t total = unfinished_.size() + bytes;
  std::string_view text;
  if (unfinished_.size() <= kHeadroom) {
    char* const start = block - unfinished_.size();
    unfinished_.copy(start, unfinished_.size());
    text = {start, total};
  } else {
    unfinished_.append(block, bytes);
    if (then == Then::kMore && !is_worth_searching({block, bytes})) return;
    unfinished_.append(JsonRecord::kPadding, '\0');
    cut.joined.swap(unfinished_);  // Both keep their memory for the next.
    text = {cut.joined.data(), total};
  }

  const bool complete = then == Then::kEnd;
  const std::size_t used = layout_.is_table() ? split_rows(text, complete, cut)
                           : layout_.form == InputForm::kJson
                               ? split_values(text, complete, cut)
                               : split_lines(text, complete, cut);
  offset_ += used;
  if (is_full(cut) && used < total) {
    put_back(text.substr(used));
    unfinished_.clear();
    return;
  }
  if (is_too_long(total - used)) {
    throw DamagedFile(place(), too_long(limits_.record));
  }
  unfinished_ = text.substr(used);
  retry_at_ = 2 * unfinished_.size();
}

// The new bytes go to its end, and its start takes their place. That is a short
// piece, so that little is copied and searched in vain.
std::size_t Splitter::take_backlog(Cut& cut, std::size_t bytes) {
  const std::size_t piece =
      std::min<std::size_t>(16 * limits_.spans, 256 << 10);
  if (bytes != 0) {
    backlog_.erase(0, std::exchange(backlog_at_, 0));
    backlog_.append(&cut.buffer[kHeadroom], bytes);
  }
  const std::size_t count =
      backlog_.copy(room_in(cut, piece), piece, backlog_at_);
  backlog_at_ += count;
  return count;
}

void Splitter::put_back(std::string_view text) {
  const std::size_t room = std::min(text.size(), backlog_at_);
  backlog_at_ -= room;
  backlog_.replace(backlog_at_, room, text);
}

// A line ends at the first line end. Other records may hold many, so they are
// searched again only when they have doubled.
bool Splitter::is_worth_searching(std::string_view block) const {
  if (is_too_long(unfinished_.size())) return true;
  if (layout_.is_table() || layout_.form == InputForm::kJson) {
    return unfinished_.size() >= retry_at_;
  }
  return LineEnds(block, false).after(0) != kUnfinished;
}

std::size_t Splitter::split_lines(std::string_view text, bool complete,
                                  Cut& cut) {
  const bool keeps_blanks = layout_.form == InputForm::kLines;
  LineEnds ends(text, complete);
  std::size_t at = 0;
  for (std::size_t end = 0; at < text.size(); at = end, ++line_) {
    if (is_full(cut)) return at;
    end = ends.after(at);
    if (end == kUnfinished) break;
    if (std::exchange(skipping_line_, false)) continue;
    const std::string_view content = content_of(text.substr(at, end - at));
    if (keeps_blanks || content.size() > limits_.record ||
        !std::all_of(content.begin(), content.end(), is_blank)) {
      add_span(text, at, end, cut);
    }
  }
  // Reported at once, because a line that is too long may never end.
  if (!skipping_line_ && is_too_long(text.size() - at)) {
    cut.spans.push_back({{}, offset_ + at, line_});
    skipping_line_ = true;
  }
  if (!skipping_line_) return at;
  return text.size() - (text.ends_with('\r') ? 1 : 0);
}

std::size_t Splitter::split_rows(std::string_view text, bool complete,
                                 Cut& cut) {
  LineEnds ends(text, complete);
  LineCounter counter(text, line_);
  std::size_t at = 0;
  while (at < text.size() && !is_full(cut)) {
    const std::size_t end = row_end(text, at, layout_, ends, complete);
    if (end == kUnfinished) break;
    const std::string_view row = content_of(text.substr(at, end - at));
    // In one column, a row like the header may as well be data.
    const bool is_header =
        layout_.delimiter != kNoDelimiter && row == layout_.header_row;
    if (!is_header && !is_blank_row(row, layout_.delimiter)) {
      if (row.size() > limits_.record &&
          may_hold_rows(row, layout_, layout_.column_names.size())) {
        throw DamagedFile(
            place(), too_long(limits_.record) +
                         ", and --quotes none would read its lines as rows");
      }
      add_span(text, at, end, cut);
    }
    counter.move_to(at = end);
  }
  return at;
}

std::size_t Splitter::split_values(std::string_view text, bool complete,
                                   Cut& cut) {
  if (!tail_.empty()) return take_tail(text, complete, cut);
  LineCounter counter(text, line_);
  std::size_t at = 0;
  for (;;) {
    const std::size_t start = past_blanks(text, at);
    if (start == text.size()) break;
    if (is_full(cut)) return at;
    const char first = text[start];
    if (first == ']' && layout_.is_wrapped()) {
      counter.move_to(start);
      return at + take_tail(text.substr(at), complete, cut);
    }
    const bool is_sign = first == ',' || first == (in_array_ ? ']' : '[');
    const std::size_t end = is_sign ? start + 1 : json_value_end(text, start);
    if (end == kUnfinished) break;
    counter.move_to(start);
    if (!is_sign && needs_comma_) {
      throw DamagedFile(place(),
                        "a comma or a ] is missing from the JSON array");
    }
    if (!is_sign) add_span(text, at, end, cut);
    if (is_sign && first != ',') in_array_ = !in_array_;
    needs_comma_ = in_array_ && !is_sign;
    counter.move_to(at = end);
  }
  if (complete && (in_array_ || past_blanks(text, at) < text.size())) {
    counter.move_to(past_blanks(text, at));
    // A lost quote or brace would make one unfinished record of all the rest.
    throw DamagedFile(
        place(), "the JSON is cut short, or a quote or a bracket is missing");
  }
  return at;
}

std::size_t Splitter::take_tail(std::string_view text, bool complete,
                                Cut& cut) {
  tail_ += text;
  if (is_too_long(tail_.size()))
    throw DamagedFile(
        place(), "what follows the records is " + too_long(limits_.record));
  if (!complete) return text.size();
  try {
    check_json(layout_.head + tail_);
  } catch (const BadSyntax&) {
    throw DamagedFile(place(),
                      "the JSON around the records is malformed or cut short, "
                      "or more follows it");
  }
  cut.tail = std::move(tail_);
  return text.size();
}

void Splitter::add_span(std::string_view text, std::size_t begin,
                        std::size_t end, Cut& cut) const {
  std::string_view bytes = text.substr(begin, end - begin);
  if (bytes.size() > limits_.record &&
      content_of(bytes).size() > limits_.record) {
    bytes = {};
  }
  cut.spans.push_back({bytes, offset_ + begin, line_});
}

bool Splitter::is_too_long(std::size_t unfinished_bytes) const {
  return unfinished_bytes > limits_.search + kUncountedBytes;
}

std::string Splitter::place() const {
  return name_ + ":" + std::to_string(line_);
}

}  // namespace tabsketch::corpus
