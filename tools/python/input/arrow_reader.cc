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

// Whether the Python values of a type that a Column cannot read may yet be
// numbers or strings, as those of unions and of Polars' Int128 are.
bool is_worth_iterating(const ArrowSchema& schema, nb::handle source) {
  const std::string_view format = innermost(schema).format;
  return format != "+s" && !format.starts_with("d:") &&
         std::string_view(schema.format) != "+s" &&
         nb::isinstance<nb::iterable>(source);
}

// An extension type of pyarrow may define Python values other than its storage.
bool has_own_scalars(nb::handle source) {
  constexpr const char* kScalarClass = "__arrow_ext_scalar_class__";
  if (!class_has(source, "type")) return false;
  const nb::object type = attribute(source, "type");
  if (!class_has(type, kScalarClass)) return false;
  const Utf8 module(attribute(call_method(type, kScalarClass), "__module__"));
  return !module.bytes().starts_with("pyarrow");
}

// Polars exports such a column as the objects' addresses, typed as plain bytes.
bool holds_objects(nb::handle source) {
  if (!class_has(source, "dtype")) return false;
  const nb::object dtype = attribute(source, "dtype");
  return class_has(dtype, "is_object") &&
         call_method(dtype, "is_object").is(Py_True);
}

bool is_binary(const ArrowSchema* values) {
  while (values->dictionary != nullptr || values->n_children != 0) {
    values = values->dictionary != nullptr
                 ? values->dictionary
                 : values->children[values->n_children - 1];
  }
  const std::string_view format = values->format;
  return format != "u" && format != "U" && format != "vu";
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
  if (holds_objects(source) || has_own_scalars(source)) return nullptr;
  auto reader = std::make_unique<ArrowReader>();
  Owned<ArrowSchema>& schema = reader->schema_;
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
  try {
    reader->kind_ = column_kind(*schema);
  } catch (const InvalidArgument& error) {
    if (is_worth_iterating(*schema, source)) return nullptr;
    throw nb::type_error(error.what());
  }
  reader->holds_bytes_ =
      reader->kind_ == ColumnKind::kString && is_binary(reader->schema_.get());
  return reader;
}

const char* ArrowReader::value_name() const {
  switch (kind()) {
    case ColumnKind::kMissing:
      return "NoneType";
    case ColumnKind::kFloat:
      return "float";
    case ColumnKind::kString:
      return "str";
    case ColumnKind::kList:
      return "list";
    default:
      return "int";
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
  values_ = {};
  chunk_.reset();
  if (at_last_chunk()) return false;
  chunk_ = std::move(upcoming_);
  values_ = Column(*schema_, *chunk_);
  return true;
}

}  // namespace tabsketch::python
