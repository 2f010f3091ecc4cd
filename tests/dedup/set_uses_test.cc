#include "src/dedup/set_uses.h"

#include <gtest/gtest.h>

#include <random>
#include <set>
#include <vector>

namespace tabsketch::internal {
namespace {

TEST(SetUses, MarksAllThatAreReusedAndWithRoomNoOthers) {
  constexpr std::size_t kDocuments = 1024;
  for (const std::size_t cells : {0, 16, 1024}) {
    std::mt19937_64 random(cells);
    DocumentBits reused(kDocuments);
    SetUses uses(cells, reused);
    std::vector<std::set<std::uint64_t>> users(kDocuments);
    for (int i = 0; i < 2000; ++i) {
      const std::uint64_t id = random() % kDocuments;
      const std::uint64_t user = random() % 2;
      users[id].insert(user);
      uses.add(id, user);
    }
    for (std::size_t id = 0; id < kDocuments; ++id) {
      const bool is_reused = users[id].size() > 1;
      if (is_reused || cells == kDocuments) {
        EXPECT_EQ(reused.test(id), is_reused) << cells << ' ' << id;
      }
    }
  }
}

}  // namespace
}  // namespace tabsketch::internal
