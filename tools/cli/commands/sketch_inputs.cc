#include "tools/cli/commands/sketch_inputs.h"

#include <algorithm>
#include <array>
#include <exception>
#include <type_traits>
#include <utility>

#include "tabsketch/aligned_sketcher.h"
#include "tabsketch/threads.h"
#include "tools/cli/errors.h"
#include "tools/cli/input/key_reader.h"
#include "tools/cli/input/stored_file.h"

namespace tabsketch::cli {
namespace {

StoredSketch load_sketch(ByteReader& bytes) {
  return read_stored(bytes, [](const auto& all) { return from_bytes(all); });
}

template <class Parameters>
Parameters with_options(Parameters parameters, const Options& options) {
  parameters.size = options.size.value_or(parameters.size);
  parameters.seed = options.seed.value_or(0);
  return parameters;
}

AnySketch empty_sketch(SketchKind kind, const Options& options) {
  switch (kind) {
    case SketchKind::kOph:
      return OphSketch(with_options(OphParameters(), options));
    case SketchKind::kBottomK:
      return BottomKSketch(with_options(BottomKParameters(), options));
    case SketchKind::kHyperLogLog:
      return HyperLogLogSketch(with_options(HyperLogLogParameters(), options));
    case SketchKind::kMinHash:
      return AlignedSketch(
          with_options(AlignedParameters{AlignedKind::kMinHash}, options));
    default:
      return AlignedSketch(with_options(AlignedParameters(), options));
  }
}

// An option that a stored sketch contradicts would be silently ignored.
void check_options_fit(const Options& options, const AnySketch& sketch,
                       const std::string& name) {
  const std::vector<Property> properties = describe(sketch);
  const auto check = [&](const Property& stored, const std::string& given) {
    if (stored.value == given) return;
    throw FileError(name, "its " + stored.name + " is " + stored.value +
                              ", but the options ask for " + given);
  };
  if (options.sketch) {
    check(properties[0],
          std::string(name_of(kind_of(empty_sketch(*options.sketch, {})))));
  }
  if (options.size) check(properties[1], std::to_string(*options.size));
  if (options.seed) check(properties[2], std::to_string(*options.seed));
}

template <class Sketcher>
auto streaming(const Sketcher& sketcher) {
  return [sketcher](ByteReader& bytes, InputForm form, const Options& options) {
    auto stream = sketcher.stream();
    read_keys(bytes, form, options, [&](auto keys) { stream.add(keys); });
    return AnySketch(stream.sketch());
  };
}

StoredSketch merge_stored(const StoredSketch& a, const StoredSketch& b) {
  check_same_kind(a, b);
  const auto merge_with_b =
      [&]<class Sketch>(const Sketch& first) -> AnySketch {
    if constexpr (requires { merge(first, first); }) {
      return merge(first, std::get<Sketch>(b.sketch));
    } else {
      throw UnlikeSketches(cannot_be(a.sketch, "merged"));
    }
  };
  return {std::visit(merge_with_b, a.sketch), std::max(a.label, b.label)};
}

}  // namespace

std::string cannot_be(const AnySketch& sketch, const std::string& done) {
  return "sketches of kind " + std::string(name_of(kind_of(sketch))) +
         " cannot be " + done;
}

void check_same_kind(const StoredSketch& a, const StoredSketch& b) {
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

SketchInputs::SketchInputs(const Options& options, SketchKind usual_kind)
    : options_(options), inputs_(options.paths.size()) {
  if (std::count(options.paths.begin(), options.paths.end(), "-") > 1) {
    throw UsageError("stdin can be read only once");
  }
  const StoredSketch* first = nullptr;
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    auto bytes = open(i);
    if (!is_stored(*bytes)) {
      unstored_.push_back(options.paths[i]);
    } else if (first == nullptr) {
      first = &inputs_[i].loaded.emplace(load_sketch(*bytes));
      check_options_fit(options, first->sketch, bytes->name());
    }
    if (!bytes->can_reopen()) inputs_[i].open = std::move(bytes);
  }
  if (first != nullptr) {
    model_ = first->sketch;
    adopt_label(first->label, options_);
  } else {
    model_ = empty_sketch(options.sketch.value_or(usual_kind), options);
  }
  if (unstored_.empty()) return;

  const auto make_sketcher = [&]<class Sketch>(const Sketch& model) {
    options_.seed = model.seed();
    if constexpr (std::is_same_v<Sketch, AlignedSketch>) {
      sketcher_ = streaming(AlignedSketcher(model.parameters()));
    } else if constexpr (requires { model.entries(), merge(model, model); }) {
      sketcher_ = streaming(BasicSketcher<Sketch>(model.parameters()));
    } else {
      throw FileError(display_name(unstored_[0]),
                      cannot_be(model_, "made by this program"));
    }
  };
  std::visit(make_sketcher, model_);
}

std::unique_ptr<ByteReader> SketchInputs::open(std::size_t i) const {
  const std::string& path = options_.paths[i];
  return std::make_unique<ByteReader>(path, is_raw(form_of(path, options_)));
}

StoredSketch SketchInputs::read(std::size_t i) {
  Input& input = inputs_[i];
  if (input.loaded) return std::move(*input.loaded);
  const auto bytes = input.open ? std::move(input.open) : open(i);
  if (!sketcher_ || is_stored(*bytes)) return load_sketch(*bytes);
  return {sketcher_(*bytes, form_of(options_.paths[i], options_), options_),
          keys_label(options_)};
}

// Inputs are read side by side but merged in order, so that not even an error
// depends on the threads.
StoredSketch SketchInputs::read_union() {
  constexpr std::size_t kAtOnce = 16;
  StoredSketch all;
  for (std::size_t start = 0; start < inputs_.size(); start += kAtOnce) {
    const std::size_t count = std::min(kAtOnce, inputs_.size() - start);
    std::array<StoredSketch, kAtOnce> parts;
    std::array<std::exception_ptr, kAtOnce> failures;
    parallel_for(count, 1, options_.threads,
                 [&](std::size_t i, std::size_t /*end*/) {
                   try {
                     parts[i] = read(start + i);
                   } catch (...) {
                     failures[i] = std::current_exception();
                   }
                 });
    for (std::size_t i = 0; i < count; ++i) {
      if (failures[i]) std::rethrow_exception(failures[i]);
      try {
        all =
            start + i == 0 ? std::move(parts[i]) : merge_stored(all, parts[i]);
      } catch (const UnlikeSketches& error) {
        fail_on(0, start + i, error.what());
      }
    }
  }
  return all;
}

void SketchInputs::fail_on(std::size_t i, std::size_t j,
                           const std::string& problem) const {
  throw FileError(display_name(options_.paths[i]) + " and " +
                      display_name(options_.paths[j]),
                  problem);
}

}  // namespace tabsketch::cli
