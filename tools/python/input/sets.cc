#include "tools/python/input/sets.h"

#include <optional>

#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

constexpr std::string_view kSetsAdvice =
    "pass an iterable of sets of keys, or the keys of all sets and offsets";

}  // namespace

Sets::Sets(nb::handle source, std::uint64_t seed, const BlockSize& block)
    : column_(source), block_(block), list_(seed) {
  const ArrowReader* const reader = column_.arrow();
  if (reader == nullptr || reader->kind() == ArrowKind::kList ||
      reader->kind() == ArrowKind::kNull) {
    return;
  }
  refuse(reader->value_name(), reader->kind() == ArrowKind::kInteger
                                   ? kSetsAdvice
                                   : kOneStringAdvice);
}

bool Sets::is_full() const {
  const std::size_t sets = offsets_.size() - 1;
  return sets >= block_.sets &&
         offsets_.back() + sets * block_.set_cost >= block_.work;
}

bool Sets::next() {
  list_.clear();
  offsets_.assign(1, 0);
  if (ArrowReader* const reader = column_.arrow()) {
    if (rows_left_ == 0) {
      if (!reader->next()) return false;
      rows_left_ = reader->values().size();
    }
    const ArrowValues& lists = reader->values();
    if (lists.kind() == ArrowKind::kList &&
        lists.items().kind() == ArrowKind::kList) {
      refuse("list", "an item must be int, str or bytes");
    }
    const Released scope;
    if (!borrow_lists(lists)) read_lists(lists);
    rows_left_ -= offsets_.size() - 1;
  } else if (!ended_) {
    read_objects();
  }
  return offsets_.size() > 1;
}

void Sets::read_objects() {
  // No Python code runs between the sets of a list, so the strings of several
  // small ones can wait for one call that hashes them.
  const bool is_list = is_sequence(column_.values());
  for (nb::object set; !is_full(); offsets_.push_back(list_.size())) {
    ended_ = !column_.next(set, kSetsAdvice);
    if (ended_) break;
    if (!set) continue;
    if (is_sequence(set)) {
      list_.add_sequence(set);
      if (!is_list || Py_REFCNT(set.ptr()) == 1) list_.settle();
    } else {
      list_.settle();
      if (is_one_key(set)) refuse(set, kSetsAdvice);
      Column items(set);
      list_.add(items, items.integers());
    }
  }
  keys_ = {{}, list_.settle()};
}

// Lists of integers usually lie one after the other, as the library takes them.
bool Sets::borrow_lists(const ArrowValues& lists) {
  if (lists.kind() != ArrowKind::kList) return false;
  const std::optional<IntegerRun> items = lists.items().run();
  if (!items) return false;
  std::size_t first = 0;
  for (std::size_t row = lists.size() - rows_left_;
       row < lists.size() && !is_full(); ++row) {
    std::size_t total = offsets_.back();
    if (!lists.is_null(row)) {
      const auto [begin, end] = lists.range(row);
      if (total == 0) first = begin;
      if (begin != first + total) {
        offsets_.resize(1);
        return false;
      }
      total = end - first;
    }
    offsets_.push_back(total);
  }
  const auto keys = items->slice(first, first + offsets_.back()).borrow();
  if (keys) {
    keys_ = *keys;
  } else {
    offsets_.resize(1);
  }
  return keys.has_value();
}

void Sets::read_lists(const ArrowValues& lists) {
  for (std::size_t row = lists.size() - rows_left_;
       row < lists.size() && !is_full(); ++row) {
    if (!lists.is_null(row)) {
      const auto [begin, end] = lists.range(row);
      list_.add(lists.items(), begin, end);
    }
    offsets_.push_back(list_.size());
  }
  keys_ = {{}, list_.settle()};
}

}  // namespace tabsketch::python
