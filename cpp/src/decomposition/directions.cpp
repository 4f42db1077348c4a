#include "manyfront/directions.hpp"

#include <cmath>

#include "core/parallel.hpp"
#include "core/vectors.hpp"
#include "decomposition/kernels.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kMostIndexed = 8;  // objectives; with more, a tree prunes too little

}  // namespace

Directions::Directions(MatrixView weights) : units_(unit_rows(weights)), blocks_(units_) {
  if (weights.cols <= kMostIndexed && weights.rows > 300 + (std::size_t{20} << weights.cols))
    tree_.emplace(units_);
}

Index Directions::nearest(Row z) const {
  if (const double square = tree_ ? dot(z, z) : 0; square > 1e-200 && square < 1e200) {
    const double length = std::sqrt(square), factor = 1 / length;
    double unit[kMostIndexed];
    for (std::size_t j = 0; j < z.size(); ++j) unit[j] = z[j] * factor;
    return MANYFRONT_DISPATCH(best_aligned_in)(*tree_, z, {unit, z.size()}, length);
  }
  return MANYFRONT_DISPATCH(best_aligned)(blocks_, z);
}

std::vector<Index> Directions::nearest(MatrixView Z) const {
  std::vector<Index> found(Z.rows);
  const double each = tree_ ? 300 : 0.1 * static_cast<double>(units().values().size());
  parallel_ranges(Z.rows, each, [&](std::size_t first, std::size_t count) {
    if (!tree_)
      return MANYFRONT_DISPATCH(best_aligned_rows)(units_, Z.slice(first, count),
                                                   found.data() + first);
    for (std::size_t i = first; i < first + count; ++i) found[i] = nearest(Z.row(i));
  });
  return found;
}

}  // namespace manyfront
