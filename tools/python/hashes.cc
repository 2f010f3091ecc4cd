// The hash families.

#include <functional>
#include <limits>
#include <list>

#include "tabsketch/aes.h"
#include "tabsketch/aes_cmac.h"
#include "tabsketch/polynomial.h"
#include "tabsketch/row_keys.h"
#include "tabsketch/string_key.h"
#include "tabsketch/tabulation.h"
#include "tabsketch/universal.h"
#include "tools/python/binding.h"

namespace tabsketch::python {
namespace {

// An array that write(first row, those rows) fills, a piece at a time.
template <class Key, class Write>
Array<Key> in_array(std::size_t rows, const Write& write) {
  constexpr std::size_t kFirstPiece = 16384;
  std::vector<Key> all;
  all.reserve(rows);
  in_pieces(rows, kFirstPiece, [&](std::size_t begin, std::size_t length) {
    all.resize(begin + length);
    write(begin, std::span(all).last(length));
  });
  return to_array(std::move(all));
}

Array<std::uint64_t> hash_strings(const AesCmac64& hash, nb::handle source) {
  const Keys keys(source, &hash);
  using enum ColumnKind;
  if (keys.holds(kSigned) || keys.holds(kUnsigned) || keys.holds(kFloat)) {
    refuse("numbers", "pass str or bytes");
  }
  keys.require_every_row("strings");
  return to_array(keys.copy());
}

Array<std::uint64_t> keys_of_rows(nb::handle sources, std::uint64_t seed) {
  constexpr std::string_view kAdvice =
      R"(pass a list of columns, such as [frame["a"], frame["b"]])";
  if (!is_sequence(sources)) refuse(sources, kAdvice);
  const AesCmac64 strings(seed);
  std::list<Keys> owners;
  std::vector<Column> columns;
  for (const nb::handle source : nb::tuple(sources)) {
    if (is_string(source)) refuse("their names", kAdvice);
    columns.push_back(owners.emplace_back(source, &strings).column());
  }
  const std::size_t rows = columns.empty() ? 0 : columns[0].size();
  const auto differs = [rows](const Column& one) { return one.size() != rows; };
  if (std::ranges::any_of(columns, differs)) {
    row_keys(columns, seed, {});  // Says which.
  }
  return in_array<std::uint64_t>(rows, [&](std::size_t begin, auto out) {
    std::vector<Column> parts = columns;
    for (Column& part : parts) part = part.slice(begin, out.size());
    row_keys(parts, seed, out);
  });
}

// A hash of any family, so that the calls are declared once for each width.
template <class Key>
class AnyHash {
 public:
  // `recipe` is what pickle needs: a callable and its arguments.
  template <class Hash>
  AnyHash(const Hash& hash, nb::tuple recipe)
      : one_(hash), many_(hash), recipe_(std::move(recipe)) {}

  const nb::tuple& recipe() const { return recipe_; }

  Key hash_one(std::uint64_t key) const {
    if (key <= std::numeric_limits<Key>::max())
      return one_(static_cast<Key>(key));
    Key hash = 0;
    many_(std::span(&key, 1), {&hash, 1});  // Says why it does not fit.
    return hash;
  }

  Array<Key> hash_many(const Keys& keys) const {
    keys.require_every_row("keys");
    return in_array<Key>(keys.size(),
                         [&](std::size_t begin, std::span<Key> out) {
                           many_(keys.column().slice(begin, out.size()), out);
                         });
  }

 private:
  std::function<Key(Key)> one_;
  std::function<void(const Column&, std::span<Key>)> many_;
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
            if (!is_one_number(key)) throw nb::next_overload();
            return self.hash_one(number_key(key));
          },
          "key"_a, nb::sig("def __call__(self, key: float) -> int"),
          "The hash of one key.")
      .def(
          "__call__",
          [](const Hash& self, nb::handle keys) {
            return self.hash_many(Keys(keys, nullptr));
          },
          kKeysArgument,
          nb::sig(("def __call__(self, keys: tabsketch._types.Numbers) -> "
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

void bind_aes_cmac(nb::module_& module) {
  nb::class_<AesCmac64>(module, "AesCmac64",
                        "AES-CMAC as a hash of strings, which gives their keys "
                        "in HashFamily.AES_CMAC. It keeps nothing secret.")
      .def(nb::init<std::uint64_t>(), "seed"_a)
      .def(
          "__call__",
          [](const AesCmac64& self, nb::handle item) {
            if (!is_string(item)) throw nb::next_overload();
            return self(Utf8(item).bytes());
          },
          "item"_a, nb::sig("def __call__(self, item: str | bytes) -> int"),
          "The hash of one string.")
      .def("__call__", &hash_strings, "items"_a.none(),
           nb::sig("def __call__(self, items: tabsketch._types.Strings) -> "
                   "numpy.typing.NDArray[numpy.uint64]"),
           "The hash of each string.")
      .def("__getstate__",
           [](const AesCmac64& self) { return std::tuple(self.seed()); })
      .def("__setstate__", [](AesCmac64* self, std::tuple<std::uint64_t> seed) {
        new (self) AesCmac64(std::get<0>(seed));
      });
}

}  // namespace

void bind_hashes(nb::module_& module) {
  bind_families<std::uint32_t>(module);
  bind_families<std::uint64_t>(module);
  bind_hash<Aes64>(module, "Aes",
                   "AES-128 as a hash; it keeps nothing secret.");
  bind_aes_cmac(module);
  module.def("row_keys", &keys_of_rows, "columns"_a.none(), "seed"_a = 0,
             nb::sig("def row_keys(columns: "
                     "collections.abc.Sequence[tabsketch._types.Keys], seed: "
                     "int = 0) -> numpy.typing.NDArray[numpy.uint64]"),
             "A key for each row of several columns. It depends on the values, "
             "on their order, and on which are missing.");
  module.def(
      "string_key",
      [](nb::handle item, std::uint64_t seed) {
        return string_key(Utf8(item).bytes(), seed);
      },
      "item"_a, "seed"_a,
      nb::sig("def string_key(item: str | bytes, seed: int) -> int"),
      "The key that a sketcher with this seed uses for a string item, in "
      "every family but AES_CMAC.");
}

}  // namespace tabsketch::python
