#include <optional>

#include "src/corpus/format.h"
#include "src/corpus/output/kept_output.h"
#include "src/corpus/output_file.h"

namespace tabsketch::corpus {
namespace {

void warn_if_misnamed(const std::string& path, const Layout* layout, Run& run) {
  const std::optional<InputForm> named = form_named(path);
  if (!named) return;
  if (layout == nullptr) {
    run.warn(printable(path),
             "holds the names of files, as each was one document");
  } else if (layout->is_table() != (named >= InputForm::kCsv) ||
             (layout->is_array && named == InputForm::kJsonl)) {
    if (layout->form == InputForm::kLines) return;
    run.warn(printable(path),
             "the records keep the form of the input, whatever this name says");
  }
}

class KeptFile final : public KeptOutput {
 public:
  KeptFile(const std::string& path, Corpus& corpus,
           const CompressorLimits& limits)
      : corpus_(corpus), file_(path, limits) {}

  void write(const Verdicts& verdicts) override {
    const Source* model = corpus_.model();
    if (corpus_.documents() != 0) {
      warn_if_misnamed(file_.path(),
                       model != nullptr ? model->layout.get() : nullptr,
                       corpus_.run());
    }
    if (model != nullptr && model->layout) {
      write_records(*model, verdicts);
    } else {
      write_names(verdicts);
    }
    file_.commit();
  }

 private:
  void write_records(const Source& model, const Verdicts& verdicts) {
    RecordWriter writer(model, verdicts, file_.stream());
    corpus_.read_again([&](const Reread& part) {
      if (!part.tail.empty() && &part.source != &model) {
        corpus_.run().warn(
            "the records of all files are written within the JSON that wraps "
            "the first's; -o FOLDER/ keeps each file's own");
      }
      writer.add(part);
    });
    writer.finish();
  }

  void write_names(const Verdicts& verdicts) {
    corpus_.read_again([&](const Reread& part) {
      if (part.source.is_document && !verdicts.is_duplicate(part.first)) {
        file_.write(printable(part.source.path) + "\n");
      }
    });
  }

  Corpus& corpus_;
  OutputFile file_;
};

}  // namespace

std::unique_ptr<KeptOutput> kept_file(const std::string& path, Corpus& corpus,
                                      const CompressorLimits& limits) {
  return std::make_unique<KeptFile>(path, corpus, limits);
}

}  // namespace tabsketch::corpus
