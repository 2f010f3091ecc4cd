#include "tools/python/input/key_list.h"

#include <algorithm>

#include "tabsketch/error.h"
#include "tabsketch/string_key.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

constexpr std::string_view kKeysAdvice =
    "pass an integer array, or an iterable of int, str or bytes";
constexpr std::string_view kNoSeedAdvice =
    "pass integers (string_key() makes one of a str)";

// Items between two looks for a signal.
constexpr std::size_t kItemsPerPoll = 65536;

// The items of a list lie all over the heap.
void prefetch_item(const PyObject* item) {
  const char* const header = reinterpret_cast<const char*>(item);
  __builtin_prefetch(header + offsetof(PyObject, ob_type));
  __builtin_prefetch(header + sizeof(PyASCIIObject));
}

// Converts items until take(item, i) declines one or `count` are done, and
// returns how many were. The list goes on for `known` items.
template <class Take>
std::size_t take_while(PyObject* const* items, std::size_t count,
                       std::size_t known, const Take& take) {
  constexpr std::size_t kAhead = 16;
  std::size_t i = 0;
  for (; i < count; ++i) {
    prefetch_item(items[std::min(i + kAhead, known - 1)]);
    if (!take(items[i], i)) break;
  }
  return i;
}

}  // namespace

std::uint64_t* KeyList::extend(std::size_t count) {
  keys_.resize(keys_.size() + count);
  return keys_.data() + keys_.size() - count;
}

std::span<const std::uint64_t> KeyList::settle() {
  if (waiting_ != 0) {
    string_keys({strings_.data(), waiting_}, seed_.value_or(0),
                {extend(waiting_), waiting_});
    waiting_ = 0;
  }
  return keys_;
}

void KeyList::clear() {
  keys_.clear();
  gaps_.clear();
  waiting_ = 0;
}

void KeyList::add_item(nb::handle item) {
  if (PyLong_Check(item.ptr()) || is_one_key(item)) {
    return keys_.push_back(integer_key(item, &is_signed_));
  }
  const nb::object value = is_string(item) ? nb::borrow(item) : unwrapped(item);
  if (!is_string(value))
    return keys_.push_back(integer_key(value, &is_signed_));
  if (!seed_) refuse(value, kNoSeedAdvice);
  keys_.push_back(string_key(Utf8(value).bytes(), *seed_));
}

// An item's __index__ or a signal handler may change the list, so its length
// and address are read anew after either could have run.
void KeyList::add_sequence(nb::handle items) {
  const std::size_t count = PySequence_Fast_GET_SIZE(items.ptr());
  if (keys_.empty()) keys_.reserve(count);
  std::size_t next_poll = kItemsPerPoll;
  for (std::size_t done = 0; done < count;) {
    if (done >= next_poll) {
      settle();
      check_signals();
      next_poll += kItemsPerPoll;
    }
    if (static_cast<std::size_t>(PySequence_Fast_GET_SIZE(items.ptr())) !=
        count) {
      throw InvalidArgument("the list changed size while it was being read");
    }
    PyObject* const* const rest = PySequence_Fast_ITEMS(items.ptr()) + done;
    const std::size_t left = count - done;
    std::size_t taken = 0;
    if (PyLong_CheckExact(*rest)) {
      settle();
      taken = take_while(rest, std::min(left, kBlock), left,
                         [this](PyObject* item, std::size_t) {
                           if (!PyLong_CheckExact(item)) return false;
                           keys_.push_back(integer_key(item, &is_signed_));
                           return true;
                         });
    } else if (seed_) {
      std::string_view* const out = strings_.data() + waiting_;
      taken = take_while(rest, std::min(left, kBlock - waiting_), left,
                         [out](PyObject* item, std::size_t i) {
                           if (!is_ascii_str(item)) [[unlikely]] {
                             return borrow_bytes(item, out[i]);
                           }
                           out[i] = ascii_bytes(item);
                           return true;
                         });
      waiting_ += taken;
      if (waiting_ == kBlock) settle();
    }
    if (taken == 0) {
      settle();
      add_item(nb::borrow(*rest));
      taken = 1;
    }
    done += taken;
  }
}

void KeyList::add_run(const IntegerRun& run) {
  is_signed_ |= run.is_signed;
  run.convert(extend(run.size));
}

void KeyList::check_kind(const ArrowReader& reader) const {
  if (reader.kind() == ArrowKind::kList) {
    refuse("list; call sketch_batch() for many sets",
           "an item must be int, str or bytes");
  }
  if (!seed_ && (reader.kind() == ArrowKind::kText ||
                 reader.kind() == ArrowKind::kBytes)) {
    refuse(reader.value_name(), kNoSeedAdvice);
  }
}

void KeyList::add(const ArrowValues& values, std::size_t begin,
                  std::size_t end) {
  const bool is_integer = values.kind() == ArrowKind::kInteger;
  if (is_integer) is_signed_ |= values.is_signed();
  while (begin < end) {
    const std::size_t stop = values.next_null(
        begin, is_integer ? end : std::min(end, begin + kBlock - waiting_));
    if (stop == begin) {
      add_gap();
      ++begin;
      continue;
    }
    if (is_integer) {
      values.read(begin, stop, extend(stop - begin));
    } else {
      values.read(begin, stop, strings_.data() + waiting_);
      waiting_ += stop - begin;
      if (waiting_ == kBlock) settle();
    }
    begin = stop;
  }
}

void KeyList::add_in_steps(const ArrowValues& values, std::size_t begin,
                           std::size_t end) {
  if (keys_.empty()) keys_.reserve(end - begin);
  in_pieces(end - begin, kItemsPerPoll,
            [&](std::size_t done, std::size_t length) {
              add(values, begin + done, begin + done + length);
              settle();
            });
}

void KeyList::add(Column& column, const std::optional<IntegerRun>& run) {
  settle();
  if (ArrowReader* const reader = column.arrow()) {
    check_kind(*reader);
    while (reader->next()) {
      add_in_steps(reader->values(), 0, reader->values().size());
    }
  } else if (run) {
    const Released scope(run->size >= kLongCallItems);
    for (std::size_t begin = 0; begin < run->size;) {
      const std::size_t gap =
          std::min(column.missing().find('\1', begin), run->size);
      add_run(run->slice(begin, gap));
      if (gap < run->size) add_gap();
      begin = gap + 1;
    }
  } else if (is_sequence(column.values())) {
    add_sequence(column.values());
    settle();
  } else {
    if (column.is_one_string()) refuse(column.values(), kOneStringAdvice);
    std::size_t rows = 0;
    for (nb::object item; column.next(item, kKeysAdvice);) {
      item ? add_item(item) : add_gap();
      if (++rows % kItemsPerPoll == 0) check_signals();
    }
  }
}

}  // namespace tabsketch::python
