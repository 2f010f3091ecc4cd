// The members of BasicSketch, BasicSketcher and BasicStream. A kind of sketch
// specialises Rules in its own source file, and instantiates them there.
// row_sketcher-inl.h adds what sketches of a fixed length have besides.

#ifndef TABSKETCH_SRC_SKETCH_SKETCHER_INL_H_
#define TABSKETCH_SRC_SKETCH_SKETCHER_INL_H_

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "src/base/batch.h"
#include "src/sketch/column_sketcher-inl.h"
#include "src/sketch/parameters.h"
#include "tabsketch/basic_sketch.h"
#include "tabsketch/basic_sketcher.h"

namespace tabsketch {
namespace internal {

// Rules<Sketch>::Tables is built from parameters and never changes. It has
// block() and check_32_bit_keys(), as HashSource does.
//
// Rules<Sketch>::State is built from parameters, with or without a sketch to
// start from. It has add(tables, keys), and finish() && to give the sketch.
//
// If Batch is a RowBatch, batch(engine, parameters, keys, offsets, threads)
// makes one.
//
// For a BasicSketch there are also no_entries(parameters), is_empty(entries),
// and check(parameters, entries), which throws InvalidArgument.
template <class Sketch>
struct Rules;

template <class Sketch>
class SketchEngine : public Rules<Sketch>::Tables {
 public:
  using Rules<Sketch>::Tables::Tables;

  template <class Key>
  void check_keys() const {
    if constexpr (std::same_as<Key, std::uint32_t>) this->check_32_bit_keys();
  }
};

template <class Sketch>
class SketchState : public Rules<Sketch>::State {
 public:
  using Rules<Sketch>::State::State;
};

// For merging in place.
struct SketchAccess {
  template <class Sketch>
  static auto& parameters(Sketch& sketch) {
    return sketch.parameters_;
  }
  template <class Sketch>
  static auto& entries(Sketch& sketch) {
    return sketch.entries_;
  }
};

template <class Sketch, class Key>
Sketch sketch_one(const SketchEngine<Sketch>& engine,
                  const typename Sketch::Parameters& parameters,
                  std::span<const Key> keys) {
  engine.template check_keys<Key>();
  SketchState<Sketch> state(parameters);
  state.add(engine, keys);
  return std::move(state).finish();
}

// Calls work(i, keys of set i) for every set of checked offsets.
template <class Key, class Work>
void for_each_set(std::span<const Key> keys,
                  std::span<const std::uint64_t> offsets, std::size_t size,
                  std::size_t threads, const Work& work) {
  for_each_set_range(
      offsets, size / 4, threads, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          work(i, keys.subspan(offsets[i], offsets[i + 1] - offsets[i]));
        }
      });
}

template <class Sketch, class Key>
auto sketch_many(const SketchEngine<Sketch>& engine,
                 const typename Sketch::Parameters& parameters,
                 std::span<const Key> keys,
                 std::span<const std::uint64_t> offsets, std::size_t threads) {
  if constexpr (std::same_as<typename SketchTypes<Sketch>::Batch,
                             std::vector<Sketch>>) {
    engine.template check_keys<Key>();
    std::vector<Sketch> sketches(count_sets(offsets, keys.size()),
                                 Sketch(parameters));
    for_each_set(keys, offsets, parameters.size, threads,
                 [&](std::size_t i, std::span<const Key> set) {
                   sketches[i] = sketch_one(engine, parameters, set);
                 });
    return sketches;
  } else {
    return Rules<Sketch>::batch(engine, parameters, keys, offsets, threads);
  }
}

}  // namespace internal

template <class P, class E>
BasicSketch<P, E>::BasicSketch(const Parameters& parameters)
    : parameters_(internal::checked(parameters)),
      entries_(internal::Rules<BasicSketch>::no_entries(parameters_)) {}

template <class P, class E>
BasicSketch<P, E>::BasicSketch(const Parameters& parameters,
                               std::vector<Entry> entries)
    : parameters_(internal::checked(parameters)), entries_(std::move(entries)) {
  internal::Rules<BasicSketch>::check(parameters_, entries_);
}

template <class P, class E>
bool BasicSketch<P, E>::empty() const {
  return internal::Rules<BasicSketch>::is_empty(entries_);
}

template <class S>
BasicSketcher<S>::BasicSketcher(const Parameters& parameters)
    : parameters_(internal::checked(parameters)),
      engine_(std::make_shared<internal::SketchEngine<S>>(parameters_)) {}

template <class S>
S BasicSketcher<S>::sketch(std::span<const std::uint64_t> keys) const {
  return internal::sketch_one(*engine_, parameters_, keys);
}

template <class S>
S BasicSketcher<S>::sketch(std::span<const std::uint32_t> keys) const {
  return internal::sketch_one(*engine_, parameters_, keys);
}

template <class S>
typename BasicSketcher<S>::Batch BasicSketcher<S>::sketch_batch(
    std::span<const std::uint64_t> keys, std::span<const std::uint64_t> offsets,
    std::size_t threads) const {
  return internal::sketch_many(*engine_, parameters_, keys, offsets, threads);
}

template <class S>
typename BasicSketcher<S>::Batch BasicSketcher<S>::sketch_batch(
    std::span<const std::uint32_t> keys, std::span<const std::uint64_t> offsets,
    std::size_t threads) const {
  return internal::sketch_many(*engine_, parameters_, keys, offsets, threads);
}

template <class S>
BasicStream<S> BasicSketcher<S>::stream() const {
  return {*this, std::make_unique<internal::SketchState<S>>(parameters_)};
}

template <class S>
BasicStream<S> BasicSketcher<S>::stream(
    typename SketchTypes<S>::Argument start) const {
  return {*this, std::make_unique<internal::SketchState<S>>(
                     internal::joined(parameters_, start.parameters()), start)};
}

template <class S>
BasicStream<S>::BasicStream(const BasicSketcher<S>& sketcher,
                            std::unique_ptr<internal::SketchState<S>> state)
    : engine_(sketcher.engine_),
      strings_(sketcher.strings_),
      family_(internal::family_of(sketcher.parameters_)),
      state_(std::move(state)) {}

template <class S>
BasicStream<S>::BasicStream(const BasicStream& other)
    : engine_(other.engine_),
      strings_(other.strings_),
      family_(other.family_),
      state_(std::make_unique<internal::SketchState<S>>(*other.state_)),
      pending_(other.pending_) {}

template <class S>
BasicStream<S>& BasicStream<S>::operator=(const BasicStream& other) {
  if (this != &other) *this = BasicStream(other);
  return *this;
}

template <class S>
BasicStream<S>::BasicStream(BasicStream&& other) noexcept = default;

template <class S>
BasicStream<S>& BasicStream<S>::operator=(BasicStream&& other) noexcept =
    default;

template <class S>
BasicStream<S>::~BasicStream() = default;

template <class S>
template <class Key>
void BasicStream<S>::add_keys(std::span<const Key> keys) {
  engine_->template check_keys<Key>();
  if (keys.size() >= engine_->block()) {
    flush();
    state_->add(*engine_, keys);
  } else {
    pending_.insert(pending_.end(), keys.begin(), keys.end());
    if (pending_.size() >= engine_->block()) flush();
  }
}

template <class S>
void BasicStream<S>::flush() {
  if (pending_.empty()) return;
  state_->add(*engine_, std::span<const std::uint64_t>{pending_});
  pending_.clear();
}

template <class S>
void BasicStream<S>::add(std::uint64_t key) {
  if (pending_.size() + 1 < engine_->block()) {
    pending_.push_back(key);
  } else {
    add_keys(std::span<const std::uint64_t>(&key, 1));
  }
}

template <class S>
void BasicStream<S>::add(std::span<const std::uint64_t> keys) {
  add_keys(keys);
}

template <class S>
void BasicStream<S>::add(std::span<const std::uint32_t> keys) {
  add_keys(keys);
}

template <class S>
S BasicStream<S>::sketch() const {
  internal::SketchState<S> state = *state_;
  if (!pending_.empty()) {
    state.add(*engine_, std::span<const std::uint64_t>{pending_});
  }
  return std::move(state).finish();
}

}  // namespace tabsketch

#endif  // TABSKETCH_SRC_SKETCH_SKETCHER_INL_H_
