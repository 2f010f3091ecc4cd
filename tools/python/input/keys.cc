#include "tools/python/input/keys.h"

#include <algorithm>
#include <string>

#include "tabsketch/error.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

// Empty if every row has a value.
std::vector<std::uint8_t> presence_of(const Column& column) {
  if (!column.may_have_missing()) return {};
  std::vector<std::uint8_t> present(column.size());
  column.presence(present);
  return present;
}

std::vector<std::uint64_t> integers_of(const Keys& keys,
                                       std::string_view what) {
  keys.require_integers(what);
  keys.require_every_row(what);
  return keys.copy();
}

void check_not_negative(std::uint64_t id) {
  if (const auto number = static_cast<std::int64_t>(id); number < 0) {
    refuse(std::to_string(number), "an id must be from 0 to 2**64 - 1");
  }
}

}  // namespace

Keys::Keys(nb::handle source, const StringHasher* hasher, Reading reading)
    : source_(source), list_(hasher) {
  if (ArrowReader* const reader = source_.arrow()) {
    list_.admit(reader->kind());
    if (!reader->next()) return;
    const bool is_one_chunk = reader->at_last_chunk();
    if (is_one_chunk || reading == Reading::kInParts) {
      column_ = reader->values();
      has_more_parts_ = !is_one_chunk;
      return;
    }
    list_.add_in_steps(reader->values());
  } else if (const std::optional<Column> numbers = source_.numbers()) {
    list_.admit(numbers->kind());
    column_ = *numbers;
    return;
  }
  list_.add(source_);
  column_ = list_.column();
}

void Keys::next_part() {
  ArrowReader& reader = *source_.arrow();
  reader.next();
  column_ = reader.values();
  has_more_parts_ = !reader.at_last_chunk();
}

void Keys::require_integers(std::string_view what) const {
  if (!holds(ColumnKind::kFloat)) return;
  refuse("floats; astype(numpy.int64) converts whole numbers",
         "the " + std::string(what) + " must be integers");
}

void Keys::require_every_row(std::string_view what) const {
  const std::vector<std::uint8_t> present = presence_of(column_);
  const auto gap = std::ranges::find(present, 0);
  if (gap == present.end()) return;
  throw InvalidArgument("row " + std::to_string(gap - present.begin()) +
                        " of the " + std::string(what) +
                        " has no value; fill it in, or drop the row");
}

std::vector<std::uint64_t> Keys::copy() const {
  constexpr std::size_t kFirstPiece = 65536;
  std::vector<std::uint64_t> keys(size());
  in_pieces(size(), kFirstPiece, [&](std::size_t begin, std::size_t length) {
    column_.slice(begin, length)
        .keys(list_.hasher(), std::span(keys).subspan(begin, length));
  });
  const std::vector<std::uint8_t> present = presence_of(column_);
  if (present.empty()) return keys;
  std::size_t kept = 0;
  for (std::size_t row = 0; row < keys.size(); ++row) {
    if (present[row] != 0) keys[kept++] = keys[row];
  }
  keys.resize(kept);
  return keys;
}

std::vector<std::uint64_t> integers(nb::handle source, std::string_view what) {
  return integers_of(Keys(source, nullptr), what);
}

std::uint64_t id_of(nb::handle source) {
  if (is_string(source)) {
    refuse(source,
           "an id must be an int, such as a position in a list of names");
  }
  bool negative = false;
  const std::uint64_t id = integer_key(source, &negative);
  if (negative) check_not_negative(id);
  return id;
}

std::vector<std::uint64_t> ids_of(nb::handle source) {
  const Keys keys(source, nullptr);
  std::vector<std::uint64_t> ids = integers_of(keys, "ids");
  if (keys.holds(ColumnKind::kSigned)) {
    std::ranges::for_each(ids, check_not_negative);
  }
  return ids;
}

}  // namespace tabsketch::python
