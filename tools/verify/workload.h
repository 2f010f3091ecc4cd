#ifndef TABSKETCH_TOOLS_VERIFY_WORKLOAD_H_
#define TABSKETCH_TOOLS_VERIFY_WORKLOAD_H_

#include <algorithm>
#include <memory>

#include "tools/verify/patterns.h"
#include "tools/verify/subject.h"

namespace tabsketch::verify {

// A kernel ready to be timed: calls of kKeys random keys each. The keys change
// from call to call, so that the branch predictor cannot learn them.
class Workload {
 public:
  static constexpr std::size_t kKeys = 2048;

  explicit Workload(const Subject& subject)
      : instance_(subject.make(0, subject.settings.front())),
        in_words_(kKeys * subject.in_bytes / 8),
        in_(kCalls * in_words_),
        out_(instance_->capacity(kKeys)),
        accumulates_(subject.accumulates),
        empty_(subject.empty) {
    narrow_into(instance_->input(make_keys(Pattern::kRandom, kCalls * kKeys,
                                           subject.in_bytes, 0)),
                subject.in_bytes, in_.data());
  }

  AnyFunction dispatched() const { return instance_->dispatched(); }

  void run(AnyFunction function) {
    if (accumulates_)
      std::ranges::fill(std::as_writable_bytes(std::span(out_)), empty_);
    instance_->run(function, &in_[call_++ % kCalls * in_words_], kKeys,
                   out_.data());
  }

 private:
  static constexpr std::size_t kCalls = 16;

  std::unique_ptr<Instance> instance_;
  std::size_t in_words_;
  Words in_;
  Words out_;
  bool accumulates_;
  std::byte empty_;
  std::size_t call_ = 0;
};

}  // namespace tabsketch::verify

#endif  // TABSKETCH_TOOLS_VERIFY_WORKLOAD_H_
