#include "tools/python/input/key_list.h"

#include <algorithm>

#include "tabsketch/error.h"
#include "tabsketch/string_key.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

constexpr std::string_view kKeysAdvice =
    "pass an array, or an iterable of int, float, str or bytes";
constexpr std::string_view kNoStringsAdvice =
    "pass numbers (string_key() makes one of a str)";

// Items between two looks for a signal.
constexpr std::size_t kItemsPerPoll = 65536;

// The items of a list lie all over the heap.
void prefetch_item(const PyObject* item) {
  const char* const header = reinterpret_cast<const char*>(item);
  __builtin_prefetch(header + offsetof(PyObject, ob_type));
  __builtin_prefetch(header + sizeof(PyASCIIObject));
}

// Its __index__ runs no Python code.
bool is_numpy_integer(nb::handle item) {
  return !PyType_HasFeature(Py_TYPE(item.ptr()), Py_TPFLAGS_HEAPTYPE) &&
         (type_starts_with(item, "numpy.int") ||
          type_starts_with(item, "numpy.uint"));
}

std::span<PyObject* const> items_of(nb::handle sequence) {
  if (!sequence) return {};
  return {PySequence_Fast_ITEMS(sequence.ptr()),
          static_cast<std::size_t>(PySequence_Fast_GET_SIZE(sequence.ptr()))};
}

// Converts items until take(item, i) declines one or `most` are done, and
// returns how many were. The items of `after` will be read after `items`.
template <std::size_t kAhead, class Take>
std::size_t take_while(std::span<PyObject* const> items,
                       std::span<PyObject* const> after, std::size_t most,
                       const Take& take) {
  const std::size_t count = std::min(most, items.size());
  if (after.empty()) after = items.last(1);
  std::size_t i = 0;
  for (; i < count; ++i) {
    const std::size_t ahead = i + kAhead;
    prefetch_item(
        ahead < items.size()
            ? items[ahead]
            : after[std::min(ahead - items.size(), after.size() - 1)]);
    if (!take(items[i], i)) break;
  }
  return i;
}

}  // namespace

const StringHasher& KeyList::hasher() const {
  static const StringHasher unused(0);
  return hasher_ != nullptr ? *hasher_ : unused;
}

std::span<std::uint64_t> KeyList::extend(std::size_t count) {
  keys_.resize(keys_.size() + count);
  return std::span(keys_).last(count);
}

void KeyList::settle() {
  if (waiting_ == 0) return;
  admit(ColumnKind::kString);
  (*hasher_)({strings_.data(), waiting_}, extend(waiting_));
  waiting_ = 0;
}

Column KeyList::column() {
  settle();
  // The keys are the same either way, but messages show a negative number.
  const Column keys(
      holds(ColumnKind::kSigned) ? NumberType::kInt64 : NumberType::kUint64,
      keys_.data(), keys_.size());
  if (validity_.empty()) return keys;
  validity_.resize(keys_.size() / 8 + 1, UINT8_MAX);
  return keys.with_validity(validity_);
}

void KeyList::clear() {
  keys_.clear();
  validity_.clear();
  waiting_ = 0;
}

void KeyList::mark_missing(std::size_t row) {
  if (validity_.size() <= row / 8) validity_.resize(row / 8 + 1, UINT8_MAX);
  validity_[row / 8] &= ~(1U << row % 8);
}

void KeyList::admit(ColumnKind kind) {
  if (kind == ColumnKind::kList) {
    refuse("list; call sketch_batch() for many sets", kItemAdvice);
  }
  if (kind == ColumnKind::kString && hasher_ == nullptr) {
    refuse("strings", kNoStringsAdvice);
  }
  holds_[static_cast<std::size_t>(kind)] = true;
}

void KeyList::add_integer(nb::handle item) {
  bool negative = false;
  keys_.push_back(integer_key(item, &negative));
  admit(negative ? ColumnKind::kSigned : ColumnKind::kUnsigned);
}

bool KeyList::add_plain_item(nb::handle item) {
  if (item && is_string(item)) {
    admit(ColumnKind::kString);
    keys_.push_back((*hasher_)(Utf8(item).bytes()));
  } else if (item && is_one_integer(item)) {
    add_integer(item);
  } else if (item && is_float(item)) {
    admit(ColumnKind::kFloat);
    keys_.push_back(number_key(item));
  } else if (!item || is_missing(item)) {
    mark_missing(keys_.size());
    keys_.push_back(0);
  } else {
    return false;
  }
  return true;
}

void KeyList::add_item(nb::handle item) {
  // A missing integer of pyarrow has __index__ too, which fails.
  const bool is_wrapped = item && type_starts_with(item, "pyarrow");
  if (!is_wrapped && add_plain_item(item)) return;
  const nb::object value = unwrapped(item);
  if (!add_plain_item(value)) refuse_item(value);
}

std::size_t KeyList::add_integers(std::span<PyObject* const> items,
                                  std::span<PyObject* const> after) {
  settle();
  PyTypeObject* const type = Py_TYPE(items[0]);
  std::array<std::uint64_t, 4 * kBlock> keys;
  std::int64_t signs = 0;
  const std::size_t taken = take_while<16>(
      items, after, keys.size(), [&](PyObject* item, std::size_t i) {
        if (!Py_IS_TYPE(item, type)) return false;
        int overflow = 0;
        const std::int64_t key = PyLong_AsLongLongAndOverflow(item, &overflow);
        if (overflow != 0) {
          keys[i] = integer_key(item);
          return true;
        }
        if (key == -1 && PyErr_Occurred()) throw nb::python_error();
        keys[i] = key;
        signs |= key;
        return true;
      });
  keys_.insert(keys_.end(), keys.begin(), keys.begin() + taken);
  admit(signs < 0 ? ColumnKind::kSigned : ColumnKind::kUnsigned);
  return taken;
}

// An item's __index__ or a signal handler may change the list, so its length
// and address are read anew after either could have run.
void KeyList::add_sequence(nb::handle items, nb::handle next) {
  const std::size_t count = items_of(items).size();
  if (keys_.empty()) keys_.reserve(count);
  std::size_t next_poll = kItemsPerPoll;
  for (std::size_t done = 0; done < count;) {
    if (done >= next_poll) {
      settle();
      check_signals();
      next_poll += kItemsPerPoll;
    }
    if (items_of(items).size() != count) {
      throw InvalidArgument("the list changed size while it was being read");
    }
    const auto rest = items_of(items).subspan(done);
    std::size_t taken = 0;
    if (PyLong_CheckExact(rest[0]) || is_numpy_integer(rest[0])) {
      taken = add_integers(rest, items_of(next));
    } else if (hasher_ != nullptr) {
      std::string_view* const out = strings_.data() + waiting_;
      taken =
          take_while<kBlock * 3 / 2>(rest, items_of(next), kBlock - waiting_,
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
      add_item(nb::borrow(rest[0]));
      taken = 1;
    }
    done += taken;
  }
}

void KeyList::add(const Column& values) {
  const std::size_t first = keys_.size();
  values.keys(hasher(), extend(values.size()));
  if (!values.may_have_missing()) return;
  std::vector<std::uint8_t> present(values.size());
  values.presence(present);
  for (std::size_t row = 0; row < present.size(); ++row) {
    if (present[row] == 0) mark_missing(first + row);
  }
}

void KeyList::add_in_steps(const Column& values) {
  if (keys_.empty()) keys_.reserve(values.size());
  in_pieces(values.size(), kItemsPerPoll,
            [&](std::size_t begin, std::size_t length) {
              add(values.slice(begin, length));
            });
}

void KeyList::add(Source& source) {
  settle();
  if (ArrowReader* const reader = source.arrow()) {
    admit(reader->kind());
    while (reader->next()) add_in_steps(reader->values());
  } else if (const std::optional<Column> numbers = source.numbers()) {
    admit(numbers->kind());
    add_in_steps(*numbers);
  } else if (is_sequence(source.values())) {
    add_sequence(source.values());
    settle();
  } else {
    if (source.is_one_string()) refuse(source.values(), kOneStringAdvice);
    std::size_t rows = 0;
    for (nb::object item; source.next(item, kKeysAdvice);) {
      add_item(item);
      if (++rows % kItemsPerPoll == 0) check_signals();
    }
  }
}

}  // namespace tabsketch::python
