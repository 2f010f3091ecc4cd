#include "tabsketch/tabulation.h"

#include <algorithm>
#include <string>
#include <utility>

#include "dispatch/dispatch.h"
#include "src/base/batch.h"
#include "src/hash/highly_independent.h"
#include "src/hash/tabulation_tables.h"
#include "src/hash/tornado.h"
#include "tabsketch/error.h"

namespace tabsketch {
namespace internal {

template <class Key>
class TabulationEngine {
 public:
  virtual ~TabulationEngine() = default;
  virtual Key hash(Key key) const = 0;
  virtual void hash(const Key* keys, std::size_t count, Key* out) const = 0;
};

namespace {

template <class K, class Key = typename K::In>
class KernelEngine final : public TabulationEngine<Key> {
 public:
  explicit KernelEngine(std::uint64_t seed) { fill_tables<K>(seed, tables_); }

  explicit KernelEngine(std::span<const std::uint64_t> words) {
    fill_tables_from<K>(
        [words](std::size_t table, std::span<std::uint64_t> out) {
          std::ranges::copy(words.subspan(table * out.size(), out.size()),
                            out.begin());
        },
        tables_);
  }

  Key hash(Key key) const override { return K::hash(tables_, key); }

  void hash(const Key* keys, std::size_t count, Key* out) const override {
    constexpr std::size_t kWorthDispatch = 8;
    if (count >= kWorthDispatch) {
      dispatch<K>(tables_, keys, count, out);
      return;
    }
    for (std::size_t i = 0; i < count; ++i) out[i] = K::hash(tables_, keys[i]);
  }

 private:
  typename K::Tables tables_;
};

template <class Key>
using SharedEngine = std::shared_ptr<const TabulationEngine<Key>>;

template <class Narrow, class Wide>
SharedEngine<typename Narrow::In> make_engine(std::uint64_t seed, int bits) {
  if (bits == 8) return std::make_shared<KernelEngine<Narrow>>(seed);
  if (bits == 16) return std::make_shared<KernelEngine<Wide>>(seed);
  throw InvalidArgument("character_bits must be 8 or 16, not " +
                        std::to_string(bits));
}

template <class Key>
SharedEngine<Key> make_mixed_engine(std::uint64_t seed,
                                    const MixedTabulationOptions& options) {
  if (options.derived_characters == 4) {
    return make_engine<MixedKernel<Key, 8, 4>, MixedKernel<Key, 16, 4>>(
        seed, options.character_bits);
  }
  if (options.derived_characters == 2) {
    return make_engine<MixedKernel<Key, 8, 2>, MixedKernel<Key, 16, 2>>(
        seed, options.character_bits);
  }
  throw InvalidArgument("derived_characters must be 4 or 2, not " +
                        std::to_string(options.derived_characters));
}

}  // namespace
}  // namespace internal

template <class Key>
Tabulation<Key>::Tabulation(Engine engine) : engine_(std::move(engine)) {}

template <class Key>
Key Tabulation<Key>::operator()(Key key) const {
  return engine_->hash(key);
}

template <class Key>
void Tabulation<Key>::operator()(std::span<const Key> keys,
                                 std::span<Key> out) const {
  if (keys.size() == 1 && out.size() == 1) {
    out[0] = engine_->hash(keys[0]);
    return;
  }
  internal::check_hash_buffers(keys, out);
  engine_->hash(keys.data(), keys.size(), out.data());
}

template <class Key>
SimpleTabulation<Key>::SimpleTabulation(std::uint64_t seed,
                                        const TabulationOptions& options)
    : Tabulation<Key>(internal::make_engine<internal::SimpleKernel<Key, 8>,
                                            internal::SimpleKernel<Key, 16>>(
          seed, options.character_bits)) {}

template <class Key>
TwistedTabulation<Key>::TwistedTabulation(std::uint64_t seed,
                                          const TabulationOptions& options)
    : Tabulation<Key>(internal::make_engine<internal::TwistedKernel<Key, 8>,
                                            internal::TwistedKernel<Key, 16>>(
          seed, options.character_bits)) {}

template <class Key>
TwistedTabulation<Key> TwistedTabulation<Key>::from_tables(
    std::span<const std::uint64_t> words) requires
    std::same_as<Key, std::uint32_t> {
  internal::check_length("the table H[4][256]", words.size(), 1024);
  using Kernel = internal::TwistedKernel<Key, 8>;
  return TwistedTabulation(
      std::make_shared<internal::KernelEngine<Kernel>>(words));
}

template <class Key>
MixedTabulation<Key>::MixedTabulation(std::uint64_t seed,
                                      const MixedTabulationOptions& options)
    : Tabulation<Key>(internal::make_mixed_engine<Key>(seed, options)) {}

template <class Key>
DoubleTabulation<Key>::DoubleTabulation(std::uint64_t seed)
    : Tabulation<Key>(
          std::make_shared<internal::KernelEngine<internal::DoubleKernel<Key>>>(
              seed)) {}

template <class Key>
PermutationTabulation<Key>::PermutationTabulation(std::uint64_t seed)
    : Tabulation<Key>(
          std::make_shared<
              internal::KernelEngine<internal::PermutationKernel<Key>>>(seed)) {
}

template <class Key>
TornadoTabulation<Key>::TornadoTabulation(std::uint64_t seed)
    : Tabulation<Key>(
          std::make_shared<
              internal::KernelEngine<internal::TornadoKernel<Key>>>(seed)) {}

template <class Key>
HighlyIndependentTabulation<Key>::HighlyIndependentTabulation(
    std::uint64_t seed)
    : Tabulation<Key>(
          std::make_shared<
              internal::KernelEngine<internal::HighlyIndependentKernel<Key>>>(
              seed)) {}

template class Tabulation<std::uint32_t>;
template class Tabulation<std::uint64_t>;
template class SimpleTabulation<std::uint32_t>;
template class SimpleTabulation<std::uint64_t>;
template class TwistedTabulation<std::uint32_t>;
template class TwistedTabulation<std::uint64_t>;
template class MixedTabulation<std::uint32_t>;
template class MixedTabulation<std::uint64_t>;
template class DoubleTabulation<std::uint32_t>;
template class DoubleTabulation<std::uint64_t>;
template class PermutationTabulation<std::uint32_t>;
template class PermutationTabulation<std::uint64_t>;
template class TornadoTabulation<std::uint32_t>;
template class TornadoTabulation<std::uint64_t>;
template class HighlyIndependentTabulation<std::uint32_t>;
template class HighlyIndependentTabulation<std::uint64_t>;

}  // namespace tabsketch
