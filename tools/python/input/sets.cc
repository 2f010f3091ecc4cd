#include "tools/python/input/sets.h"

#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

constexpr std::string_view kSetsAdvice =
    "pass an iterable of sets of keys, or the keys of all sets and offsets";

}  // namespace

Sets::Sets(nb::handle source, const StringHasher& hasher,
           const BlockSize& block)
    : source_(source), block_(block), list_(&hasher) {
  const ArrowReader* const reader = source_.arrow();
  if (reader == nullptr || reader->kind() == ColumnKind::kList ||
      reader->kind() == ColumnKind::kMissing) {
    return;
  }
  refuse(reader->value_name(), reader->kind() == ColumnKind::kString
                                   ? kOneStringAdvice
                                   : kSetsAdvice);
}

bool Sets::is_full() const {
  const std::size_t sets = offsets_.size() - 1;
  return sets >= block_.sets &&
         offsets_.back() + sets * block_.set_cost >= block_.work;
}

bool Sets::next() {
  list_.clear();
  offsets_.assign(1, 0);
  if (ArrowReader* const reader = source_.arrow()) {
    if (rows_left_ == 0) {
      if (!reader->next()) return false;
      rows_left_ = reader->values().size();
    }
    const Column& lists = reader->values();
    if (lists.items().kind() == ColumnKind::kList) refuse("list", kItemAdvice);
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
  const bool is_list = is_sequence(source_.values());
  for (nb::object set; !is_full(); offsets_.push_back(list_.size())) {
    ended_ = !source_.next(set, kSetsAdvice);
    if (ended_) break;
    if (!set || set.is_none()) continue;
    if (is_sequence(set)) {
      list_.add_sequence(set, source_.next_sequence());
      if (!is_list || Py_REFCNT(set.ptr()) == 1) list_.settle();
    } else {
      list_.settle();
      if (is_one_number(set)) refuse(set, kSetsAdvice);
      Source items(set);
      list_.add(items);
    }
  }
  column_ = list_.column();
}

// Lists usually lie one after the other, as the library takes them.
bool Sets::borrow_lists(const Column& lists) {
  std::size_t first = 0;
  for (std::size_t row = lists.size() - rows_left_;
       row < lists.size() && !is_full(); ++row) {
    const auto [begin, end] = lists.list(row);
    const std::size_t total = offsets_.back();
    if (total == 0) first = begin;
    if (begin != end && begin != first + total) {
      offsets_.resize(1);
      return false;
    }
    offsets_.push_back(total + (end - begin));
  }
  column_ = lists.items().slice(first, offsets_.back());
  return true;
}

void Sets::read_lists(const Column& lists) {
  const Column items = lists.items();
  for (std::size_t row = lists.size() - rows_left_;
       row < lists.size() && !is_full(); ++row) {
    const auto [begin, end] = lists.list(row);
    list_.add(items.slice(begin, end - begin));
    offsets_.push_back(list_.size());
  }
  column_ = list_.column();
}

}  // namespace tabsketch::python
