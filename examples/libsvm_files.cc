// usage: libsvm_files OUTPUT_FOLDER CLASS_FOLDER...
//
// Writes training files for a linear SVM. Each CLASS_FOLDER is a class, and
// each file under it is a document, taken as the set of its words. The file
// "unsketched" has a feature for every word, scaled to a vector of length 1.
// "BxT" has the features of b-bit signatures of t slots. classify.sh trains on
// them.

#include <tabsketch/tabsketch.h>

#include <cmath>
#include <cstdint>
#include <exception>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <iterator>
#include <set>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

namespace {

namespace fs = std::filesystem;

struct Document {
  int label;
  std::vector<std::uint64_t> words;
};

void read_class(const fs::path& folder, int label, std::vector<Document>& all) {
  std::set<fs::path>
      paths;  // In order, so that every run gives the same folds.
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) paths.insert(entry.path());
  }
  const tabsketch::Shingler shingler({.width = 1});
  for (const fs::path& path : paths) {
    std::ifstream file(path, std::ios::binary);
    if (!file) throw std::runtime_error("cannot read " + path.string());
    const std::string text(std::istreambuf_iterator<char>(file), {});
    all.push_back({label, shingler.keys(text)});
  }
}

// features(document) gives the document's LIBSVM text.
template <class Features>
void write_file(const fs::path& path, const std::vector<Document>& documents,
                const Features& features) {
  std::ofstream file(path);
  for (const Document& document : documents) {
    file << document.label << ' ' << features(document) << '\n';
  }
  if (!file.flush()) throw std::runtime_error("cannot write " + path.string());
}

// This needs a dictionary of all words, and a vector as long as its document.
void write_unsketched(const fs::path& folder,
                      const std::vector<Document>& documents) {
  std::unordered_map<std::uint64_t, std::size_t> dictionary;
  write_file(folder / "unsketched", documents, [&](const Document& document) {
    std::set<std::size_t> features;
    for (const std::uint64_t word : document.words) {
      const std::size_t next = dictionary.size() + 1;
      features.insert(dictionary.try_emplace(word, next).first->second);
    }
    const std::string weight = std::to_string(1 / std::sqrt(features.size()));
    std::string text;
    for (const std::size_t feature : features) {
      text.append(std::to_string(feature)).append(":").append(weight) += ' ';
    }
    return text;
  });
}

// This needs no dictionary, and b t bits for a document of any length.
void write_sketched(const fs::path& folder,
                    const std::vector<Document>& documents, int bits,
                    std::size_t slots) {
  const tabsketch::FastSketcher sketcher({.size = slots, .seed = 42});
  const std::string name = std::to_string(bits) + 'x' + std::to_string(slots);
  write_file(folder / name, documents, [&](const Document& document) {
    return libsvm_features(
        tabsketch::BBitSignature(sketcher.sketch(document.words), bits));
  });
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 4) {
    std::cerr << "usage: libsvm_files OUTPUT_FOLDER CLASS_FOLDER...\n"
                 "There must be at least two classes.\n";
    return 2;
  }
  std::vector<Document> documents;
  for (int i = 2; i < argc; ++i) read_class(argv[i], i - 1, documents);
  write_unsketched(argv[1], documents);
  for (const int bits : {1, 4, 8}) {
    for (const std::size_t slots : {64, 512}) {
      write_sketched(argv[1], documents, bits, slots);
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << "libsvm_files: " << error.what() << '\n';
  return 1;
}
