// WeightedSketcher.

#include "tabsketch/weighted.h"

#include <limits>

#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

using WeightArray = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;

// Keys and their weights, row by row. A missing weight becomes NaN, which the
// library refuses.
class WeightedKeys {
 public:
  WeightedKeys(nb::handle keys, nb::handle weights, const StringHasher& hasher)
      : keys_(keys, &hasher) {
    keys_.require_every_row("keys");
    const nb::object masked =
        nb::module_::import_("numpy.ma").attr("asarray")(weights, "float64");
    if (nb::cast<int>(masked.attr("ndim")) != 1)
      refuse(weights, "pass a flat array or list of weights");
    weights_ = nb::cast<WeightArray>(
        masked.attr("filled")(std::numeric_limits<double>::quiet_NaN()));
  }

  // Returns call(the keys, the weights), without the GIL.
  template <class Call>
  auto visit(const Call& call) const {
    const std::span<const double> weights(weights_.data(), weights_.size());
    const Released scope;
    return call(keys_.column(), weights);
  }

 private:
  Keys keys_;
  WeightArray weights_;
};

AlignedSketch sketch_weighted(const WeightedSketcher& sketcher, nb::object keys,
                              nb::object weights) {
  if (weights.is_none()) {
    if (!nb::isinstance<nb::dict>(keys))
      refuse(keys, "pass keys and their weights, or a dict of weights");
    weights = nb::list(keys.attr("values")());
    keys = nb::list(keys);
  }
  return WeightedKeys(keys, weights, sketcher.string_hasher())
      .visit(
          [&](auto all, auto values) { return sketcher.sketch(all, values); });
}

AlignedBatch sketch_matrix(const WeightedSketcher& sketcher, nb::object keys,
                           nb::object offsets, std::int64_t threads,
                           nb::object weights) {
  if (offsets.is_none() && weights.is_none() && nb::hasattr(keys, "tocsr")) {
    // SciPy's repeated entries stand for their sum.
    nb::object matrix = keys.attr("tocsr")();
    if (!nb::cast<bool>(nb::bool_(matrix.attr("has_canonical_format")))) {
      matrix = matrix.attr("copy")();
      matrix.attr("sum_duplicates")();
    }
    keys = matrix.attr("indices");
    offsets = matrix.attr("indptr");
    weights = matrix.attr("data");
  } else if (offsets.is_none() || weights.is_none()) {
    refuse(keys,
           "pass a SciPy sparse matrix, or keys with offsets and weights=");
  }
  const std::size_t count = thread_count(threads);
  const std::vector<std::uint64_t> rows = integers(offsets, "offsets");
  return WeightedKeys(keys, weights, sketcher.string_hasher())
      .visit([&](auto all, auto values) {
        return sketcher.sketch_batch(all, values, rows, count);
      });
}

}  // namespace

void bind_weighted(nb::module_& module) {
  nb::class_<WeightedSketcher, AlignedSketcher>(
      module, "WeightedSketcher",
      "Sketches for the weighted Jaccard similarity, sum(min) / sum(max).\n\n"
      "A weight is finite and at least 0, and 0 means that the key is absent. "
      "A "
      "repeated key counts once, with its largest weight.")
      .def(
          "__init__",
          [](WeightedSketcher* self, std::int64_t size, std::uint64_t seed) {
            new (self) WeightedSketcher({natural("size", size), seed});
          },
          "size"_a = SketchOptions{}.size, "seed"_a = 0)
      .def("__setstate__",
           [](WeightedSketcher* self, const nb::bytes& state) {
             const auto empty = from_bytes<AlignedSketch>(from_python(state));
             new (self) WeightedSketcher({empty.size(), empty.seed()});
           })
      .def("sketch", &sketch_weighted, kKeysArgument, "weights"_a = nb::none(),
           nb::sig(("def sketch(self, " + kKeysParameter +
                    ", weights: typing.Any = None) -> " +
                    qualified("AlignedSketch"))
                       .c_str()),
           "The sketch of keys and as many weights, or of a dict from keys to "
           "weights.")
      .def("sketch_batch", &sketch_matrix, kKeysArgument,
           "offsets"_a = nb::none(), "threads"_a = 1, "weights"_a = nb::none(),
           nb::sig(("def sketch_batch(self, keys: typing.Any, offsets: "
                    "tabsketch._types.Integers | None = None, "
                    "threads: int = 1, weights: typing.Any = None) -> " +
                    qualified("AlignedBatch"))
                       .c_str()),
           "A sketch for each row of a SciPy sparse matrix, whose column "
           "numbers are the keys.\n\n"
           "Or pass a CSR matrix's three arrays: sketch_batch(indices, indptr, "
           "weights=data).");
}

}  // namespace tabsketch::python
