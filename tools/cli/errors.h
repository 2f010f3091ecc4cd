#ifndef TABSKETCH_TOOLS_CLI_ERRORS_H_
#define TABSKETCH_TOOLS_CLI_ERRORS_H_

#include <cerrno>
#include <string>
#include <system_error>

#include "tabsketch/error.h"

namespace tabsketch::cli {

// Ends the program with status 2, as does the library's InvalidArgument, which
// here can only come from an option. Other errors give 1.
using UsageError = InvalidArgument;

// A file or record that cannot be read or written. `place` is a path, or
// path:line.
class FileError : public Error {
 public:
  FileError(const std::string& place, const std::string& problem)
      : Error(place + ": " + problem) {}

  // The problem is the one in errno.
  explicit FileError(const std::string& place)
      : FileError(place, std::generic_category().message(errno)) {}
};

// A fault that --skip-bad does not pass over, because it casts doubt on the
// records around it.
class DamagedFile : public FileError {
 public:
  using FileError::FileError;
};

// What is wrong with a record. The caller knows where it is.
class BadRecord : public Error {
 public:
  using Error::Error;
};

}  // namespace tabsketch::cli

#endif  // TABSKETCH_TOOLS_CLI_ERRORS_H_
