// Compiler attributes that the public headers use.

#ifndef TABSKETCH_ATTRIBUTES_H_
#define TABSKETCH_ATTRIBUTES_H_

// Marks an object that the result points into, so that keeping the result of a
// temporary draws a warning. GCC has no such attribute.
#if __has_cpp_attribute(clang::lifetimebound)
#define TABSKETCH_LIFETIME_BOUND [[clang::lifetimebound]]
#elif __has_cpp_attribute(msvc::lifetimebound)
#define TABSKETCH_LIFETIME_BOUND [[msvc::lifetimebound]]
#else
#define TABSKETCH_LIFETIME_BOUND
#endif

#endif  // TABSKETCH_ATTRIBUTES_H_
