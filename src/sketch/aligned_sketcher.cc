#include "tabsketch/aligned_sketcher.h"

#include <algorithm>
#include <utility>

#include "dispatch/override.h"
#include "src/base/batch.h"
#include "src/sketch/fast_sketch.h"
#include "src/sketch/minhash.h"

namespace tabsketch {
namespace {

using internal::AlignedEngine;

std::shared_ptr<const AlignedEngine> make_aligned_engine(
    const AlignedParameters& parameters) {
  internal::check_parameters(parameters);
  // An invalid environment is reported now, not halfway through an output.
  internal::current_override();
  if (parameters.kind == AlignedKind::kFast) {
    return std::make_shared<internal::FastSketchEngine>(parameters.size,
                                                        parameters.seed);
  }
  return std::make_shared<internal::MinHashEngine>(parameters.size,
                                                   parameters.seed);
}

template <class Key>
void sketch_one(const AlignedEngine& engine, std::size_t size,
                std::span<const Key> keys, std::span<std::uint32_t> out) {
  internal::check_length("the output", out.size(), size);
  std::ranges::fill(out, kEmptySlot);
  engine.update(keys, out.data());
}

template <class Key>
void sketch_many(const AlignedEngine& engine, std::size_t size,
                 std::span<const Key> keys,
                 std::span<const std::uint64_t> offsets,
                 std::span<std::uint32_t> out, std::size_t threads) {
  const std::size_t sets = internal::check_offsets(offsets, keys.size());
  internal::check_length("the output", out.size(), sets * size);
  internal::for_each_set_range(
      offsets, size, threads, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          sketch_one(engine, size,
                     keys.subspan(offsets[i], offsets[i + 1] - offsets[i]),
                     out.subspan(i * size, size));
        }
      });
}

template <class Key>
AlignedSketch owned_sketch(const AlignedEngine& engine,
                           const AlignedParameters& parameters,
                           std::span<const Key> keys) {
  std::vector<std::uint32_t> slots(parameters.size, kEmptySlot);
  engine.update(keys, slots.data());
  return {parameters, std::move(slots)};
}

template <class Key>
AlignedBatch owned_batch(const AlignedSketcher& sketcher,
                         std::span<const Key> keys,
                         std::span<const std::uint64_t> offsets,
                         std::size_t threads) {
  std::vector<std::uint32_t> slots(
      internal::check_offsets(offsets, keys.size()) * sketcher.size());
  sketcher.sketch_batch(keys, offsets, slots, threads);
  return AlignedBatch(sketcher.parameters(), std::move(slots));
}

}  // namespace

AlignedSketcher::AlignedSketcher(const AlignedParameters& parameters)
    : parameters_(parameters), engine_(make_aligned_engine(parameters)) {}

AlignedSketch AlignedSketcher::sketch(
    std::span<const std::uint64_t> keys) const {
  return owned_sketch(*engine_, parameters_, keys);
}

AlignedSketch AlignedSketcher::sketch(
    std::span<const std::uint32_t> keys) const {
  return owned_sketch(*engine_, parameters_, keys);
}

void AlignedSketcher::sketch(std::span<const std::uint64_t> keys,
                             std::span<std::uint32_t> out) const {
  sketch_one(*engine_, size(), keys, out);
}

void AlignedSketcher::sketch(std::span<const std::uint32_t> keys,
                             std::span<std::uint32_t> out) const {
  sketch_one(*engine_, size(), keys, out);
}

AlignedBatch AlignedSketcher::sketch_batch(
    std::span<const std::uint64_t> keys, std::span<const std::uint64_t> offsets,
    std::size_t threads) const {
  return owned_batch(*this, keys, offsets, threads);
}

AlignedBatch AlignedSketcher::sketch_batch(
    std::span<const std::uint32_t> keys, std::span<const std::uint64_t> offsets,
    std::size_t threads) const {
  return owned_batch(*this, keys, offsets, threads);
}

void AlignedSketcher::sketch_batch(std::span<const std::uint64_t> keys,
                                   std::span<const std::uint64_t> offsets,
                                   std::span<std::uint32_t> out,
                                   std::size_t threads) const {
  sketch_many(*engine_, size(), keys, offsets, out, threads);
}

void AlignedSketcher::sketch_batch(std::span<const std::uint32_t> keys,
                                   std::span<const std::uint64_t> offsets,
                                   std::span<std::uint32_t> out,
                                   std::size_t threads) const {
  sketch_many(*engine_, size(), keys, offsets, out, threads);
}

AlignedStream AlignedSketcher::stream() const {
  return stream(AlignedSketch(parameters_));
}

AlignedStream AlignedSketcher::stream(AlignedView start) const {
  internal::check_alike(parameters_, start.parameters());
  return {*this, start.slots()};
}

AlignedStream::AlignedStream(AlignedSketcher sketcher,
                             std::span<const std::uint32_t> slots)
    : sketcher_(std::move(sketcher)), slots_(slots.begin(), slots.end()) {}

// An update costs O(size) however few its keys, so wait for as many as that.
template <class Key>
void AlignedStream::add_keys(std::span<const Key> keys) {
  const std::size_t enough = std::max<std::size_t>(1024, slots_.size());
  if (keys.size() >= enough) {
    sketcher_.engine_->update(keys, slots_.data());
    return;
  }
  pending_.insert(pending_.end(), keys.begin(), keys.end());
  if (pending_.size() >= enough) {
    sketcher_.engine_->update(pending_, slots_.data());
    pending_.clear();
  }
}

void AlignedStream::add(std::uint64_t key) {
  if (pending_.size() + 1 < pending_.capacity()) {
    pending_.push_back(key);
  } else {
    add_keys<std::uint64_t>({&key, 1});
  }
}

void AlignedStream::add(std::span<const std::uint64_t> keys) { add_keys(keys); }

void AlignedStream::add(std::span<const std::uint32_t> keys) { add_keys(keys); }

AlignedSketch AlignedStream::sketch() const {
  std::vector<std::uint32_t> slots = slots_;
  sketcher_.engine_->update(pending_, slots.data());
  return {sketcher_.parameters(), std::move(slots)};
}

}  // namespace tabsketch
