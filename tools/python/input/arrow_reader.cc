#include "tools/python/input/arrow_reader.h"

#include <string>
#include <system_error>
#include <utility>

#include "tabsketch/error.h"
#include "tools/python/long_call.h"

namespace tabsketch::python {
namespace {

// The type of the values within any lists, dictionaries and one-field records.
const ArrowSchema& innermost(const ArrowSchema& schema) {
  if (schema.dictionary != nullptr) return innermost(*schema.dictionary);
  return schema.n_children == 1 ? innermost(*schema.children[0]) : schema;
}

// Returns for the types whose Python values may yet be integers or strings:
// booleans, extensions, and layouts that ArrowValues does not know.
void refuse_unless_iterable(const ArrowSchema& schema, nb::handle source) {
  constexpr std::string_view kAdvice =
      "cast the Arrow column to integers or strings and pass those";
  const ArrowSchema& values = innermost(schema);
  const std::string_view format = values.format;
  if (format == "+s") {
    refuse("records of " + std::to_string(values.n_children) + " fields",
           "select one column and pass that");
  }
  if (format == "e" || format == "f" || format == "g")
    refuse("floats", kAdvice);
  if (format.starts_with("d:")) refuse("decimals", kAdvice);
  if (format.starts_with('t')) refuse("dates or times", kAdvice);
  if (std::string_view(schema.format) == "+s" ||
      !nb::isinstance<nb::iterable>(source)) {
    refuse("values of the format '" + std::string(format) + "'", kAdvice);
  }
}

// Polars exports such a column as the objects' addresses, typed as plain bytes.
bool holds_objects(nb::handle source) {
  if (!class_has(source, "dtype")) return false;
  const nb::object dtype = attribute(source, "dtype");
  return class_has(dtype, "is_object") &&
         call_method(dtype, "is_object").is(Py_True);
}

}  // namespace

// Moves the structure out. The capsule then has nothing to release.
template <class Structure>
ArrowReader::Owned<Structure> ArrowReader::take(nb::handle capsule,
                                                const char* name) {
  auto* const given =
      static_cast<Structure*>(PyCapsule_GetPointer(capsule.ptr(), name));
  if (given == nullptr) throw nb::python_error();
  if (given->release == nullptr) {
    throw InvalidArgument("the Arrow data has been consumed already");
  }
  Owned<Structure> taken(new Structure(*given));
  given->release = nullptr;
  return taken;
}

std::unique_ptr<ArrowReader> ArrowReader::open(nb::handle source) {
  if (holds_objects(source)) return nullptr;
  auto reader = std::make_unique<ArrowReader>();
  Owned<ArrowSchema> schema;
  if (class_has(source, "__arrow_c_stream__")) {
    reader->stream_ = take<ArrowArrayStream>(
        call_method(source, "__arrow_c_stream__"), "arrow_array_stream");
    schema.reset(new ArrowSchema());
    reader->check(
        reader->stream_->get_schema(reader->stream_.get(), schema.get()));
  } else if (class_has(source, "__arrow_c_array__")) {
    const nb::object capsules = call_method(source, "__arrow_c_array__");
    schema = take<ArrowSchema>(capsules[0], "arrow_schema");
    reader->upcoming_ = take<ArrowArray>(capsules[1], "arrow_array");
    if (reader->upcoming_->length == 0) reader->upcoming_.reset();
  } else {
    return nullptr;
  }
  reader->type_ = std::make_unique<ArrowType>(*schema);
  if (reader->kind() != ArrowKind::kOther) return reader;
  refuse_unless_iterable(*schema, source);
  return nullptr;
}

const char* ArrowReader::value_name() const {
  switch (kind()) {
    case ArrowKind::kInteger:
      return "int";
    case ArrowKind::kText:
      return "str";
    case ArrowKind::kBytes:
      return "bytes";
    case ArrowKind::kList:
      return "list";
    default:
      return "NoneType";
  }
}

void ArrowReader::check(int status) const {
  if (status == 0) return;
  const char* const message = stream_->get_last_error(stream_.get());
  throw Error("reading the Arrow stream failed: " +
              (message != nullptr ? std::string(message)
                                  : std::generic_category().message(status)));
}

bool ArrowReader::at_last_chunk() {
  while (stream_ && !upcoming_) {
    Owned<ArrowArray> chunk(new ArrowArray());
    // The producer may wait for threads of its own that need the GIL.
    check(released([&] {
      return call_python(
          [&] { return stream_->get_next(stream_.get(), chunk.get()); });
    }));
    if (chunk->release == nullptr) {
      stream_.reset();
    } else if (chunk->length != 0) {
      upcoming_ = std::move(chunk);
    }
  }
  return !upcoming_;
}

bool ArrowReader::next() {
  values_.reset();
  chunk_.reset();
  if (at_last_chunk()) return false;
  chunk_ = std::move(upcoming_);
  values_ = std::make_unique<ArrowValues>(*type_, *chunk_);
  return true;
}

}  // namespace tabsketch::python
