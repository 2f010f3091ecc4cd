// usage: reconcile OURS THEIRS
//
// Two hosts hold nearly the same set of lines, and want to know which differ
// without sending them all. They send an invertible Bloom filter, whose size
// depends only on the difference. Here each host is a file. The output has
// "< line" for a line that only we have, and "> line" for one that only they
// do.

#include <tabsketch/tabsketch.h>

#include <cstdint>
#include <exception>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

namespace {

using tabsketch::InvertibleBloomFilter;

class Host {
 public:
  explicit Host(const std::string& path) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      const std::uint64_t key = tabsketch::string_key(line, /*seed=*/0);
      // A filter counts repeats, so each key goes in once.
      if (lines_.try_emplace(key, line).second) keys_.push_back(key);
    }
    if (!file.eof()) throw std::runtime_error("cannot read " + path);
  }

  InvertibleBloomFilter filter(const tabsketch::BloomParameters& shape) const {
    InvertibleBloomFilter filter(shape);
    filter.insert(keys_);
    return filter;
  }

  const std::string& line(std::uint64_t key) const { return lines_.at(key); }
  std::size_t size() const { return keys_.size(); }

 private:
  std::vector<std::uint64_t> keys_;
  std::unordered_map<std::uint64_t, std::string> lines_;
};

// Nobody knows how large the difference is, so the filter doubles until it can
// be listed. All the attempts together cost under twice the last.
void reconcile(const Host& ours, const Host& theirs) {
  std::size_t received = 0;
  for (std::size_t cells = 64;; cells *= 2) {
    const std::vector<std::uint8_t> message =
        tabsketch::to_bytes(theirs.filter({.size = cells, .seed = cells}));
    received += message.size();

    const auto other = tabsketch::from_bytes<InvertibleBloomFilter>(message);
    const tabsketch::BloomListing difference =
        subtract(ours.filter(other.parameters()), other).list();
    if (!difference.complete) continue;

    for (const std::uint64_t key : difference.inserted) {
      std::cout << "< " << ours.line(key) << '\n';
    }
    // We know only the keys of these, and ask the other host for the lines.
    for (const std::uint64_t key : difference.erased) {
      std::cout << "> " << theirs.line(key) << '\n';
    }
    std::cerr << received << " bytes of filters, in place of "
              << 8 * theirs.size() << " bytes of keys\n";
    return;
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: reconcile OURS THEIRS\n";
    return 2;
  }
  reconcile(Host(argv[1]), Host(argv[2]));
  return 0;
} catch (const std::exception& error) {
  std::cerr << "reconcile: " << error.what() << '\n';
  return 1;
}
