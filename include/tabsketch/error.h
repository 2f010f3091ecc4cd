// The exceptions that the library throws. Each is thrown before any state
// changes, and its message names the cause.

#ifndef TABSKETCH_ERROR_H_
#define TABSKETCH_ERROR_H_

#include <stdexcept>

namespace tabsketch {

// The base of every error, apart from std::bad_alloc.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A parameter is out of range, or a buffer has the wrong length.
class InvalidArgument : public Error {
 public:
  using Error::Error;
};

// Two sketches differ in kind, parameters or seed, or in what their keys stand
// for.
class UnlikeSketches : public Error {
 public:
  using Error::Error;
};

// Stored bytes are damaged, cut short, or of a newer format version.
class FormatError : public Error {
 public:
  using Error::Error;
};

// A temporary file cannot be made, written or read.
class StorageError : public Error {
 public:
  using Error::Error;
};

}  // namespace tabsketch

#endif  // TABSKETCH_ERROR_H_
