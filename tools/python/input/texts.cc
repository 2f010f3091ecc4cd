#include "tools/python/input/texts.h"

#include <cmath>
#include <string>

#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

constexpr std::string_view kTextsAdvice =
    "pass an iterable of texts, each a str or bytes";

// pandas' tolist() and to_numpy() give NaN or NA where a text is missing.
bool stands_for_no_text(PyObject* item) {
  return item == Py_None ||
         (PyFloat_Check(item) && std::isnan(PyFloat_AS_DOUBLE(item))) ||
         std::string_view(Py_TYPE(item)->tp_name).ends_with("NAType");
}

void check_holds_texts(const ArrowReader& reader) {
  if (reader.kind() == ArrowKind::kInteger ||
      reader.kind() == ArrowKind::kList) {
    refuse(std::string("a column of ") + reader.value_name(), kTextsAdvice);
  }
}

}  // namespace

Texts::Texts(nb::handle source, std::size_t threads, std::size_t slots)
    : column_(source), threads_(threads), slots_(slots) {
  if (column_.arrow() != nullptr) {
    check_holds_texts(*column_.arrow());
  } else if (column_.is_one_string() || PyDict_Check(source.ptr())) {
    // Iterating would give letters, or the names of the texts.
    refuse(column_.values(), kTextsAdvice);
  }
}

void Texts::add(std::string_view text) {
  texts_.push_back(text);
  bytes_ += text.size() + 2 * slots_;  // A slot costs about two bytes' time.
}

bool Texts::next(Owners* owners) {
  constexpr std::size_t kBytesPerThread = 1 << 22;
  check_signals();
  first_ += texts_.size();
  texts_.clear();
  bytes_ = 0;
  owners_.strings.clear();
  owners_.chunks.clear();
  if (owners == nullptr) owners = &owners_;
  while (!ended_ &&
         (texts_.size() < threads_ || bytes_ < kBytesPerThread * threads_)) {
    if (column_.arrow() != nullptr) {
      ended_ = !read_arrow(*column_.arrow(), *owners);
    } else if (!inner_) {
      ended_ = !read_object(*owners);
    } else if (!read_arrow(*inner_, *owners)) {
      inner_.reset();
    }
  }
  return !texts_.empty();
}

bool Texts::read_object(Owners& owners) {
  nb::object item;
  if (!column_.next(item, kTextsAdvice)) return false;
  if (item && !is_string(item)) item = unwrapped(item);
  if (item && is_string(item)) {
    add(owners.strings.emplace_back(item).bytes());
  } else if (!item || stands_for_no_text(item.ptr())) {
    add("");
  } else {
    // In a pandas column or an array, each item is one row.
    if (!class_has(column_.values(), "__array__")) {
      inner_ = ArrowReader::open(item);
    }
    if (!inner_) {
      refuse(item, "text " + std::to_string(first_ + texts_.size()) +
                       " must be a str or bytes");
    }
    check_holds_texts(*inner_);
  }
  return true;
}

bool Texts::read_arrow(ArrowReader& reader, Owners& owners) {
  const bool is_new_chunk = rows_left_ == 0;
  if (is_new_chunk) {
    if (!reader.next()) return false;
    rows_left_ = reader.values().size();
  }
  if (is_new_chunk || texts_.empty()) {
    owners.chunks.push_back(reader.share_chunk());
  }
  const ArrowValues& values = reader.values();
  const std::size_t row = values.size() - rows_left_--;
  std::string_view text;
  if (!values.is_null(row)) values.read(row, row + 1, &text);
  add(text.empty() ? "" : text);
  return true;
}

}  // namespace tabsketch::python
