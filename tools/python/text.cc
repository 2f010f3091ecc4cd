// Shingler and TextSketcher.

#include "tabsketch/text_sketcher.h"
#include "tools/python/input/texts.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

constexpr std::size_t kTextStep = 1 << 20;

Array<std::uint64_t> shingle(const Shingler& shingler, nb::handle source) {
  const Utf8 utf8(source);
  const std::string_view text = utf8.bytes();
  warn_of_encoding(source, text);
  std::vector<std::uint64_t> keys;
  if (text.size() <= kTextStep) {
    const Released scope(text.size() >= kLongCallItems);
    keys = shingler.keys(text);
  } else {
    ShingleStream stream = shingler.stream();
    in_pieces(text.size(), kTextStep,
              [&](std::size_t begin, std::size_t length) {
                stream.add(text.substr(begin, length), keys);
              });
    stream.finish(keys);
  }
  return to_array(std::move(keys));
}

void bind_shingler(nb::module_& module) {
  nb::enum_<ShingleUnit>(module, "ShingleUnit", "What a shingle is a run of.")
      .value("WORD", ShingleUnit::kWord)
      .value("CHARACTER", ShingleUnit::kCharacter);
  const ShingleOptions defaults;
  nb::class_<Shingler>(module, "Shingler",
                       "Gives a key for each run of `width` words or "
                       "characters. Case and spacing are ignored, and so is "
                       "punctuation unless `symbols` is set. `loose` also "
                       "ignores accents, vowel points and letter widths. Pass "
                       "the sketcher's seed and hash.")
      .def(
          "__init__",
          [](Shingler* self, std::int64_t width, ShingleUnit unit,
             std::uint64_t seed, bool symbols, bool loose, HashFamily hash) {
            new (self) Shingler(
                {natural("width", width), unit, seed, symbols, loose, hash});
          },
          "width"_a = defaults.width, "unit"_a = defaults.unit, "seed"_a = 0,
          "symbols"_a = defaults.symbols, "loose"_a = defaults.loose,
          "hash"_a = defaults.hash)
      .def("keys", &shingle, "text"_a.none(),
           nb::sig("def keys(self, text: str | bytes) -> "
                   "numpy.typing.NDArray[numpy.uint64]"),
           "The keys in the order of the text, repeats included.")
      .def("__getstate__",
           [](const Shingler& self) {
             const ShingleOptions& options = self.options();
             return std::tuple(options.width, options.unit, options.seed,
                               options.symbols, options.loose, options.hash);
           })
      .def("__setstate__", [](Shingler* self, nb::handle state) {
        // Release 0.1 wrote the first three, and 0.2 the first four.
        ShingleOptions options = {nb::cast<std::size_t>(state[0]),
                                  nb::cast<ShingleUnit>(state[1]),
                                  nb::cast<std::uint64_t>(state[2])};
        if (nb::len(state) > 3) options.symbols = nb::cast<bool>(state[3]);
        if (nb::len(state) > 4) {
          options.loose = nb::cast<bool>(state[4]);
          options.hash = nb::cast<HashFamily>(state[5]);
        }
        new (self) Shingler(options);
      });
}

void add_text(TextStream& stream, std::string_view text) {
  in_pieces(text.size(), kTextStep, [&](std::size_t begin, std::size_t length) {
    stream.add(text.substr(begin, length));
  });
}

AlignedSketch sketch_text(const TextSketcher& sketcher, nb::handle source) {
  const Utf8 utf8(source);
  const std::string_view text = utf8.bytes();
  warn_of_encoding(source, text);
  if (text.size() > kTextStep) {
    TextStream stream = sketcher.stream();
    add_text(stream, text);
    return stream.sketch();
  }
  const Released scope(text.size() + sketcher.size() >= kLongCallItems);
  return sketcher.sketch(text);
}

AlignedBatch sketch_texts(const TextSketcher& sketcher, nb::handle source,
                          std::int64_t threads_wanted) {
  const std::size_t threads = thread_count(threads_wanted);
  Texts texts(source, threads, sketcher.size(), Texts::OtherEncoding::kWarn);
  AlignedBatch batch = empty_batch(sketcher.sketcher(), nb::len_hint(source));
  while (texts.next()) {
    const Released scope;
    batch.append(sketcher.sketch_batch(texts.block(), threads));
  }
  return batch;
}

void bind_text_stream(nb::module_& module) {
  using Stream = Guarded<TextStream>;
  nb::class_<Stream>(module, "TextStream", "A text that arrives in pieces.")
      .def(
          "add",
          [](Stream& self, nb::handle source) {
            const Utf8 piece(source);
            self.write(
                [&](TextStream& stream) { add_text(stream, piece.bytes()); });
          },
          "piece"_a.none(),
          nb::sig("def add(self, piece: str | bytes) -> None"),
          "Adds the next piece. It may end inside a word.")
      .def(
          "sketch",
          [](const Stream& self) {
            return self.read(
                [](const TextStream& stream) { return stream.sketch(); });
          },
          "The sketch of the text so far. The stream may go on afterwards.");
}

}  // namespace

void bind_text(nb::module_& module) {
  bind_shingler(module);
  bind_text_stream(module);
  const TextOptions defaults;
  nb::class_<TextSketcher>(
      module, "TextSketcher",
      "Sketches the shingles of texts, as the tabsketch program does.\n\n"
      "A shingle is a run of `width` words or characters. Case and spacing are "
      "ignored, and so is punctuation unless `symbols` is set. `loose` also "
      "ignores accents, vowel points and letter widths. Sketches of "
      "unlike shingles refuse to mix.")
      .def(
          "__init__",
          [](TextSketcher* self, std::int64_t size, std::uint64_t seed,
             std::int64_t width, ShingleUnit unit, bool symbols,
             AlignedKind kind, HashFamily hash, bool loose) {
            new (self) TextSketcher({natural("size", size), seed,
                                     natural("width", width), unit, symbols,
                                     kind, hash, loose});
          },
          "size"_a = defaults.size, "seed"_a = 0, "width"_a = defaults.width,
          "unit"_a = defaults.unit, "symbols"_a = defaults.symbols,
          "kind"_a = defaults.kind, "hash"_a = defaults.hash,
          "loose"_a = defaults.loose)
      .def_static(
          "like",
          [](const AlignedSketch& sketch) {
            return TextSketcher(text_options(sketch.parameters()));
          },
          "sketch"_a,
          "The sketcher whose sketches can be compared with this sketch of a "
          "text.")
      .def_prop_ro("size", &TextSketcher::size, "The size of its sketches.")
      .def_prop_ro("seed", &TextSketcher::seed,
                   "The seed of the hash functions.")
      .def_prop_ro(
          "label",
          [](const TextSketcher& self) {
            return label_of(self.parameters().keys);
          },
          "What its keys stand for, such as '5-word shingles'.")
      .def_prop_ro("shingler", &TextSketcher::shingler, "Gives a text's keys.")
      .def_prop_ro("sketcher", &TextSketcher::sketcher, "Sketches those keys.")
      .def("sketch", &sketch_text, "text"_a.none(),
           nb::sig(("def sketch(self, text: str | bytes) -> " +
                    qualified("AlignedSketch"))
                       .c_str()),
           "The sketch of one text.")
      .def(
          "sketch_batch", &sketch_texts, "texts"_a.none(), "threads"_a = 1,
          nb::sig(("def sketch_batch(self, texts: tabsketch._types.Texts, "
                   "threads: int = 1) -> " +
                   qualified("AlignedBatch"))
                      .c_str()),
          "A row for each text.\n\n`threads` never changes the result; 0 means "
          "one per core.")
      .def(
          "stream",
          [](const TextSketcher& self, const AlignedSketch* start) {
            return Guarded(start ? self.stream(*start) : self.stream());
          },
          "start"_a = nb::none(),
          "A stream that starts from no shingles, or from those behind "
          "`start`.")
      .def("__getstate__", &sketcher_state<TextSketcher>)
      .def("__setstate__",
           [](TextSketcher* self, const nb::bytes& state) {
             const auto empty = from_bytes<AlignedSketch>(from_python(state));
             new (self) TextSketcher(text_options(empty.parameters()));
           })
      .def("__repr__", [](const TextSketcher& self) {
        return describe_as(nb::find(self), AlignedSketch(self.parameters()));
      });
}

}  // namespace tabsketch::python
