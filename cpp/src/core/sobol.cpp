#include "core/sobol.hpp"

#include <bit>

namespace manyfront {
namespace {

// Whether the powers of x run through all non-zero residues of this polynomial over GF(2).
bool is_primitive(std::uint64_t polynomial, int degree) {
  std::uint64_t power = 1, order = 0;
  do {
    power <<= 1;
    if (power >> degree) power ^= polynomial;
    ++order;
  } while (power != 1);
  return order + 1 == std::uint64_t{1} << degree;
}

SobolDirections directions_of(std::uint64_t polynomial, int degree, Random& random) {
  SobolDirections numbers;
  for (int k = 0; k < 64; ++k) {
    if (k < degree) {
      numbers[k] = (random.bits() | 1) << (63 - k);
      continue;
    }
    numbers[k] = numbers[k - degree] >> degree;
    for (int back = 1; back <= degree; ++back) {
      if (polynomial >> (degree - back) & 1) numbers[k] ^= numbers[k - back];
    }
  }
  return numbers;
}

}  // namespace

std::vector<SobolDirections> sobol_directions(std::size_t dimension, Random& random) {
  std::vector<SobolDirections> all(1);
  for (int k = 0; k < 64; ++k) all[0][k] = std::uint64_t{1} << (63 - k);
  for (std::uint64_t polynomial = 3; all.size() < dimension; polynomial += 2) {
    const int degree = static_cast<int>(std::bit_width(polynomial)) - 1;
    if (is_primitive(polynomial, degree)) all.push_back(directions_of(polynomial, degree, random));
  }
  return all;
}

}  // namespace manyfront
