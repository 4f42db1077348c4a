#pragma once

#include <cstddef>

namespace manyfront {

/// How many leading elements satisfy `holds`: a binary search without unpredictable branches.
template <class T, class Predicate>
std::size_t count_leading(const T* values, std::size_t size, const Predicate& holds) {
  if (size == 0) return 0;
  const T* base = values;
  while (size > 1) {
    const std::size_t half = size / 2;
    base += half * holds(base[half]);
    size -= half;
  }
  return static_cast<std::size_t>(base - values) + holds(*base);
}

}  // namespace manyfront
