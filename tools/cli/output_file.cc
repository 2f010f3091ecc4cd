#include "tools/cli/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <utility>

#include "tools/cli/errors.h"
#include "tools/cli/format.h"
#include "tools/cli/input/byte_reader.h"

namespace tabsketch::cli {
namespace {

std::atomic<const char*> unfinished_file = nullptr;

void remove_unfinished_file(int signal) {
  if (const char* path = unfinished_file) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

mode_t new_file_mode() {
  const mode_t mask = umask(0);
  umask(mask);
  return 0666 & ~mask;
}

}  // namespace

OutputFile::OutputFile(const std::string& path)
    : name_(path == "-" ? "stdout" : printable(path)) {
  struct stat old {};
  if (path == "-") {
    descriptor_ = dup(STDOUT_FILENO);
  } else if (stat(path.c_str(), &old) != 0) {
    open_temporary(path, new_file_mode());
  } else if (!S_ISREG(old.st_mode)) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_CLOEXEC);
  } else if (access(path.c_str(), W_OK) == 0) {
    // Through a link, the file is replaced and the link stays.
    const std::unique_ptr<char, void (*)(void*)> real(
        realpath(path.c_str(), nullptr), std::free);
    if (real) open_temporary(real.get(), old.st_mode & 0777);
  }
  if (descriptor_ >= 0) {
    stream_ =
        gzdopen(dup(descriptor_), has_extension(path, ".gz") ? "wb" : "wbT");
  }
  if (stream_ == nullptr) {
    const std::string problem = std::generic_category().message(errno);
    discard();
    throw FileError(name_, problem);
  }
  gzbuffer(stream_, 1 << 17);
}

void OutputFile::open_temporary(const std::string& path, unsigned mode) {
  target_ = path;
  std::string name = path.substr(0, path.rfind('/') + 1) + ".tabsketch-XXXXXX";
  descriptor_ = mkstemp(name.data());
  if (descriptor_ < 0) return;
  temporary_ = std::move(name);
  unfinished_file = temporary_.c_str();
  fchmod(descriptor_, mode);
  for (const int signal : {SIGHUP, SIGINT, SIGPIPE, SIGTERM}) {
    if (std::signal(signal, remove_unfinished_file) == SIG_IGN) {
      std::signal(signal, SIG_IGN);
    }
  }
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const std::string_view part = bytes.substr(0, 1 << 30);
    if (gzwrite(stream_, part.data(), static_cast<unsigned>(part.size())) <=
        0) {
      throw FileError(name_);
    }
    bytes.remove_prefix(part.size());
  }
}

void OutputFile::commit() {
  if (gzclose(std::exchange(stream_, nullptr)) != Z_OK) throw FileError(name_);
  if (temporary_.empty()) return;
  if (fsync(descriptor_) != 0 ||
      std::rename(temporary_.c_str(), target_.c_str()) != 0) {
    throw FileError(name_);
  }
  unfinished_file = nullptr;
  temporary_.clear();
}

void OutputFile::discard() {
  if (stream_ != nullptr) gzclose(stream_);
  if (descriptor_ >= 0) close(descriptor_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
  unfinished_file = nullptr;
}

void refuse_to_overwrite(std::span<const std::string> inputs,
                         const std::string& output) {
  const auto identify = [](const std::string& path, int standard,
                           struct stat& status) {
    return (path == "-" ? fstat(standard, &status)
                        : stat(path.c_str(), &status)) == 0 &&
           S_ISREG(status.st_mode);
  };
  struct stat out {};
  if (!identify(output, STDOUT_FILENO, out)) return;
  for (const std::string& input : inputs) {
    struct stat in {};
    if (identify(input, STDIN_FILENO, in) && in.st_dev == out.st_dev &&
        in.st_ino == out.st_ino) {
      throw UsageError("the output would overwrite the input " +
                       display_name(input));
    }
  }
}

}  // namespace tabsketch::cli
