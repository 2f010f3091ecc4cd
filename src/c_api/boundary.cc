#include "src/c_api/boundary.h"

#include <algorithm>
#include <cstdio>
#include <exception>
#include <new>
#include <stdexcept>

namespace tabsketch::internal::c_api {
namespace {

// Of a fixed size, since it must also report that memory has run out.
thread_local char last_error[512];

tabsketch_status failure(tabsketch_status status, const char* message) {
  std::snprintf(last_error, sizeof last_error, "%s", message);
  return status;
}

}  // namespace

tabsketch_status status_of_current_exception() noexcept {
  try {
    throw;
  } catch (const InvalidArgument& error) {
    return failure(TABSKETCH_INVALID_ARGUMENT, error.what());
  } catch (const UnlikeSketches& error) {
    return failure(TABSKETCH_UNLIKE_SKETCHES, error.what());
  } catch (const FormatError& error) {
    return failure(TABSKETCH_FORMAT_ERROR, error.what());
  } catch (const std::bad_alloc&) {
    return failure(TABSKETCH_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return failure(TABSKETCH_OTHER_ERROR, error.what());
  } catch (...) {
    return failure(TABSKETCH_OTHER_ERROR, "an unknown error");
  }
}

void give_bytes(std::span<const std::uint8_t> stored, void* bytes,
                std::size_t capacity, std::size_t* length) {
  required(length, "length") = stored.size();
  if (bytes == nullptr) return;
  if (capacity < stored.size()) {
    throw InvalidArgument("capacity is " + std::to_string(capacity) +
                          ", but the sketch takes " +
                          std::to_string(stored.size()) + " bytes");
  }
  std::ranges::copy(stored, static_cast<std::uint8_t*>(bytes));
}

}  // namespace tabsketch::internal::c_api

const char* tabsketch_last_error() {
  return tabsketch::internal::c_api::last_error;
}

const char* tabsketch_version() { return TABSKETCH_VERSION; }
