#include "tools/verify/differential.h"

#include <algorithm>
#include <cstring>

#include "tools/verify/guarded_buffer.h"
#include "tools/verify/patterns.h"

namespace tabsketch::verify {
namespace {

constexpr std::size_t kLongestCase = 2100;
constexpr std::size_t kCanaryBytes = 64;

// Every length up to `dense`, and those around the kernels' block sizes.
std::vector<std::size_t> case_lengths(std::size_t dense, bool long_cases) {
  std::vector<std::size_t> lengths;
  for (std::size_t length = 0; length <= dense; ++length) {
    lengths.push_back(length);
  }
  for (const std::size_t block : {32, 64, 128, 256, 512, 1024}) {
    if (block < dense || (block > 512 && !long_cases)) continue;
    lengths.insert(lengths.end(), {block - 1, block, block + 1});
  }
  if (long_cases) lengths.push_back(kLongestCase);
  return lengths;
}

// Where in a guarded buffer a case's values lie.
std::byte* position_in(const GuardedBuffer& buffer, std::size_t layout,
                       std::size_t count, std::size_t width) {
  if (layout % 3 == 0) return buffer.end() - count * width;
  if (layout % 3 == 1) return buffer.begin();
  return buffer.begin() + (layout % 15 + 1) * width;
}

template <class Value>
Words widen_from(const std::byte* bytes, std::size_t count) {
  const auto* values = reinterpret_cast<const Value*>(bytes);
  return {values, values + count};
}

class CaseRunner {
 public:
  CaseRunner(const Subject& subject, std::uint64_t seed, std::size_t setting)
      : subject_(subject),
        instance_(subject.make(seed, setting)),
        in_((kLongestCase + 16) * subject.in_bytes),
        out_((instance_->capacity(kLongestCase) + 16) * subject.out_bytes +
             kCanaryBytes) {}

  const Instance& instance() const { return *instance_; }

  // What is wrong with the variant's output; empty if nothing is.
  std::string run(const Variant& variant, const Words& keys,
                  const Words& expected, std::size_t layout) const {
    std::byte* in = position_in(in_, layout, keys.size(), subject_.in_bytes);
    narrow_into(keys, subject_.in_bytes, in);
    const std::size_t capacity = instance_->capacity(keys.size());
    std::byte* out = position_in(out_, layout, capacity, subject_.out_bytes);
    std::byte* const end = out + capacity * subject_.out_bytes;
    std::byte* const before =
        out - std::min<std::size_t>(kCanaryBytes, out - out_.begin());
    std::byte* const after =
        end + std::min<std::size_t>(kCanaryBytes, out_.end() - end);
    constexpr std::byte kCanary{0xA5};
    std::fill(before, after, kCanary);
    std::fill(out, end, subject_.empty);

    // Half the time, a sketch gets its keys in two calls.
    const std::size_t split =
        subject_.accumulates && layout % 2 == 1 ? keys.size() * 2 / 3 : 0;
    if (split > 0) instance_->run(variant.function, in, split, out);
    const std::size_t count =
        instance_->run(variant.function, in + split * subject_.in_bytes,
                       keys.size() - split, out);

    const auto intact = [&](std::byte byte) { return byte == kCanary; };
    if (count > capacity || !std::all_of(before, out, intact) ||
        !std::all_of(end, after, intact)) {
      return "it wrote outside its output";
    }
    const auto widen = subject_.out_bytes == 1   ? widen_from<std::uint8_t>
                       : subject_.out_bytes == 2 ? widen_from<std::uint16_t>
                       : subject_.out_bytes == 4 ? widen_from<std::uint32_t>
                                                 : widen_from<std::uint64_t>;
    return difference(instance_->meaning(widen(out, count)), expected);
  }

 private:
  const Subject& subject_;
  std::unique_ptr<Instance> instance_;
  GuardedBuffer in_;
  GuardedBuffer out_;
};

void check_setting(const Subject& subject, std::uint64_t seed,
                   std::size_t setting, Depth depth, Findings& findings) {
  // A sketch's reference takes a hundred times as long per key as a hash's.
  const bool thorough = depth == Depth::kThorough;
  const bool first = setting == subject.settings.front();
  std::size_t dense = thorough ? 70 : 9;
  if (first) dense = thorough || !subject.accumulates ? 260 : 70;
  const std::size_t patterns =
      thorough && !subject.accumulates ? kPatternNames.size() : 1;

  const CaseRunner runner(subject, seed, setting);
  std::size_t turn = seed % 30 + setting;
  for (const std::size_t length : case_lengths(dense, first || thorough)) {
    for (std::size_t i = 0; i < patterns; ++i, ++turn) {
      const std::size_t pattern = turn % kPatternNames.size();
      const Words keys = runner.instance().input(make_keys(
          static_cast<Pattern>(pattern), length, subject.in_bytes, seed));
      const Words expected = runner.instance().expected(keys);
      // Layouts drift against patterns, so that each meets each.
      const std::size_t layout = turn + turn / kPatternNames.size();
      for (const Variant& variant : subject.variants) {
        ++findings.cases;
        findings.targets.insert(variant.target);
        findings.variants.insert(variant.name());
        const std::string fault = runner.run(variant, keys, expected, layout);
        if (fault.empty()) continue;
        std::ostringstream text;
        text << "seed " << seed << ", setting " << setting << ", " << length
             << ' ' << kPatternNames[pattern] << " keys, " << fault;
        findings.failures.try_emplace(
            "kernel " + subject.name + ", variant " + variant.name(),
            text.str());
      }
    }
  }
}

}  // namespace

void check_kernel(const Subject& subject, std::uint64_t seed, Depth depth,
                  Findings& findings) {
  for (const std::size_t setting : subject.settings) {
    check_setting(subject, seed, setting, depth, findings);
  }
}

}  // namespace tabsketch::verify
