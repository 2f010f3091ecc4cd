#include "tools/cli/input/splitter.h"

#include <algorithm>
#include <utility>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/byte_reader.h"
#include "tools/cli/input/csv.h"
#include "tools/cli/input/json_bounds.h"
#include "tools/cli/input/json_record.h"

namespace tabsketch::cli {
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

Splitter::Splitter(const Layout& layout, std::string name,
                   std::uint64_t max_record, std::uint64_t offset)
    : layout_(layout),
      name_(std::move(name)),
      // A Locator has 32 bits for the length.
      max_record_(std::min<std::uint64_t>(max_record, UINT32_MAX - 16)),
      offset_(offset),
      line_(layout.head_lines + 1) {}

char* Splitter::room_in(Cut& cut, std::size_t bytes) {
  const std::size_t needed = kHeadroom + bytes + JsonRecord::kPadding;
  if (cut.buffer.capacity() > 4 * needed + (1 << 20))
    std::string().swap(cut.buffer);
  if (cut.buffer.size() < needed) cut.buffer.resize(needed);
  return &cut.buffer[kHeadroom];
}

void Splitter::split(Cut& cut, std::size_t bytes, Then then) {
  cut.spans.clear();
  char* const block = &cut.buffer[kHeadroom];
  const std::size_t total = unfinished_.size() + bytes;
  std::string_view text;
  if (unfinished_.size() <= kHeadroom) {
    char* const start = block - unfinished_.size();
    unfinished_.copy(start, unfinished_.size());
    text = {start, total};
  } else {
    unfinished_.append(block, bytes);
    if (then == Then::kMore && total < retry_at_ && !is_too_long(total)) return;
    unfinished_.append(JsonRecord::kPadding, '\0');
    cut.buffer = std::exchange(unfinished_, {});
    text = {cut.buffer.data(), total};
  }

  const bool complete = then == Then::kEnd;
  const std::size_t used = layout_.is_table() ? split_rows(text, complete, cut)
                           : layout_.form == InputForm::kJson
                               ? split_values(text, complete, cut)
                               : split_lines(text, complete, cut);
  if (is_too_long(total - used)) {
    throw DamagedFile(place(), too_long(max_record_));
  }
  offset_ += used;
  unfinished_ = text.substr(used);
  retry_at_ = 2 * unfinished_.size();
}

std::size_t Splitter::split_lines(std::string_view text, bool complete,
                                  Cut& cut) {
  const bool keeps_blanks = layout_.form == InputForm::kLines;
  LineEnds ends(text, complete);
  std::size_t at = 0;
  for (std::size_t end = 0; at < text.size(); at = end, ++line_) {
    end = ends.after(at);
    if (end == kUnfinished) break;
    if (std::exchange(skipping_line_, false)) continue;
    const std::string_view content = content_of(text.substr(at, end - at));
    if (keeps_blanks || content.size() > max_record_ ||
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
  while (at < text.size()) {
    const std::size_t end =
        row_end(text, at, layout_.delimiter, ends, complete);
    if (end == kUnfinished) break;
    const std::string_view row = content_of(text.substr(at, end - at));
    // In one column, a row like the header may as well be data.
    const bool is_header =
        layout_.delimiter != kNoDelimiter && row == layout_.header_row;
    if (!is_header && !is_blank_row(row, layout_.delimiter)) {
      add_span(text, at, end, cut);
    }
    counter.move_to(at = end);
  }
  return at;
}

std::size_t Splitter::split_values(std::string_view text, bool complete,
                                   Cut& cut) {
  LineCounter counter(text, line_);
  std::size_t at = 0;
  for (;;) {
    const std::size_t start = past_blanks(text, at);
    if (start == text.size()) break;
    const char first = text[start];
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

void Splitter::add_span(std::string_view text, std::size_t begin,
                        std::size_t end, Cut& cut) const {
  std::string_view bytes = text.substr(begin, end - begin);
  if (bytes.size() > max_record_ && content_of(bytes).size() > max_record_) {
    bytes = {};
  }
  cut.spans.push_back({bytes, offset_ + begin, line_});
}

bool Splitter::is_too_long(std::size_t unfinished_bytes) const {
  return unfinished_bytes > max_record_ + kUncountedBytes;
}

std::string Splitter::place() const {
  return name_ + ":" + std::to_string(line_);
}

}  // namespace tabsketch::cli
