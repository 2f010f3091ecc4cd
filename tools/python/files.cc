// The program and its work on files: the command, dedup_files(), and the file
// list and output folder for tabsketch.parquet.

#include "tabsketch/corpus/files.h"

#include <algorithm>
#include <csignal>

#include "tabsketch/corpus/folder_draft.h"
#include "tools/cli/arguments.h"
#include "tools/cli/program.h"
#include "tools/python/references.h"
#include "tools/python/reporter.h"

namespace tabsketch::python {
namespace {

using Words = std::vector<std::string>;
using Options = nb::typed<nb::dict, nb::str, nb::any>;

// Returns function(argc, argv).
template <class Function>
auto with_argv(Words& words, const Function& function) {
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);
  return function(static_cast<int>(words.size()), argv.data());
}

int run_command() {
  Words words;
  for (const nb::handle word : nb::module_::import_("sys").attr("argv")) {
    words.push_back(path_of(word));
  }
#ifdef SIGPIPE
  std::signal(SIGPIPE, SIG_DFL);  // Python ignores it from the start.
#endif
  return with_argv(words, cli::run_program);
}

void append_option(const std::string& flag, nb::handle value, Words& words) {
  if (value.is_none() || value.is(Py_False)) return;
  if (is_path(value)) {
    words.insert(words.end(), {flag, path_of(value)});
  } else if (nb::isinstance<HashFamily>(value)) {
    const auto family = static_cast<std::size_t>(nb::cast<HashFamily>(value));
    words.push_back(flag + "=" + std::string(hash_family_names()[family].name));
  } else if (nb::isinstance<nb::iterable>(value)) {
    const std::size_t before = words.size();
    for (const nb::handle each : value) append_option(flag, each, words);
    // A pattern that matched no file must not pass for an empty corpus.
    if (words.size() == before)
      throw InvalidArgument(flag + ": the list is empty");
  } else {
    words.push_back(flag + "=" + nb::str(value).c_str());
  }
}

// The program's parser reads the options, so the two cannot come to differ.
cli::Arguments dedup_arguments(nb::handle paths, nb::handle output,
                               const Options& options) {
  Words words = {"tabsketch", "dedup"};
  if (!output.is_none()) words.insert(words.end(), {"-o", path_of(output)});
  for (const auto& [name, value] : options) {
    std::string flag = "--" + nb::cast<std::string>(name);
    std::ranges::replace(flag, '_', '-');
    if (flag == "--help") throw InvalidArgument("help is no option of a job");
    append_option(flag, value, words);
  }
  words.emplace_back("--");
  const std::size_t options_end = words.size();
  if (is_path(paths)) {
    words.push_back(path_of(paths));
  } else {
    for (const nb::handle path : paths) words.push_back(path_of(path));
  }
  if (words.size() == options_end) throw InvalidArgument("paths is empty");

  cli::Arguments arguments;
  with_argv(words, [&](int argc, char** argv) {
    return cli::parse_arguments(argc, argv, arguments);
  });
  if (arguments.dedup.paths.size() != words.size() - options_end) {
    throw InvalidArgument("an option that takes True or False was given '" +
                          arguments.dedup.paths.front() + "'");
  }
  return arguments;
}

nb::object dedup_files(nb::handle paths, nb::handle output,
                       const AnyList& against, nb::handle progress,
                       const Options& options) {
  cli::Arguments arguments = dedup_arguments(paths, output, options);
  corpus::DedupJob& job = arguments.dedup;
  for (const nb::handle each : against) {
    job.against.push_back(reference_of(each));
  }
  std::vector<corpus::Duplicate> found;
  if (job.output.empty() || arguments.json) {
    job.found = [&](const corpus::Duplicate& one) { found.push_back(one); };
  }
  Reporter reporter(progress, 2);
  reporter.report("sketching", 0);
  std::optional<corpus::DedupJob::Summary> result;
  reporter.run([&] { result = run(job, reporter.listen(arguments.running)); });
  const corpus::DedupJob::Summary& summary = result.value();

  static PyObject* duplicate_type = nullptr;
  static PyObject* summary_type = nullptr;
  nb::list duplicates;
  for (const corpus::Duplicate& one : found) {
    check_signals();
    duplicates.append(owned(
        make_record(duplicate_type, "Duplicate", to_python(one.earlier.name),
                    to_python(one.later.name), one.similarity, one.against)
            .ptr()));
  }
  nb::list notes;
  for (const std::string& note : reporter.notes()) notes.append(decoded(note));
  return owned(make_record(summary_type, "DedupSummary", summary.read.documents,
                           summary.read.empty, summary.read.bad, summary.kept,
                           summary.found,
                           job.found ? nb::object(duplicates) : nb::none(),
                           notes)
                   .ptr());
}

// As Spark and pyarrow see it. A folder named key=value is a partition,
// whatever the key.
bool is_hidden_in_dataset(std::string_view name) {
  return name.starts_with('.') ||
         (name.starts_with('_') && name.find('=') == std::string_view::npos);
}

auto dataset_files(nb::handle source) {
  const Words paths = {path_of(source)};
  Reporter reporter(nb::none(), 1);
  corpus::FoundFiles found;
  reporter.run([&] {
    found =
        corpus::find_files(paths, is_hidden_in_dataset, reporter.listen({}));
  });
  const auto listed = [](const Words& names) {
    nb::typed<nb::list, nb::str> list;
    for (const std::string& name : names) list.append(decoded(name));
    return list;
  };
  return std::tuple(listed(found.files), listed(found.left_out));
}

// Calls write(draft), which fills that folder, and then puts it in the target's
// place: all of it, or only its file `single`.
void write_whole(nb::handle target, nb::handle input, nb::handle single,
                 nb::handle write) {
  corpus::FolderDraft draft(path_of(target));
  draft.refuse_inside(path_of(input));
  call_object(write, decoded(draft.path()));
  const std::string name = single.is_none() ? "" : path_of(single);
  released([&] { name.empty() ? draft.commit() : draft.commit_file(name); });
}

}  // namespace

void bind_files(nb::module_& module) {
  module.def("_main", &run_command,
             "The tabsketch command, on sys.argv. Returns its exit status.");
  module.def("_dataset_files", &dataset_files, "source"_a,
             "The files of a dataset in order, and what was left out.");
  module.def("_dedup_files", &dedup_files, "paths"_a, "output"_a.none(),
             "against"_a, "progress"_a.none(), "options"_a,
             "The work of tabsketch.dedup_files().");
  module.def("_write_whole", &write_whole, "target"_a, "input"_a,
             "single"_a.none(), "write"_a,
             "Makes an output that appears whole or not at all.");
}

}  // namespace tabsketch::python
