// The hash families.

#include <functional>
#include <limits>
#include <type_traits>

#include "tabsketch/aes.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/string_key.h"
#include "tabsketch/tabulation.h"
#include "tabsketch/universal.h"
#include "tools/python/binding.h"

namespace tabsketch::python {
namespace {

// A hash of any family, so that the calls are declared once for each width.
template <class Key>
class AnyHash {
 public:
  // `recipe` is what pickle needs: a callable and its arguments.
  template <class Hash>
  AnyHash(const Hash& hash, nb::tuple recipe)
      : one_(hash), many_(hash), recipe_(std::move(recipe)) {}

  const nb::tuple& recipe() const { return recipe_; }

  Key hash_one(std::uint64_t key) const { return one_(checked(key)); }

  Array<Key> hash_many(const Keys& keys) const {
    keys.require_every_row("keys");
    std::vector<Key> hashes;
    hashes.reserve(keys.size());
    keys.visit([&](auto all) {
      constexpr std::size_t kFirstPiece = 16384;
      in_pieces(all.size(), kFirstPiece,
                [&](std::size_t begin, std::size_t length) {
                  append(all.subspan(begin, length), hashes);
                });
    });
    return to_array(std::move(hashes));
  }

  static Key checked(std::uint64_t key) {
    if (key <= std::numeric_limits<Key>::max()) return static_cast<Key>(key);
    throw InvalidArgument("the key " +
                          std::to_string(static_cast<std::int64_t>(key)) +
                          " is not from 0 to 2**32 - 1; use a 64-bit hash");
  }

 private:
  template <class Given>
  void append(std::span<const Given> keys, std::vector<Key>& hashes) const {
    hashes.resize(hashes.size() + keys.size());
    const std::span<Key> out = std::span(hashes).last(keys.size());
    if constexpr (std::is_same_v<Given, Key>) {
      many_(keys, out);
    } else {
      std::ranges::transform(keys, out.begin(), &checked);
      many_(out, out);
    }
  }

  std::function<Key(Key)> one_;
  std::function<void(std::span<const Key>, std::span<Key>)> many_;
  nb::tuple recipe_;
};

// Gives each family a Python class of its own.
template <class Hash>
struct NamedHash : AnyHash<typename Hash::key_type> {
  using AnyHash<typename Hash::key_type>::AnyHash;
};

template <class Key>
std::string with_width(const std::string& name) {
  return name + std::to_string(8 * sizeof(Key));
}

template <class Key>
void bind_any_hash(nb::module_& module) {
  using Hash = AnyHash<Key>;
  nb::class_<Hash>(module, with_width<Key>("Hash").c_str(),
                   "A hash function whose keys and values have this width.")
      .def(
          "__call__",
          [](const Hash& self, nb::handle key) {
            if (!is_one_key(key)) throw nb::next_overload();
            return self.hash_one(integer_key(key));
          },
          "key"_a, nb::sig("def __call__(self, key: int) -> int"),
          "The hash of one key.")
      .def(
          "__call__",
          [](const Hash& self, nb::handle keys) {
            return self.hash_many(Keys(keys, std::nullopt));
          },
          kKeysArgument,
          nb::sig(("def __call__(self, keys: tabsketch._types.Integers) -> "
                   "numpy.typing.NDArray[numpy." +
                   with_width<Key>("uint") + "]")
                      .c_str()),
          "The hash of each key.")
      .def("__reduce__", &Hash::recipe,
           nb::sig("def __reduce__(self) -> tuple[typing.Any, ...]"));
}

// Declares a family whose constructor takes a seed and then options, which have
// the given types and are described by `arguments`.
template <class Hash, class... Options>
auto bind_hash(nb::module_& module, const char* name, const char* doc,
               const auto&... arguments) {
  using Key = typename Hash::key_type;
  using Named = NamedHash<Hash>;
  return nb::class_<Named, AnyHash<Key>>(module, with_width<Key>(name).c_str(),
                                         doc)
      .def(
          "__init__",
          [](Named* self, std::uint64_t seed, Options... options) {
            nb::tuple recipe = nb::make_tuple(nb::type<Named>(),
                                              nb::make_tuple(seed, options...));
            if constexpr (sizeof...(options) == 0) {
              new (self) Named(Hash(seed), std::move(recipe));
            } else {
              new (self) Named(Hash(seed, {options...}), std::move(recipe));
            }
          },
          "seed"_a, arguments...);
}

void def_from_tables(auto& type) {
  using Named = NamedHash<TwistedTabulation32>;
  type.def_static(
      "from_tables",
      [](const std::vector<std::uint64_t>& words) {
        const nb::object call = nb::module_::import_("operator")
                                    .attr("methodcaller")("from_tables", words);
        return Named(TwistedTabulation32::from_tables(words),
                     nb::make_tuple(call, nb::make_tuple(nb::type<Named>())));
      },
      "words"_a, "The function with the tables H[4][256], given row by row.");
}

template <class Key>
void bind_families(nb::module_& module) {
  bind_any_hash<Key>(module);
  const auto characters = "character_bits"_a =
      TabulationOptions{}.character_bits;
  bind_hash<SimpleTabulation<Key>, int>(module, "SimpleTabulation",
                                        "3-independent.", characters);
  auto twisted = bind_hash<TwistedTabulation<Key>, int>(
      module, "TwistedTabulation",
      "Chernoff bounds, and a small minwise bias at every set size.",
      characters);
  if constexpr (sizeof(Key) == 4) def_from_tables(twisted);
  bind_hash<MixedTabulation<Key>, int, int>(
      module, "MixedTabulation",
      "Statistics over a k-partition concentrate as under full "
      "randomness.\n\nThe set sketches hash with MixedTabulation64 of their "
      "seed by default, so shard their keys by another seed.",
      characters,
      "derived_characters"_a = MixedTabulationOptions{}.derived_characters);
  bind_hash<DoubleTabulation<Key>>(module, "DoubleTabulation",
                                   "Simple tabulation of derived characters.");
  bind_hash<PermutationTabulation<Key>>(
      module, "PermutationTabulation", "Chernoff bounds for sums of any size.");
  bind_hash<TornadoTabulation<Key>>(
      module, "TornadoTabulation",
      "Fully random on a small local set of keys, with high probability.");
  bind_hash<HighlyIndependentTabulation<Key>>(
      module, "HighlyIndependentTabulation",
      "Thorup's double tabulation, in 6 or 24 MiB of tables.");
  bind_hash<MultiplyShift<Key>, int>(module, "MultiplyShift",
                                     "Collides with a chance of at most 2 / "
                                     "2**bits. 0 bits is half the width.",
                                     "bits"_a = 0);
  bind_hash<MultiplyAddShift<Key>, int>(module, "MultiplyAddShift",
                                        "Collides with a chance of at most 1 / "
                                        "2**bits. 0 bits is half the width.",
                                        "bits"_a = 0);
  bind_hash<CarterWegman<Key>, std::uint64_t>(
      module, "CarterWegman",
      "Collides with a chance of at most 1 / range. A range of 0 is all "
      "values.",
      "range"_a = 0);
  bind_hash<Polynomial<Key>, std::size_t>(
      module, "Polynomial",
      "The hashes of any `independence` keys are independent.",
      "independence"_a = PolynomialOptions{}.independence);
}

}  // namespace

void bind_hashes(nb::module_& module) {
  bind_families<std::uint32_t>(module);
  bind_families<std::uint64_t>(module);
  bind_hash<Aes64>(module, "Aes",
                   "AES-128 as a hash; it keeps nothing secret.");
  module.def(
      "string_key",
      [](nb::handle item, std::uint64_t seed) {
        return string_key(Utf8(item).bytes(), seed);
      },
      "item"_a, "seed"_a,
      nb::sig("def string_key(item: str | bytes, seed: int) -> int"),
      "The key that a sketcher with this seed uses for a string item.");
}

}  // namespace tabsketch::python
