// The registry's kernels with their types erased, for code that treats them all
// alike: the differential check, the speed report and the benchmarks.

#ifndef TABSKETCH_TOOLS_VERIFY_SUBJECT_H_
#define TABSKETCH_TOOLS_VERIFY_SUBJECT_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "kernels/variant.h"

namespace tabsketch::verify {

using Words = std::vector<std::uint64_t>;
using AnyFunction = void (*)();

struct Variant {
  internal::Target target;
  internal::Strategy strategy;
  AnyFunction function;

  std::string name() const {
    return std::string(name_of(target)) + "/" + std::string(name_of(strategy));
  }
};

// A kernel's tables and its reference, for one seed and setting.
class Instance {
 public:
  virtual ~Instance() = default;

  // The number of output values that a call may touch.
  virtual std::size_t capacity(std::size_t count) const = 0;
  virtual std::size_t run(AnyFunction function, const void* in,
                          std::size_t count, void* out) const = 0;
  // The input that a pattern of keys stands for; as a rule, the keys.
  virtual Words input(Words keys) const = 0;
  virtual Words expected(std::span<const std::uint64_t> in) const = 0;
  // What of an output is compared with that; as a rule, all.
  virtual Words meaning(Words out) const = 0;
  // The variant that dispatch runs.
  virtual AnyFunction dispatched() const = 0;
};

struct Subject {
  std::string name;
  std::size_t in_bytes;
  std::size_t out_bytes;
  // Whether the output is a sketch, which further calls add to.
  bool accumulates;
  std::byte empty;  // Each byte of the output starts as this.
  // Sketch sizes, say. The first is the one to time.
  std::vector<std::size_t> settings;
  std::vector<Variant> variants;
  std::unique_ptr<Instance> (*make)(std::uint64_t seed, std::size_t setting);
};

// The forced target, or else every usable one.
std::vector<internal::Target> targets_to_check();

// Every kernel of the registry, with its variants on those targets.
std::vector<Subject> all_subjects();

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_SUBJECT_H_
