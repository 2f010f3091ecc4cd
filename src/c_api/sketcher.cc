// The C calls that make sketches.

#include "src/c_api/sketcher.h"

#include <algorithm>
#include <memory>
#include <variant>
#include <vector>

#include "src/c_api/boundary.h"
#include "src/c_api/column.h"
#include "src/c_api/sketch.h"
#include "tabsketch/text_sketcher.h"

struct tabsketch_text_sketcher {
  tabsketch::TextSketcher value;
};

namespace tabsketch::internal::c_api {
namespace {

// In C, 0 and NULL ask for the defaults.
SetSettings settings_of(std::size_t size, std::uint64_t seed,
                        const char* hash) {
  SetSettings settings = {.seed = seed};
  if (size != 0) settings.size = size;
  if (hash != nullptr) settings.hash = hash_family_of(hash);
  return settings;
}

constexpr Choice<AlignedKind> kTextKinds[] = {
    {"fast", AlignedKind::kFast},
    {"minhash", AlignedKind::kMinHash},
};

SketchVariant sketch_of(const tabsketch_sketcher* sketcher, const auto& keys) {
  return std::visit(
      [&](const auto& any) -> SketchVariant { return any.sketch(keys); },
      required(sketcher, "sketcher").value);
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
    return make_sketcher(set_kind_of(&required(kind, "kind")),
                         settings_of(size, seed, hash));
  });
}

void tabsketch_sketcher_free(tabsketch_sketcher* sketcher) { delete sketcher; }

tabsketch_status tabsketch_sketch_keys(const tabsketch_sketcher* sketcher,
                                       const uint64_t* keys, size_t count,
                                       tabsketch_sketch** sketch) {
  return making(sketch, [&] {
    return sketch_of(sketcher, array_of(keys, count, "keys"));
  });
}

tabsketch_status tabsketch_sketch_keys32(const tabsketch_sketcher* sketcher,
                                         const uint32_t* keys, size_t count,
                                         tabsketch_sketch** sketch) {
  return making(sketch, [&] {
    return sketch_of(sketcher, array_of(keys, count, "keys"));
  });
}

tabsketch_status tabsketch_sketch_strings(const tabsketch_sketcher* sketcher,
                                          const char* const* strings,
                                          const size_t* lengths, size_t count,
                                          tabsketch_sketch** sketch) {
  return making(sketch, [&] {
    return sketch_of(sketcher, Column(views_of(strings, lengths, count)));
  });
}

tabsketch_status tabsketch_sketch_column(const tabsketch_sketcher* sketcher,
                                         const tabsketch_column* column,
                                         tabsketch_sketch** sketch) {
  return making(sketch, [&] {
    return sketch_of(sketcher, required(column, "column").value);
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
    constexpr unsigned kFlags =
        TABSKETCH_CHARACTERS | TABSKETCH_SYMBOLS | TABSKETCH_LOOSE;
    if ((flags & ~kFlags) != 0) {
      throw InvalidArgument("flags has an unknown bit");
    }
    TextOptions options =
        settings_of(size, seed, hash).applied_to(TextOptions{});
    options.kind = choose(kTextKinds, kind, "kind");
    if (width != 0) options.width = width;
    if ((flags & TABSKETCH_CHARACTERS) != 0) {
      options.unit = ShingleUnit::kCharacter;
    }
    options.symbols = (flags & TABSKETCH_SYMBOLS) != 0;
    options.loose = (flags & TABSKETCH_LOOSE) != 0;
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
