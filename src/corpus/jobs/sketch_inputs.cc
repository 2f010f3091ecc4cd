#include "src/corpus/jobs/sketch_inputs.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <exception>
#include <type_traits>
#include <utility>

#include "src/corpus/errors.h"
#include "src/corpus/format.h"
#include "src/corpus/records/stored_file.h"
#include "src/store/kinds.h"
#include "tabsketch/threads.h"

namespace tabsketch::corpus {
namespace {

// An option that a stored sketch contradicts would be silently ignored.
void check_options_fit(const Settings& options, const SketchVariant& sketch,
                       const std::string& name) {
  const std::vector<Property> properties = describe(sketch);
  const auto check = [&](const Property& stored, const std::string& given) {
    if (stored.value == given) return;
    throw FileError(name, "its " + stored.name + " is " + stored.value +
                              ", but the options ask for " + given);
  };
  if (options.sketch) {
    check(properties[0], std::string(name_of(*options.sketch)));
  }
  if (options.size) check(properties[1], std::to_string(*options.size));
  if (options.seed) check(properties[2], std::to_string(*options.seed));
  const auto check_hash = [&](const auto& stored) {
    if constexpr (requires { stored.parameters().hash; }) {
      const HashFamily hash = stored.parameters().hash;
      check({"hash", option_for(hash)},
            option_for(options.hash.value_or(hash)));
    }
  };
  std::visit(check_hash, sketch);
}

// Beside other input, the comparison of the sketches would show this.
void check_keys_fit(Settings options, KeyKind stored, const std::string& name) {
  const bool names_shingles =
      options.shingle || options.characters || options.symbols || options.loose;
  const bool names_others = options.whole || is_integers(options.input) ||
                            options.input == InputForm::kLines;
  if (!stored.stated() || !(names_shingles || names_others)) return;
  if (!names_others) adopt_keys(stored, options);
  if (set_keys(options) == stored) return;
  throw FileError(name, "its keys are " + label_of(stored) +
                            ", but the options ask for " +
                            label_of(set_keys(options)));
}

// A stream that also adds to the number of keys read, repeats included.
template <class Stream>
struct Counted {
  void add(std::span<const std::uint64_t> keys) {
    stream.add(keys);
    *count += keys.size();
  }
  auto sketch() { return stream.sketch(); }

  Stream stream;
  std::atomic<std::uint64_t>* count;
};

// A file has a stream of its own, so that one which fails adds nothing.
template <class Stream>
bool add_file(Chunk& chunk, const Settings& options, Stream& stream, Run& run) {
  const KeyMaker maker(options);
  ShingleStream shingles = make_shingler(options).stream();
  std::vector<std::uint64_t> keys;
  // The keys of a piece wait for the next, so that a short file is one call.
  const bool is_good = chunk.stream([&](std::string_view piece) {
    run.poll();
    if (!keys.empty()) stream.add(keys);
    keys.clear();
    if (is_raw(options.input)) return maker.append_keys(piece, keys);
    keys.reserve(piece.size() / 4);
    shingles.add(piece, keys);
  });
  shingles.finish(keys);
  stream.add(keys);
  return is_good;
}

// Each thread has a stream for records. Since a union has one sketch, how they
// share the records makes no difference.
template <class Sketcher>
SketchVariant sketch_corpus(const Sketcher& sketcher, Corpus& corpus,
                            const Settings& options) {
  constexpr std::size_t kKeysAtOnce = 8192;
  const KeyMaker maker(options, set_keys(options));
  auto all = sketcher.stream().sketch();
  std::atomic<std::uint64_t> keys_read = 0;
  using Stream = Counted<decltype(sketcher.stream())>;
  std::vector<std::optional<Stream>> streams(corpus.run().threads());
  corpus.read([&](Chunk& chunk) -> Delivery {
    if (chunk.is_whole_file()) {
      Stream stream = {sketcher.stream(), &keys_read};
      if (!add_file(chunk, options, stream, corpus.run())) return {};
      return {[&all, part = stream.sketch()] { all = merge(all, part); },
              sketcher.parameters().size * sizeof(std::uint64_t)};
    }
    auto& stream = streams[chunk.worker()];
    if (!stream) stream.emplace(Stream{sketcher.stream(), &keys_read});
    std::vector<std::uint64_t> keys;
    while (const Record* record = chunk.next()) {
      maker.append_keys(record->text, keys);
      if (keys.size() < kKeysAtOnce) continue;
      stream->add(keys);
      keys.clear();
    }
    stream->add(keys);
    return {};
  });
  for (auto& stream : streams) {
    if (stream) all = merge(all, stream->sketch());
  }
  if constexpr (requires { distinct_count(all); }) {
    if (options.hash == HashFamily::kReadyMade &&
        distinct_count(all).low > 16 * static_cast<double>(keys_read)) {
      corpus.run().warn(kSaturated);
    }
  }
  return all;
}

LoadedSketch merge_stored(const LoadedSketch& a, const LoadedSketch& b) {
  check_same_kind(a, b);
  const auto merge_with_b =
      [&]<class Sketch>(const Sketch& first) -> SketchVariant {
    if constexpr (requires { merge(first, first); }) {
      return merge(first, std::get<Sketch>(b.sketch));
    } else {
      throw UnlikeSketches(cannot_be(a.sketch, "merged"));
    }
  };
  return {std::visit(merge_with_b, a.sketch), std::max(a.label, b.label)};
}

}  // namespace

std::string cannot_be(const SketchVariant& sketch, const std::string& done) {
  return "sketches of kind " + std::string(name_of(kind_of(sketch))) +
         " cannot be " + done;
}

void check_same_kind(const LoadedSketch& a, const LoadedSketch& b) {
  if (kind_of(a.sketch) != kind_of(b.sketch)) {
    throw UnlikeSketches("the sketches differ in kind: " +
                         std::string(name_of(kind_of(a.sketch))) + " and " +
                         std::string(name_of(kind_of(b.sketch))));
  }
  if (!a.label.empty() && !b.label.empty() && a.label != b.label) {
    throw UnlikeSketches("the sketches differ in their keys: " + a.label +
                         " and " + b.label);
  }
}

SketchInputs::SketchInputs(const std::vector<std::string>& paths,
                           const Settings& options, SketchKind usual_kind,
                           Run& run)
    : paths_(paths), options_(options), run_(run), inputs_(paths.size()) {
  require_paths(paths);
  if (std::count(paths.begin(), paths.end(), "-") > 1) {
    throw InvalidArgument("stdin can be read only once");
  }
  for (std::size_t i = 0; i < inputs_.size(); ++i) look_into(i);
  if (!stored_.empty()) {
    Input& first = inputs_[stored_[0]];
    first.loaded = load(stored_[0]);
    model_ = first.loaded->sketch;
    check_options_fit(options, model_, display_name(paths[stored_[0]]));
    adopt_keys(key_kind_of(first.loaded->label), options_);
  } else {
    model_ = internal::empty_sketch(
        options.sketch.value_or(usual_kind),
        {options.size, options.seed.value_or(0), options.hash});
  }
  if (unstored_.empty()) {
    check_keys_fit(options, key_kind_of(model_), display_name(paths[0]));
    if (names_fields(options)) {
      run.warn("every input is a stored sketch, so no field is read");
    }
    return;
  }

  const auto use = [&](const auto& sketcher) {
    sketcher_ = [sketcher](Corpus& corpus, const Settings& adopted) {
      return sketch_corpus(sketcher, corpus, adopted);
    };
  };
  const auto make_sketcher = [&]<class Sketch>(const Sketch& model) {
    options_.seed = model.seed();
    if constexpr (requires { model.parameters().hash; }) {
      options_.hash = model.parameters().hash;
    }
    if constexpr (std::is_same_v<Sketch, AlignedSketch>) {
      use(AlignedSketcher(model.parameters()));
    } else if constexpr (requires { model.entries(), merge(model, model); }) {
      use(BasicSketcher<Sketch>(model.parameters()));
    } else {
      throw FileError(display_name(paths[unstored_[0]]),
                      cannot_be(model_, "made by this program"));
    }
  };
  std::visit(make_sketcher, model_);
}

std::unique_ptr<ByteReader> SketchInputs::open(std::size_t i) const {
  return std::make_unique<ByteReader>(paths_[i], is_raw(options_.input));
}

void SketchInputs::look_into(std::size_t i) {
  using Kind = FileStatus::Kind;
  const std::string& path = paths_[i];
  const Kind kind =
      path == "-" ? Kind::kOther : status_of(path).value_or(FileStatus()).kind;
  bool stored = false;
  try {
    if (kind != Kind::kFolder) stored = is_stored(*(inputs_[i].open = open(i)));
  } catch (const BadInput&) {
    if (!options_.skip_bad)
      throw;  // Or else the Corpus meets it and counts it.
  }
  if (kind == Kind::kFile) inputs_[i].open.reset();
  (stored ? stored_ : unstored_).push_back(i);
}

Corpus SketchInputs::corpus_of(std::span<const std::size_t> numbers,
                               const std::string& output) const {
  std::vector<std::string> paths;
  for (const std::size_t i : numbers) paths.push_back(paths_[i]);
  return {options_,
          paths,
          run_,
          {.output = output, .needs_fields = false, .pools_keys = true}};
}

void SketchInputs::require_all_stored() const {
  if (unstored_.empty()) return;
  throw FileError(display_name(paths_[unstored_[0]]),
                  "not a stored sketch; `tabsketch sketch` makes one");
}

LoadedSketch SketchInputs::load(std::size_t i) {
  Input& input = inputs_[i];
  if (input.loaded) return std::move(*input.loaded);
  return load_sketch(*(input.open ? std::move(input.open) : open(i)));
}

LoadedSketch SketchInputs::sketch(std::span<const std::size_t> numbers) {
  Corpus corpus = corpus_of(numbers);
  for (const std::size_t i : numbers) {
    if (inputs_[i].open) corpus.adopt(paths_[i], std::move(inputs_[i].open));
  }
  LoadedSketch stored = {sketcher_(corpus, options_),
                         label_of(set_keys(options_))};
  found_records_ = found_records_ || corpus.has_records();
  forms_.add(corpus.forms());
  return stored;
}

void SketchInputs::check_fields_were_used() const {
  // Beside a stored sketch, an option may be there to repeat how it was made.
  const bool is_needed = options_.whole || stored_.empty();
  if (names_fields(options_) && is_needed && !unstored_.empty() &&
      !found_records_) {
    throw no_fields_in_input();
  }
  if (stored_.empty()) check_options_were_used(options_, forms_);
}

std::vector<LoadedSketch> SketchInputs::read_each() {
  std::vector<LoadedSketch> sketches(inputs_.size());
  for (const std::size_t i : stored_) sketches[i] = load(i);
  for (const std::size_t& i : unstored_) sketches[i] = sketch({&i, 1});
  check_fields_were_used();
  return sketches;
}

// Stored sketches are loaded side by side but merged in order, so that not even
// an error depends on the threads.
LoadedSketch SketchInputs::read_union() {
  constexpr std::size_t kAtOnce = 16;
  std::optional<LoadedSketch> all;
  const auto add = [&](LoadedSketch part, std::size_t i) {
    try {
      all = all ? merge_stored(*all, part) : std::move(part);
    } catch (const UnlikeSketches& error) {
      fail_on(stored_[0], i, error.what());
    }
  };
  for (std::size_t start = 0; start < stored_.size(); start += kAtOnce) {
    run_.poll();
    const std::size_t count = std::min(kAtOnce, stored_.size() - start);
    std::array<LoadedSketch, kAtOnce> parts;
    std::array<std::exception_ptr, kAtOnce> failures;
    parallel_for(count, 1, run_.threads(),
                 [&](std::size_t i, std::size_t /*end*/) {
                   try {
                     parts[i] = load(stored_[start + i]);
                   } catch (...) {
                     failures[i] = std::current_exception();
                   }
                 });
    for (std::size_t i = 0; i < count; ++i) {
      if (failures[i]) std::rethrow_exception(failures[i]);
      add(std::move(parts[i]), stored_[start + i]);
    }
  }
  if (!unstored_.empty()) add(sketch(unstored_), unstored_[0]);
  check_fields_were_used();
  return std::move(*all);
}

LoadedSketch SketchInputs::store_union(const std::string& output) {
  corpus_of(unstored_, output).refuse_to_overwrite();
  OutputFile file(output);
  LoadedSketch all = read_union();
  file.write(to_bytes(all.sketch, all.label));
  file.commit();
  return all;
}

void SketchInputs::fail_on(std::size_t i, std::size_t j,
                           const std::string& problem) const {
  throw FileError(display_name(paths_[i]) + " and " + display_name(paths_[j]),
                  problem);
}

}  // namespace tabsketch::corpus
