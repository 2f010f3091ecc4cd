#ifndef TABSKETCH_SRC_BASE_POLL_H_
#define TABSKETCH_SRC_BASE_POLL_H_

#include <cstddef>
#include <functional>

namespace tabsketch::internal {

// Calls a caller's `poll`, unless that is empty, once for so many steps of a
// long loop. One thread's.
class SparsePoll {
 public:
  SparsePoll(const std::function<void()>& poll, std::size_t steps)
      : poll_(poll), steps_(steps) {}

  void operator()(std::size_t steps = 1) {
    done_ += steps;
    if (done_ < steps_) return;
    done_ = 0;
    if (poll_) poll_();
  }

 private:
  const std::function<void()>& poll_;
  std::size_t steps_;
  std::size_t done_ = 0;
};

}  // namespace tabsketch::internal

#endif  // TABSKETCH_SRC_BASE_POLL_H_
