// The C calls that make sketches.

#include <algorithm>
#include <memory>
#include <variant>
#include <vector>

#include "src/c_api/boundary.h"
#include "src/c_api/sketch.h"
#include "tabsketch/string_key.h"
#include "tabsketch/text_sketcher.h"

namespace tabsketch::internal::c_api {

using AnySketcher =
    std::variant<AlignedSketcher, OphSketcher, BottomKSketcher,
                 HyperLogLogSketcher, UltraLogLogSketcher, PcsaSketcher>;

}  // namespace tabsketch::internal::c_api

struct tabsketch_sketcher {
  tabsketch::internal::c_api::AnySketcher value;
};

struct tabsketch_text_sketcher {
  tabsketch::TextSketcher value;
};

namespace tabsketch::internal::c_api {
namespace {

constexpr Choice<HashFamily> kSketchHashes[] = {
    {"mixed", HashFamily::kMixedTabulation},
    {"mixed16", HashFamily::kMixedTabulation16},
    {"aes", HashFamily::kAes},
    {"ready-made", HashFamily::kReadyMade},
};

// The arguments that all sketchers take.
struct Shared {
  std::size_t size;
  std::uint64_t seed;
  const char* hash;

  template <class Parameters>
  Parameters applied_to(Parameters parameters) const {
    if (size != 0) parameters.size = size;
    parameters.seed = seed;
    if (hash != nullptr) parameters.hash = choose(kSketchHashes, hash, "hash");
    return parameters;
  }
};

template <AlignedKind kKind>
AnySketcher make_aligned(const Shared& shared) {
  return AlignedSketcher(shared.applied_to(AlignedParameters{.kind = kKind}));
}

template <class Sketcher>
AnySketcher make_sketcher(const Shared& shared) {
  return Sketcher(shared.applied_to(typename Sketcher::Parameters{}));
}

constexpr Choice<AnySketcher (*)(const Shared&)> kSketchKinds[] = {
    {"fast", make_aligned<AlignedKind::kFast>},
    {"minhash", make_aligned<AlignedKind::kMinHash>},
    {"oph", make_sketcher<OphSketcher>},
    {"bottomk", make_sketcher<BottomKSketcher>},
    {"hll", make_sketcher<HyperLogLogSketcher>},
    {"ull", make_sketcher<UltraLogLogSketcher>},
    {"pcsa", make_sketcher<PcsaSketcher>},
};

constexpr Choice<AlignedKind> kTextKinds[] = {
    {"fast", AlignedKind::kFast},
    {"minhash", AlignedKind::kMinHash},
};

template <class Key>
SketchVariant sketch_of(const tabsketch_sketcher* sketcher, const Key* keys,
                        std::size_t count) {
  return std::visit(
      [&](const auto& any) -> SketchVariant {
        return any.sketch(array_of(keys, count, "keys"));
      },
      required(sketcher, "sketcher").value);
}

std::vector<std::string_view> views_of(const char* const* strings,
                                       const std::size_t* lengths,
                                       std::size_t count) {
  array_of(strings, count, "the array of strings");
  array_of(lengths, count, "lengths");
  std::vector<std::string_view> views(count);
  for (std::size_t i = 0; i < count; ++i) {
    views[i] = text_of(strings[i], lengths[i], "a string");
  }
  return views;
}

std::span<tabsketch_sketch*> cleared(tabsketch_sketch** sketches,
                                     std::size_t count) {
  const auto places = array_of(sketches, count, "sketches");
  std::ranges::fill(places, nullptr);
  return places;
}

// Gives the caller a handle on every row, or on none.
template <class Sketch, class Batch>
void hand_over(const Batch& batch, std::span<tabsketch_sketch*> places) {
  std::vector<std::unique_ptr<tabsketch_sketch>> made(places.size());
  for (std::size_t i = 0; i < made.size(); ++i) {
    made[i] =
        std::make_unique<tabsketch_sketch>(tabsketch_sketch{Sketch(batch[i])});
  }
  for (std::size_t i = 0; i < made.size(); ++i) places[i] = made[i].release();
}

}  // namespace

extern "C" {

tabsketch_status tabsketch_sketcher_new(const char* kind, size_t size,
                                        uint64_t seed, const char* hash,
                                        tabsketch_sketcher** sketcher) {
  return making(sketcher, [&] {
    return choose(kSketchKinds, kind, "kind")({size, seed, hash});
  });
}

void tabsketch_sketcher_free(tabsketch_sketcher* sketcher) { delete sketcher; }

tabsketch_status tabsketch_sketch_keys(const tabsketch_sketcher* sketcher,
                                       const uint64_t* keys, size_t count,
                                       tabsketch_sketch** sketch) {
  return making(sketch, [&] { return sketch_of(sketcher, keys, count); });
}

tabsketch_status tabsketch_sketch_keys32(const tabsketch_sketcher* sketcher,
                                         const uint32_t* keys, size_t count,
                                         tabsketch_sketch** sketch) {
  return making(sketch, [&] { return sketch_of(sketcher, keys, count); });
}

tabsketch_status tabsketch_sketch_strings(const tabsketch_sketcher* sketcher,
                                          const char* const* strings,
                                          const size_t* lengths, size_t count,
                                          tabsketch_sketch** sketch) {
  return making(sketch, [&] {
    const std::uint64_t seed =
        std::visit([](const auto& any) { return any.seed(); },
                   required(sketcher, "sketcher").value);
    std::vector<std::uint64_t> keys(count);
    string_keys(views_of(strings, lengths, count), seed, keys);
    return sketch_of(sketcher, keys.data(), count);
  });
}

tabsketch_status tabsketch_sketch_batch(const tabsketch_sketcher* sketcher,
                                        const uint64_t* keys,
                                        const uint64_t* offsets, size_t count,
                                        size_t threads,
                                        tabsketch_sketch** sketches) {
  return guarded([&] {
    const auto places = cleared(sketches, count);
    const AnySketcher& chosen = required(sketcher, "sketcher").value;
    if (count == 0) return;
    const auto borders = array_of(offsets, count + 1, "offsets");
    const auto all = array_of(keys, borders.back(), "keys");
    std::visit(
        [&](const auto& any) {
          hand_over<decltype(any.sketch(all))>(
              any.sketch_batch(all, borders, threads), places);
        },
        chosen);
  });
}

tabsketch_status tabsketch_text_sketcher_new(
    const char* kind, size_t size, uint64_t seed, const char* hash,
    size_t width, unsigned flags, tabsketch_text_sketcher** sketcher) {
  return making(sketcher, [&] {
    if ((flags & ~unsigned{TABSKETCH_CHARACTERS | TABSKETCH_SYMBOLS}) != 0) {
      throw InvalidArgument("flags has an unknown bit");
    }
    TextOptions options = Shared{size, seed, hash}.applied_to(TextOptions{});
    options.kind = choose(kTextKinds, kind, "kind");
    if (width != 0) options.width = width;
    if ((flags & TABSKETCH_CHARACTERS) != 0) {
      options.unit = ShingleUnit::kCharacter;
    }
    options.symbols = (flags & TABSKETCH_SYMBOLS) != 0;
    return TextSketcher(options);
  });
}

void tabsketch_text_sketcher_free(tabsketch_text_sketcher* sketcher) {
  delete sketcher;
}

tabsketch_status tabsketch_sketch_text(const tabsketch_text_sketcher* sketcher,
                                       const char* text, size_t length,
                                       tabsketch_sketch** sketch) {
  return making(sketch, [&] {
    return required(sketcher, "sketcher")
        .value.sketch(text_of(text, length, "text"));
  });
}

tabsketch_status tabsketch_sketch_texts(const tabsketch_text_sketcher* sketcher,
                                        const char* const* texts,
                                        const size_t* lengths, size_t count,
                                        size_t threads,
                                        tabsketch_sketch** sketches) {
  return guarded([&] {
    const auto places = cleared(sketches, count);
    hand_over<AlignedSketch>(
        required(sketcher, "sketcher")
            .value.sketch_batch(views_of(texts, lengths, count), threads),
        places);
  });
}

}  // extern "C"

}  // namespace tabsketch::internal::c_api
