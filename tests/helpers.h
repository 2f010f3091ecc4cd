#ifndef TABSKETCH_TESTS_HELPERS_H_
#define TABSKETCH_TESTS_HELPERS_H_

#include <gtest/gtest.h>

#include <string>
#include <string_view>

#include "dispatch/override.h"
#include "tabsketch/cpu.h"
#include "tabsketch/error.h"

namespace tabsketch::test {

// Whether call() throws an Exception whose message holds `text`.
template <class Exception = InvalidArgument, class Call>
testing::AssertionResult throws_with(std::string_view text, const Call& call) {
  try {
    call();
  } catch (const Exception& error) {
    if (std::string_view(error.what()).find(text) != std::string_view::npos) {
      return testing::AssertionSuccess();
    }
    return testing::AssertionFailure() << "the message is: " << error.what();
  }
  return testing::AssertionFailure() << "nothing was thrown";
}

// Calls check() with each usable variant forced.
template <class Check>
void on_each_variant(const Check& check) {
  const internal::Override saved = internal::current_override();
  for (const std::string& target : usable_targets()) {
    for (const std::string& strategy : strategies_of(target)) {
      SCOPED_TRACE(testing::Message() << target << '/' << strategy);
      force_variant(target, strategy);
      check();
    }
  }
  internal::set_override(saved);
}

}  // namespace tabsketch::test

#endif  // TABSKETCH_TESTS_HELPERS_H_
