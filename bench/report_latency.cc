#include "bench/reports.h"
#include "bench/table.h"
#include "bench/timings.h"

namespace tabsketch::bench {

std::string report_latency(int repetitions) {
  const Timings start({"build", "first_call"}, repetitions);
  Table start_up({"object", "build, us", "first call, us"});
  for (const std::string name :
       {"twisted32", "mixed64", "fast", "minhash", "hyperloglog"}) {
    start_up.add({name, fixed(start["build/" + name].median / 1000, 0),
                  fixed(start["first_call/" + name].median / 1000, 0)});
  }

  const Timings calls({"one_batch", "one_by_one"}, repetitions);
  Table small({"hash/keys", "one batch, ns", "one by one, ns", "ratio"});
  for (const std::string hash : {"twisted32/", "mixed64/"}) {
    for (const char* count : {"1", "2", "4", "8", "16"}) {
      const std::string name = hash + count;
      const double batch = calls["one_batch/" + name].best;
      const double loop = calls["one_by_one/" + name].best;
      small.add({name, fixed(batch, 1), fixed(loop, 1), fixed(loop / batch)});
    }
  }
  return start_up.text() + "\n" + small.text();
}

}  // namespace tabsketch::bench
