#include "src/corpus/input/chunk.h"

#include "src/corpus/format.h"

namespace tabsketch::corpus {

DocumentName name_by_place(const Source& source, std::uint64_t line) {
  return {line == 0 ? source.path : source.path + ":" + std::to_string(line)};
}

Chunk::Chunk(const RecordOptions& options, const Source& source,
             std::size_t source_number, SourceReader& reader, const Cut& cut,
             std::size_t worker, Workspace& workspace)
    : options_(options),
      source_(source),
      reader_(reader),
      document_(reader.document()),
      cut_(cut),
      worker_(worker),
      workspace_(workspace) {
  record_.at.source = static_cast<std::uint32_t>(source_number);
  findings_.error = cut.error;
}

template <class Read>
bool Chunk::read_document(Read read) {
  ByteReader& bytes = *std::exchange(document_, nullptr);
  try {
    findings_.is_empty_file = bytes.peek().empty();
    if (read(bytes)) findings_.assumptions.push_back(kNotUtf8);
  } catch (const BadInput&) {
    findings_.error = std::current_exception();
  } catch (const DamagedFile& error) {
    findings_.error = std::make_exception_ptr(BadInput(error));
  }
  if (findings_.error) return false;
  findings_.documents = 1;
  return true;
}

bool Chunk::stream(const PieceSink& sink) {
  return read_document([&](ByteReader& bytes) {
    return stream_file(bytes, options_, UINT64_MAX, sink);
  });
}

const Record* Chunk::next() {
  if (is_whole_file()) {
    const bool is_good = read_document([&](ByteReader& bytes) {
      return load_file(bytes, options_, workspace_.file_text);
    });
    record_.text = workspace_.file_text;
    return is_good ? &record_ : nullptr;
  }
  while (next_span_ < cut_.spans.size()) {
    const Span& span = cut_.spans[next_span_++];
    const auto place = [&] {
      return display_name(source_.path) + ":" + std::to_string(span.line);
    };
    try {
      if (span.bytes.empty()) throw BadRecord(too_long(options_.max_record));
      record_.text = workspace_.parser.parse(span.bytes, *source_.layout);
      record_.at.offset = span.offset;
      record_.at.line = span.line;
      record_.at.length = static_cast<std::uint32_t>(span.bytes.size());
      if (options_.score_field) record_.score = workspace_.parser.score();
      ++findings_.documents;
      return &record_;
    } catch (const BadSyntax& error) {
      // Without lines to go by, broken syntax hides where records end.
      if (source_.layout->form == InputForm::kJson) {
        findings_.error =
            std::make_exception_ptr(DamagedFile(place(), error.what()));
        break;
      }
      findings_.bad_records.emplace_back(span.offset,
                                         BadInput(place(), error.what()));
    } catch (const BadRecord& error) {
      findings_.bad_records.emplace_back(span.offset,
                                         BadInput(place(), error.what()));
    } catch (const UnfitOptions& error) {
      findings_.error =
          std::make_exception_ptr(FileError(place(), error.what()));
      break;
    }
    if (!options_.skip_bad) break;
  }
  next_span_ = cut_.spans.size();
  return nullptr;
}

DocumentName Chunk::name() const {
  const DocumentName* id = source_.layout ? workspace_.parser.id() : nullptr;
  return id != nullptr ? *id : name_by_place(source_, record_.at.line);
}

Chunk::Findings Chunk::finish() {
  if (source_.layout)
    findings_.assumptions = workspace_.parser.take_assumptions();
  if (cut_.is_last && reader_.is_cut_short()) {
    findings_.assumptions.emplace_back("the last character is cut short");
  }
  return std::move(findings_);
}

}  // namespace tabsketch::corpus
