#include "tools/python/input/texts.h"

#include <cmath>
#include <string>

#include "tabsketch/corpus/files.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

constexpr std::string_view kTextsAdvice =
    "pass an iterable of texts, each a str or bytes";

constexpr const char* kOtherEncoding =
    " is neither UTF-8 nor Windows-1252, so distinct texts may look alike. "
    "Decode the bytes first, as in text.decode('gbk'); for files, --encoding "
    "does that";

// pandas' tolist() and to_numpy() give NaN or NA where a text is missing.
bool stands_for_no_text(PyObject* item) {
  return is_missing(item) ||
         (PyFloat_Check(item) && std::isnan(PyFloat_AS_DOUBLE(item)));
}

void check_holds_texts(const ArrowReader& reader) {
  if (reader.kind() != ColumnKind::kString &&
      reader.kind() != ColumnKind::kMissing) {
    refuse(std::string("a column of ") + reader.value_name(), kTextsAdvice);
  }
}

}  // namespace

void warn_of_encoding(nb::handle text, std::string_view bytes) {
  if (PyBytes_Check(text.ptr()) && corpus::is_plainly_other_encoding(bytes)) {
    warn(std::string("the text") + kOtherEncoding);
  }
}

Texts::Texts(nb::handle source, std::size_t threads, std::size_t slots,
             OtherEncoding other)
    : source_(source), threads_(threads), slots_(slots), other_(other) {
  if (source_.arrow() != nullptr) {
    check_holds_texts(*source_.arrow());
  } else if (source_.is_one_string() || PyDict_Check(source.ptr())) {
    // Iterating would give letters, or the names of the texts.
    refuse(source_.values(), kTextsAdvice);
  }
}

void Texts::add(std::string_view text, bool is_bytes) {
  if (is_bytes && other_ != OtherEncoding::kPass &&
      corpus::is_plainly_other_encoding(text)) {
    const std::string problem =
        "text " + std::to_string(first_ + texts_.size()) + kOtherEncoding;
    if (other_ == OtherEncoding::kRefuse) throw InvalidArgument(problem);
    warn(problem);
    other_ = OtherEncoding::kPass;
  }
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
    if (source_.arrow() != nullptr) {
      ended_ = !read_arrow(*source_.arrow(), *owners);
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
  if (!source_.next(item, kTextsAdvice)) return false;
  if (item && !is_string(item)) item = unwrapped(item);
  if (item && is_string(item)) {
    add(owners.strings.emplace_back(item).bytes(), PyBytes_Check(item.ptr()));
  } else if (!item || stands_for_no_text(item.ptr())) {
    add("");
  } else {
    // In a pandas column or an array, each item is one row.
    if (!class_has(source_.values(), "__array__")) {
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
  const Column& values = reader.values();
  const std::size_t row = values.size() - rows_left_--;
  std::string_view text;
  values.slice(row, 1).strings({&text, 1});
  add(text.empty() ? "" : text, reader.holds_bytes());
  return true;
}

}  // namespace tabsketch::python
