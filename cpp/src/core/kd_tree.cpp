#include "core/kd_tree.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace manyfront {
namespace {

// Divides the rows near the median of their widest column, both judged by a sample. Returns the
// size of the lower part.
std::size_t divide(MatrixView points, std::span<Index> rows) {
  constexpr std::size_t kSample = 7;
  std::array<const double*, kSample> sample;
  for (std::size_t i = 0; i < kSample; ++i) {
    sample[i] = &points(rows[(2 * i + 1) * rows.size() / (2 * kSample)], 0);
  }
  std::size_t column = 0;
  double widest = -1, middle = 0;
  for (std::size_t j = 0; j < points.cols; ++j) {
    double least = sample[0][j], most = least, mean = 0;
    for (const double* point : sample) {
      least = std::min(least, point[j]);
      most = std::max(most, point[j]);
      mean += point[j] * (1.0 / kSample);
    }
    if (most - least <= widest) continue;
    widest = most - least;
    column = j;
    middle = mean;
  }
  std::size_t below = 0;
  for (Index& row : rows) {  // without a branch, which would be unpredictable
    const bool is_below = points(row, column) < middle;
    std::swap(row, rows[below]);
    below += is_below;
  }
  if (std::min(below, rows.size() - below) > rows.size() / 8) return below;
  std::ranges::nth_element(rows, rows.begin() + rows.size() / 2, {},
                           [&](Index row) { return points(row, column); });
  return rows.size() / 2;
}

void grow(KdTree& tree, MatrixView points, std::size_t first, std::size_t count, std::size_t leaf) {
  const std::size_t node = tree.nodes.size();
  tree.nodes.push_back({static_cast<Index>(first), static_cast<Index>(count), 0});
  if (count <= leaf) return;
  const std::size_t below = divide(points, std::span(tree.rows).subspan(first, count));
  grow(tree, points, first, below, leaf);
  tree.nodes[node].second_child = static_cast<Index>(tree.nodes.size());
  grow(tree, points, first + below, count - below, leaf);
}

}  // namespace

KdTree::KdTree(MatrixView unordered, std::size_t leaf_size)
    : points(unordered.rows, unordered.cols), rows(unordered.rows) {
  std::iota(rows.begin(), rows.end(), Index{0});
  grow(*this, unordered, 0, rows.size(), leaf_size);
  for (std::size_t i = 0; i < rows.size(); ++i) copy_row(unordered.row(rows[i]), points.row(i));

  lower = upper = Matrix(nodes.size(), points.cols());
  for (std::size_t node = nodes.size(); node-- > 0;) {
    const auto [first, count, second] = nodes[node];
    for (std::size_t j = 0; j < points.cols(); ++j) {
      double least = second ? std::min(lower(node + 1, j), lower(second, j)) : points(first, j);
      double most = second ? std::max(upper(node + 1, j), upper(second, j)) : least;
      for (std::size_t i = first; !second && i < first + count; ++i) {
        least = std::min(least, points(i, j));
        most = std::max(most, points(i, j));
      }
      lower(node, j) = least;
      upper(node, j) = most;
    }
  }
}

}  // namespace manyfront
