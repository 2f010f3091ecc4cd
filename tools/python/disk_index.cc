// The index on disk.

#include "tabsketch/corpus/files.h"
#include "tools/python/names.h"
#include "tools/python/sketcher.h"

namespace tabsketch::python {
namespace {

struct IndexFile {
  explicit IndexFile(nb::handle given)
      : path(path_of(
            call_method(nb::module_::import_("os.path"), "realpath", given))),
        index(released([this] { return corpus::open_index(path); })) {}

  // A negative id counts from the end, as those of dedup() do.
  std::uint64_t place_of(std::int64_t id) const {
    const auto size = static_cast<std::int64_t>(index.size());
    if (-size <= id && id < size) return id < 0 ? id + size : id;
    throw InvalidArgument("the index has no document " + std::to_string(id) +
                          ": its size is " + std::to_string(size));
  }

  std::string path;
  DiskIndex index;
};

// Adds search(index, sketch, arguments...), for a sketch and for a batch.
template <class... Arguments, class Search, class... Names>
void def_search(nb::class_<IndexFile>& type, const char* name, Search search,
                const char* doc, Names... names) {
  type.def(
      name,
      [search](const IndexFile& self, const AlignedSketch& sketch,
               Arguments... arguments) {
        const Released scope;
        return std::invoke(search, self.index, sketch, arguments...);
      },
      "sketch"_a, names..., doc);
  type.def(
      name,
      [search](const IndexFile& self, const AlignedBatch& sketches,
               Arguments... arguments, std::int64_t threads) {
        constexpr std::size_t kRowsPerTask = 16;
        const std::size_t count = thread_count(threads);
        std::vector<std::vector<Match>> found(sketches.size());
        Interruptible scope;
        parallel_for(found.size(), kRowsPerTask, count,
                     [&](std::size_t begin, std::size_t end) {
                       for (std::size_t row = begin; row < end; ++row) {
                         scope.poll();
                         found[row] = std::invoke(search, self.index,
                                                  sketches[row], arguments...);
                       }
                     });
        return found;
      },
      "sketches"_a, names..., "threads"_a = 1, "The same for each row.");
}

}  // namespace

void bind_disk_index(nb::module_& module) {
  nb::class_<IndexFile> type(
      module, "DiskIndex",
      "A file of `tabsketch index`, searched where it lies. Its documents have "
      "names, and ids from 0. Thread-safe. Its pickle holds only the path.");
  type.def(
          nb::init<nb::handle>(), "path"_a,
          nb::sig("def __init__(self, path: tabsketch._types.StrPath) -> None"))
      .def("__fspath__",
           [](const IndexFile& self) { return decoded(self.path); })
      .def("__len__", [](const IndexFile& self) { return self.index.size(); })
      .def_prop_ro(
          "plan", [](const IndexFile& self) { return self.index.plan(); },
          "Its bands and threshold.")
      .def(
          "text_sketcher",
          [](const IndexFile& self) {
            return TextSketcher(text_options(self.index.plan().parameters()));
          },
          "Sketches texts as the index's own were. Make one and keep it.")
      .def(
          "name",
          [](const IndexFile& self, std::int64_t id) {
            return to_python(self.index.name(self.place_of(id)));
          },
          "id"_a, nb::sig("def name(self, id: int) -> str | int | float"),
          "The value of --id-field, or else path:line. A negative id counts "
          "from the end.")
      .def(
          "sketch",
          [](const IndexFile& self, std::int64_t id) {
            return self.index.sketch(self.place_of(id));
          },
          "id"_a, "The sketch of a document.")
      .def(
          "check",
          [](const IndexFile& self) {
            polling([&](const auto& poll) { self.index.check(poll); });
          },
          "Reads all of the file, and raises FormatError if it is damaged.")
      .def("__getstate__",
           [](const IndexFile& self) { return decoded(self.path); })
      .def("__setstate__", [](IndexFile* self, nb::handle path) {
        new (self) IndexFile(path);
      });
  def_search(type, "query", &DiskIndex::query,
             "The documents whose estimate reaches the threshold, best first.");
  def_search<std::size_t>(type, "top_k", &DiskIndex::top_k,
                          "The k best candidates, even below the threshold.",
                          "k"_a);
  def_search(type, "candidates", &DiskIndex::candidates,
             "All documents that share a band with the sketch, best first.");
}

}  // namespace tabsketch::python
