// The calls of every sketcher: one set, a batch, or a stream.

#ifndef TABSKETCH_TOOLS_PYTHON_SKETCHER_H_
#define TABSKETCH_TOOLS_PYTHON_SKETCHER_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "tabsketch/text_sketcher.h"
#include "tabsketch/threads.h"
#include "tools/python/batch.h"
#include "tools/python/binding.h"
#include "tools/python/guarded.h"
#include "tools/python/input/sets.h"

namespace tabsketch::python {

// What a plan or an index is made for.
using AnyAligned = std::variant<AlignedSketcher, TextSketcher, OphSketcher>;

inline AlignedParameters parameters_of(const AnyAligned& sketcher) {
  return std::visit(
      []<class Sketcher>(const Sketcher& one) -> AlignedParameters {
        if constexpr (std::is_same_v<Sketcher, OphSketcher>) {
          return aligned(densify(OphSketch(one.parameters()))).parameters();
        } else {
          return one.parameters();
        }
      },
      sketcher);
}

// So many keys take a moment even where each costs O(size).
inline std::size_t first_step(std::size_t size) {
  return std::clamp<std::size_t>((1 << 24) / size, 1 << 12, 1 << 20);
}

inline std::size_t thread_count(std::int64_t threads) {
  constexpr std::size_t kMaxThreads = 1024;
  const std::size_t count =
      threads == 0 ? available_threads() : natural("threads", threads);
  return std::clamp<std::size_t>(count, 1, kMaxThreads);
}

template <class Stream>
void add_in_pieces(Stream& stream, const Keys& keys, std::size_t size) {
  in_pieces(keys.size(), first_step(size),
            [&](std::size_t begin, std::size_t length) {
              stream.add(keys.column().slice(begin, length));
            });
}

template <class Sketcher>
SketchOf<Sketcher> sketch_one(const Sketcher& sketcher, nb::handle source) {
  Keys keys(source, &sketcher.string_hasher(), Keys::Reading::kInParts);
  if (keys.has_more_parts() || keys.size() > first_step(sketcher.size())) {
    auto stream = sketcher.stream();
    add_in_pieces(stream, keys, sketcher.size());
    while (keys.has_more_parts()) {
      check_signals();
      keys.next_part();
      add_in_pieces(stream, keys, sketcher.size());
    }
    return stream.sketch();
  }
  const Released scope(keys.size() + sketcher.size() >= kLongCallItems);
  return sketcher.sketch(keys.column());
}

template <class Sketcher>
auto sketch_flat(const Sketcher& sketcher, const Keys& keys,
                 std::span<const std::uint64_t> offsets, std::size_t threads) {
  const std::size_t sets = count_sets(offsets, keys.size());
  auto batch = empty_batch(sketcher, sets);
  const auto step = [&](std::size_t begin, std::size_t budget) {
    // A slot is counted as a key's worth of work.
    std::size_t end = std::min(sets, begin + threads);
    while (end < sets &&
           offsets[end] - offsets[begin] + (end - begin) * sketcher.size() <
               budget) {
      ++end;
    }
    append_sketches(sketcher, keys.column(),
                    offsets.subspan(begin, end - begin + 1), batch, threads);
    return end;
  };
  in_steps(sets, first_step(sketcher.size()) * threads, step);
  return batch;
}

template <class Sketcher>
auto sketch_sets(const Sketcher& sketcher, nb::handle source,
                 std::size_t threads) {
  constexpr std::size_t kKeysPerThread = 65536;
  Sets sets(source, sketcher.string_hasher(),
            {threads, kKeysPerThread * threads, sketcher.size()});
  auto batch = empty_batch(sketcher, nb::len_hint(source));
  while (sets.next()) {
    released([&] {
      append_sketches(sketcher, sets.column(), sets.offsets(), batch, threads);
    });
    check_signals();
  }
  return batch;
}

// The key of a number, or of [item] for a plain str, as a loop adds them.
inline std::optional<std::uint64_t> lone_key(nb::handle source,
                                             const StringHasher& hasher) {
  if (is_one_number(source)) return number_key(source);
  PyObject* const list = source.ptr();
  if (!PyList_CheckExact(list) || PyList_GET_SIZE(list) != 1)
    return std::nullopt;
  PyObject* const item = PyList_GET_ITEM(list, 0);
  if (!is_ascii_str(item)) return std::nullopt;
  return hasher(ascii_bytes(item));
}

template <class Sketcher>
struct PythonStream {
  Sketcher sketcher;
  Guarded<decltype(sketcher.stream())> stream;
};

template <class Sketcher>
void bind_stream(nb::module_& module, const std::string& name) {
  using Stream = PythonStream<Sketcher>;
  nb::class_<Stream>(module, name.c_str(),
                     "Keys that arrive in pieces; see the sketcher's stream().")
      .def(
          "add",
          [](Stream& self, nb::handle source) {
            if (const auto key =
                    lone_key(source, self.sketcher.string_hasher())) {
              return self.stream.write([&](auto& stream) { stream.add(*key); });
            }
            const Keys keys(source, &self.sketcher.string_hasher());
            self.stream.write([&](auto& stream) {
              add_in_pieces(stream, keys, self.sketcher.size());
            });
          },
          kKeysArgument,
          nb::sig(("def add(self, " + kKeysParameter + " | float) -> None")
                      .c_str()),
          "Adds keys, or one number. After an error none has been added; after "
          "Ctrl-C or a damaged Arrow array, some.")
      .def(
          "sketch",
          [](const Stream& self) {
            return self.stream.read(
                [](const auto& stream) { return stream.sketch(); });
          },
          "The sketch of all keys so far. The stream may go on afterwards.");
}

// A sketcher is pickled as its sketch of no keys, which gives the parameters.
template <class Sketcher>
nb::bytes sketcher_state(const Sketcher& sketcher) {
  return to_python(to_bytes(SketchOf<Sketcher>(sketcher.parameters())));
}

// Declares <stem>Sketcher and <stem>Stream, but not the sketcher's constructor.
// <stem>Sketch must have been declared, and so must <stem>Batch if it has rows.
template <class Sketcher>
nb::class_<Sketcher> bind_sketcher(nb::module_& module, const std::string& stem,
                                   const char* doc) {
  using Sketch = SketchOf<Sketcher>;
  bind_stream<Sketcher>(module, stem + "Stream");
  const std::string sketch = qualified(stem + "Sketch");
  const std::string batch = nb::hasattr(module, (stem + "Batch").c_str())
                                ? qualified(stem + "Batch")
                                : "list[" + sketch + "]";
  return nb::class_<Sketcher>(module, (stem + "Sketcher").c_str(), doc)
      .def_prop_ro("size", &Sketcher::size, "The size of its sketches.")
      .def_prop_ro("seed", &Sketcher::seed, "The seed of the hash functions.")
      .def("sketch", &sketch_one<Sketcher>, kKeysArgument,
           nb::sig(("def sketch(self, " + kKeysParameter + ") -> " + sketch)
                       .c_str()),
           "The sketch of a column: an array, or an iterable of int, float, "
           "str or bytes. Missing values are left out.")
      .def(
          "sketch_batch",
          [](const Sketcher& self, nb::handle keys, nb::handle offsets,
             std::int64_t threads) {
            const std::size_t count = thread_count(threads);
            if (offsets.is_none()) return sketch_sets(self, keys, count);
            return sketch_flat(self, Keys(keys, &self.string_hasher()),
                               integers(offsets, "offsets"), count);
          },
          kKeysArgument, "offsets"_a = nb::none(), "threads"_a = 1,
          nb::sig(("def sketch_batch(self, " + kKeysParameter +
                   " | collections.abc.Iterable[tabsketch._types.Keys], "
                   "offsets: tabsketch._types.Integers | None = None, "
                   "threads: int = 1) -> " +
                   batch)
                      .c_str()),
          "The sketches of many sets.\n\n"
          "Without offsets, `keys` is an iterable of sets. With them, set i is "
          "keys[offsets[i]:offsets[i + 1]].\n"
          "`threads` never changes the result; 0 means one per core.")
      .def(
          "stream",
          [](const Sketcher& self, const Sketch* start) {
            return PythonStream<Sketcher>{
                self, Guarded(start ? self.stream(*start) : self.stream())};
          },
          "start"_a = nb::none(),
          "A stream that starts from no keys, or from those behind `start`.")
      .def("__getstate__", &sketcher_state<Sketcher>)
      .def("__setstate__",
           [](Sketcher* self, const nb::bytes& state) {
             new (self)
                 Sketcher(from_bytes<Sketch>(from_python(state)).parameters());
           })
      .def("__repr__", [](const Sketcher& self) {
        return describe_as(nb::find(self), Sketch(self.parameters()));
      });
}

// Adds sketcher() to a sketch or a batch.
template <class Sketcher, class Class>
void def_sketcher(Class& type) {
  type.def(
      "sketcher",
      [](const typename Class::Type& self) {
        return Sketcher(self.parameters());
      },
      "A new sketcher with the same parameters and seed.");
}

// Adds an overload of merge().
template <class Sketch>
void def_merge(nb::module_& module, const char* doc) {
  module.def(
      "merge",
      [](const Sketch& a, const Sketch& b) -> Sketch { return merge(a, b); },
      "a"_a, "b"_a, doc);
}

// Adds an overload of jaccard().
template <class Sketch>
void def_jaccard(nb::module_& module, const char* doc) {
  module.def(
      "jaccard", [](const Sketch& a, const Sketch& b) { return jaccard(a, b); },
      "a"_a, "b"_a, doc);
}

}  // namespace tabsketch::python

#endif  // TABSKETCH_TOOLS_PYTHON_SKETCHER_H_
