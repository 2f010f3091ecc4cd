#include "tools/python/input/keys.h"

#include <algorithm>
#include <string>

#include "tabsketch/error.h"

namespace tabsketch::python {
namespace {

std::vector<std::uint64_t> copy_of(const Keys& keys, std::string_view what) {
  keys.require_every_row(what);
  return keys.visit([](auto all) {
    return std::vector<std::uint64_t>(all.begin(), all.end());
  });
}

void check_not_negative(std::uint64_t id) {
  if (const auto number = static_cast<std::int64_t>(id); number < 0) {
    refuse(std::to_string(number), "an id must be from 0 to 2**64 - 1");
  }
}

}  // namespace

Keys::Keys(nb::handle source, std::optional<std::uint64_t> seed,
           Reading reading)
    : column_(source), list_(seed) {
  if (ArrowReader* const reader = column_.arrow()) {
    list_.check_kind(*reader);
    if (!reader->next()) return;
    reading == Reading::kWhole ? read_whole(*reader) : next_part();
    return;
  }
  const std::optional<IntegerRun> run = column_.integers();
  if (column_.missing().empty() && borrow(run)) return;
  list_.add(column_, run);
  keys_.wide = list_.settle();
}

bool Keys::borrow(const std::optional<IntegerRun>& run) {
  if (!run) return false;
  const std::optional<KeySpan> keys = run->borrow();
  if (!keys) return false;
  keys_ = *keys;
  is_signed_ = run->is_signed;
  return true;
}

void Keys::read_whole(ArrowReader& reader) {
  if (reader.at_last_chunk() && borrow(reader.values().run())) return;
  list_.add_in_steps(reader.values(), 0, reader.values().size());
  list_.add(column_, std::nullopt);
  keys_.wide = list_.settle();
}

void Keys::next_part() {
  constexpr std::size_t kRowsPerPart = 1 << 17;
  ArrowReader& reader = *column_.arrow();
  if (rows_read_ == reader.values().size()) {
    reader.next();
    rows_read_ = 0;
  }
  const ArrowValues& values = reader.values();
  const std::size_t begin = rows_read_;
  rows_read_ = values.size();
  if (begin != 0 || !borrow(values.run())) {
    rows_read_ = std::min(rows_read_, begin + kRowsPerPart);
    list_.clear();
    list_.add_in_steps(values, begin, rows_read_);
    keys_ = {{}, list_.settle()};
  }
  has_more_parts_ = rows_read_ < values.size() || !reader.at_last_chunk();
}

void Keys::rows_to_offsets(std::span<std::uint64_t> rows) const {
  std::size_t before = 0;
  for (std::uint64_t& row : rows) {
    while (before < gaps().size() && gaps()[before] < row) ++before;
    row -= before;
  }
}

void Keys::require_every_row(std::string_view what) const {
  if (gaps().empty()) return;
  throw InvalidArgument("row " + std::to_string(gaps().front()) + " of the " +
                        std::string(what) +
                        " has no value; fill it in, or drop the row");
}

std::vector<std::uint64_t> integers(nb::handle source, std::string_view what) {
  return copy_of(Keys(source, std::nullopt), what);
}

std::uint64_t id_of(nb::handle source) {
  bool negative = false;
  const std::uint64_t id = integer_key(source, &negative);
  if (negative) check_not_negative(id);
  return id;
}

std::vector<std::uint64_t> ids_of(nb::handle source) {
  const Keys keys(source, std::nullopt);
  std::vector<std::uint64_t> ids = copy_of(keys, "ids");
  if (keys.is_signed()) std::ranges::for_each(ids, check_not_negative);
  return ids;
}

}  // namespace tabsketch::python
