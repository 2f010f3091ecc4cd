// TextSketcher.

#include "tabsketch/text_sketcher.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

constexpr std::size_t kTextStep = 1 << 20;

void add_text(TextStream& stream, std::string_view text) {
  in_pieces(text.size(), kTextStep, [&](std::size_t begin, std::size_t length) {
    stream.add(text.substr(begin, length));
  });
}

AlignedSketch sketch_text(const TextSketcher& sketcher, nb::handle source) {
  const std::string_view text = bytes_of(source);
  if (text.size() > kTextStep) {
    TextStream stream = sketcher.stream();
    add_text(stream, text);
    return stream.sketch();
  }
  const Released scope(text.size() + sketcher.size() >= kLongCallItems);
  return sketcher.sketch(text);
}

// Takes a few texts at a time, so that a generator is never held whole.
AlignedBatch sketch_texts(const TextSketcher& sketcher, nb::handle source,
                          std::int64_t threads_wanted) {
  if (!nb::isinstance<nb::iterable>(source) ||
      nb::isinstance<nb::str>(source) || nb::isinstance<nb::bytes>(source)) {
    refuse(source, "pass an iterable of texts");
  }
  const std::size_t threads = thread_count(threads_wanted);
  AlignedBatch batch = empty_batch(sketcher.sketcher(), nb::len_hint(source));
  std::vector<nb::object> owners;
  std::vector<std::string_view> texts;
  std::size_t work = 0;
  const auto flush = [&] {
    batch.append(
        released([&] { return sketcher.sketch_batch(texts, threads); }));
    owners.clear();
    texts.clear();
    work = 0;
    check_signals();
  };
  for (const nb::handle text : source) {
    owners.push_back(nb::borrow(text));
    work += texts.emplace_back(bytes_of(text)).size() + sketcher.size();
    if (texts.size() >= threads && work >= kTextStep * threads) flush();
  }
  flush();
  return batch;
}

void bind_text_stream(nb::module_& module) {
  using Stream = Guarded<TextStream>;
  nb::class_<Stream>(module, "TextStream", "A text that arrives in pieces.")
      .def(
          "add",
          [](Stream& self, nb::handle source) {
            const std::string_view piece = bytes_of(source);
            self.write([&](TextStream& stream) { add_text(stream, piece); });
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
  bind_text_stream(module);
  const TextOptions defaults;
  nb::class_<TextSketcher>(
      module, "TextSketcher",
      "Sketches the shingles of texts, as the tabsketch program does.\n\n"
      "A shingle is a run of `width` words or characters. Case and spacing are "
      "ignored, and so is punctuation unless `symbols` is set. Sketches of "
      "unlike "
      "shingles refuse to mix.")
      .def(
          "__init__",
          [](TextSketcher* self, std::int64_t size, std::uint64_t seed,
             std::int64_t width, ShingleUnit unit, bool symbols,
             AlignedKind kind, HashFamily hash) {
            new (self) TextSketcher({natural("size", size), seed,
                                     natural("width", width), unit, symbols,
                                     kind, hash});
          },
          "size"_a = defaults.size, "seed"_a = 0, "width"_a = defaults.width,
          "unit"_a = defaults.unit, "symbols"_a = defaults.symbols,
          "kind"_a = defaults.kind, "hash"_a = defaults.hash)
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
      .def_prop_ro("sketcher", &TextSketcher::sketcher,
                   "Sketches those keys; LshIndex and LshPlan take it.")
      .def("sketch", &sketch_text, "text"_a.none(),
           nb::sig(("def sketch(self, text: str | bytes) -> " +
                    qualified("AlignedSketch"))
                       .c_str()),
           "The sketch of one text.")
      .def(
          "sketch_batch", &sketch_texts, "texts"_a.none(), "threads"_a = 1,
          nb::sig(("def sketch_batch(self, texts: collections.abc.Iterable[str "
                   "| bytes], threads: int = 1) -> " +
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
