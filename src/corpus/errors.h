// An error's type decides whether --skip-bad passes over it. Only BadInput is
// passed over, so whatever nobody has thought of ends the job.

#ifndef TABSKETCH_SRC_CORPUS_ERRORS_H_
#define TABSKETCH_SRC_CORPUS_ERRORS_H_

#include <cerrno>
#include <string>
#include <system_error>

#include "tabsketch/error.h"

namespace tabsketch::corpus {

// A file that cannot be read or written, as through a fault of the machine.
// `place` is a path, or path:line.
class FileError : public Error {
 public:
  FileError(const std::string& place, const std::string& problem)
      : Error(place + ": " + problem) {}

  // The problem is the one in errno.
  explicit FileError(const std::string& place)
      : FileError(place, std::generic_category().message(errno)) {}
};

// A record, a file or the end of one that is at fault itself, and that can be
// left out without losing anything else.
class BadInput : public FileError {
 public:
  using FileError::FileError;
  explicit BadInput(const FileError& error) : FileError(error) {}
};

// A fault that casts doubt on the records around it. If the file is one
// document, there are none, and it becomes BadInput.
class DamagedFile : public FileError {
 public:
  using FileError::FileError;
};

// Whether errno blames the path that could not be opened or listed. If not, the
// machine lacks descriptors or memory, say, or a disk has failed.
inline bool is_fault_of_path() {
  return errno == ENOENT || errno == EACCES || errno == EPERM ||
         errno == ELOOP || errno == ENOTDIR || errno == EISDIR ||
         errno == ENAMETOOLONG;
}

// The parsers throw these two, and their caller adds the place.

// Becomes BadInput.
class BadRecord : public Error {
 public:
  using Error::Error;
};

// The record may well be sound, but not under these options. Becomes FileError.
class UnfitOptions : public Error {
 public:
  using Error::Error;
};

}  // namespace tabsketch::corpus

#endif  // TABSKETCH_SRC_CORPUS_ERRORS_H_
