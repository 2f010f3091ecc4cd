#include "tabsketch/corpus/files.h"

#include <memory>
#include <utility>

#include "src/corpus/input/corpus.h"
#include "src/corpus/input/file_list.h"
#include "src/corpus/jobs/dedup_against.h"
#include "src/corpus/jobs/dedup_screen.h"

namespace tabsketch::corpus {

FoundFiles find_files(const std::vector<std::string>& paths,
                      const NameFilter& hides, const RunOptions& options) {
  Run running(options);
  FileList list = list_files(paths, hides, running,
                             [](const BadInput& error) { throw error; });
  FoundFiles found = {{}, std::move(list.left_out)};
  for (ListedFile& file : list.files) {
    found.files.push_back(std::move(file.path));
  }
  return found;
}

void read_texts(const Reference& reference, const ReadOptions& usual,
                const VisitTexts& visit, const RunOptions& options) {
  if (is_integers(usual.input) || is_index(reference.path)) {
    throw InvalidArgument("sets of integers and indexes hold no texts");
  }
  Run running(options);
  const DedupJob job = {.against = {reference}};
  Settings settings = {usual, {}};
  const Against against(job, settings, running);
  Corpus& corpus = *against.corpora()[0];
  corpus.read([&](Chunk& chunk) {
    std::vector<std::string> texts;
    std::vector<std::string> names;
    std::size_t bytes = 0;
    while (const Record* record = chunk.next()) {
      bytes += 2 * sizeof(std::string) +
               texts.emplace_back(record->text).size() +
               names.emplace_back(chunk.name().text).size();
    }
    auto deliver = [&visit, texts = std::move(texts),
                    names = std::move(names)] {
      visit(std::vector<std::string_view>(texts.begin(), texts.end()), names);
    };
    return Delivery{std::move(deliver), bytes};
  });
  against.warn_if_small();
}

IndexMatcher match_indexes(const std::vector<std::string>& paths,
                           double threshold, const SketchSettings& sketching,
                           const RunOptions& options, std::size_t crowd_limit) {
  require_paths(paths);
  Run running(options);
  Settings settings = {{}, sketching};
  const std::shared_ptr<const Screen> screen =
      index_screen(paths, threshold, settings, running, crowd_limit);
  return {aligned_parameters(settings),
          [screen](auto keys) { return screen->find(keys); }, screen->size(),
          [screen](std::uint64_t id) { return screen->name_of(id); }};
}

}  // namespace tabsketch::corpus
