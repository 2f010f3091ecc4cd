// usage: dedup_shards FOLDER OUTPUT
// Writes the records of a folder's files, compressed or not, less the
// near-duplicates. It equals `tabsketch dedup FOLDER -o OUTPUT`.

#include <tabsketch/corpus/dedup_job.h>

#include <iostream>

int main(int argc, char** argv) try {
  namespace corpus = tabsketch::corpus;
  if (argc != 3) throw tabsketch::Error("usage: dedup_shards FOLDER OUTPUT");
  corpus::DedupJob job{.paths = {argv[1]}, .output = argv[2]};
  job.search.threshold = 0.8;
  job.found = [](const corpus::Duplicate& found) {
    std::cout << found.later.name.text << " repeats " << found.earlier.name.text
              << '\n';
  };
  const auto log = [](const corpus::Message& m) {
    std::cerr << m.text << '\n';
  };
  const auto summary = corpus::run(job, {.message = log});
  std::cout << summary.kept << " of " << summary.read.documents << " kept\n";
} catch (const tabsketch::Error& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
