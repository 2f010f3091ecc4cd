// The fast sketch, MinHash, and b-bit signatures of them.

#include "tabsketch/b_bit.h"
#include "tabsketch/fast_sketch.h"
#include "tabsketch/minhash.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

template <class Sketcher>
void bind_aligned_sketcher(nb::module_& module, const char* name,
                           const char* doc) {
  nb::class_<Sketcher, AlignedSketcher>(module, name, doc)
      .def(
          "__init__",
          [](Sketcher* self, std::int64_t size, std::uint64_t seed,
             HashFamily hash) {
            new (self) Sketcher({natural("size", size), seed, hash});
          },
          "size"_a = SketchOptions{}.size, "seed"_a = 0,
          "hash"_a = SketchOptions{}.hash)
      .def("__setstate__", [](Sketcher* self, const nb::bytes& state) {
        const auto empty = from_bytes<AlignedSketch>(from_python(state));
        new (self)
            Sketcher({empty.size(), empty.seed(), empty.parameters().hash});
      });
}

void bind_b_bit(nb::module_& module) {
  bind_sketch<BBitSignature>(
      module, "BBitSignature",
      "The low bits of each slot of an aligned sketch. It cannot be "
      "merged.\n\nFor a few bits, cut them from a fast sketch on "
      "HashFamily.AES: on structured keys the default family's low bits err "
      "far more under a rare seed.")
      .def(nb::init<const AlignedSketch&, int>(), "sketch"_a, "bits"_a)
      .def_prop_ro("bits", &BBitSignature::bits, "Bits per slot.");
  def_jaccard<BBitSignature>(module, "Corrected for chance agreement.");
  module.def(
      "feature_indices",
      [](const BBitSignature& signature) {
        return to_array(feature_indices(signature));
      },
      "signature"_a,
      "Where the ones are in the indicator vector of size << bits features.");
  module.def("libsvm_features", &libsvm_features, "signature"_a,
             "The indicator vector as LIBSVM text: '3:1 6:1 9:1'.");
}

}  // namespace

void bind_aligned_sketches(nb::module_& module) {
  nb::enum_<HashFamily>(module, "HashFamily",
                        "How a key becomes the hash that a sketch samples.")
      .value("MIXED_TABULATION", HashFamily::kMixedTabulation)
      .value("READY_MADE", HashFamily::kReadyMade,
             "The keys are 64-bit hashes already.")
      .value("POLYNOMIAL", HashFamily::kPolynomial,
             "The k-min-wise family; for bottom-k and the sketches on it.")
      .value("MIXED_TABULATION_16", HashFamily::kMixedTabulation16,
             "Mixed tabulation with 16-bit characters.")
      .value("AES", HashFamily::kAes, "AES-128.")
      .value("AES_CMAC", HashFamily::kAesCmac,
             "AES, with AesCmac64 in place of XXH3 for strings and words.");
  nb::enum_<AlignedKind>(module, "AlignedKind", "Which aligned sketch to make.")
      .value("FAST", AlignedKind::kFast)
      .value("MINHASH", AlignedKind::kMinHash);
  auto sketch =
      bind_sketch<AlignedSketch>(module, "AlignedSketch",
                                 "A fast, MinHash or weighted sketch: slot j "
                                 "of two is equal with probability J.");
  def_array(
      sketch, "slots",
      [](const AlignedSketch& self) { return view_of(self, self.slots()); },
      "A read-only view of the slots; also numpy.asarray(sketch).");
  auto batch = bind_batch<AlignedSketch>(module, "AlignedBatch");

  bind_sketcher<AlignedSketcher>(
      module, "Aligned",
      "What FastSketcher and MinHasher share. Immutable and thread-safe.");
  bind_aligned_sketcher<FastSketcher>(
      module, "FastSketcher",
      "The Fast Similarity Sketch: O(n + size log size) for n keys.\n\n"
      "Use it unless you need another. The size is from 1 to 65,536 slots.");
  bind_aligned_sketcher<MinHasher>(
      module, "MinHasher",
      "MinHash with a twisted tabulation function per slot: O(n size).");
  def_sketcher<AlignedSketcher>(sketch);
  def_sketcher<AlignedSketcher>(batch);
  batch.def(
      "__init__",
      [](AlignedBatch* self, const AlignedSketcher& sketcher,
         const nb::ndarray<const std::uint32_t, nb::ndim<2>, nb::c_contig,
                           nb::device::cpu>& slots) {
        if (slots.shape(1) != sketcher.size()) {
          throw InvalidArgument(
              "a row has length " + std::to_string(slots.shape(1)) +
              ", but must have length " + std::to_string(sketcher.size()));
        }
        new (self) AlignedBatch(sketcher.parameters(),
                                {slots.data(), slots.data() + slots.size()});
      },
      "sketcher"_a, "slots"_a,
      "Copies rows that this sketcher wrote, and that were kept as an array.");

  def_jaccard<AlignedSketch>(
      module,
      "The Jaccard similarity of two sets, from their sketches.\n\n"
      "Raises UnlikeSketches if their parameters or seeds differ.");
  module.def(
      "jaccard",
      [](const AlignedSketch& query, const AlignedBatch& rows) {
        return to_array([&] {
          const Released scope(rows.size() >= kLongCallItems);
          return jaccard(query, rows);
        }());
      },
      "query"_a, "rows"_a, "jaccard(query, row).value for every row.");
  def_merge<AlignedSketch>(
      module,
      "The sketch of the union of two sets.\n\n"
      "Raises UnlikeSketches if their parameters or seeds differ.");
  bind_b_bit(module);
}

}  // namespace tabsketch::python
