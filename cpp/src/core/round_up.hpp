#pragma once

#include <cstddef>

namespace manyfront {

/// The least multiple of `step` that is at least n.
constexpr std::size_t round_up(std::size_t n, std::size_t step) {
  return (n + step - 1) / step * step;
}

}  // namespace manyfront
