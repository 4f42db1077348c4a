#include "manyfront/weights.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>
#include <utility>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/round_up.hpp"
#include "manyfront/box_tree.hpp"

namespace manyfront {
namespace {

// These loops are left to the compiler's baseline vectoriser, not dispatched, so that weights and
// neighbourhoods come out the same on every SIMD path.
constexpr std::size_t kWidth = PointBlocks::kWidth;
using Lanes = std::array<double, kWidth>;

// Squared distances from p to `count` places from `first` on, in whole blocks; NaN for a free one.
void write_squares(const PointBlocks& points, std::size_t first, std::size_t count, Row p,
                   double* out) {
  for (std::size_t i = 0; i < count; i += kWidth) {
    const double* block = points.at(first + i);
    Lanes sums{};
    for (std::size_t j = 0; j < p.size(); ++j, block += kWidth) {
      for (std::size_t k = 0; k < kWidth; ++k) sums[k] += (block[k] - p[j]) * (block[k] - p[j]);
    }
    std::ranges::copy(sums, out + i);
  }
}

// Calls visit(squared distance, row) for at least the points within `reach`, which it may lower.
// A box's distance has other rounding errors than a point's, so `reach` needs a little slack.
template <class Visit>
void for_points_near(const BoxTree& tree, Row p, const double& reach, const Visit& visit) {
  tree.for_leaves_near(p, reach, [&](std::size_t first) {
    double squares[BoxTree::kLeaf];
    write_squares(tree.points(), first, BoxTree::kLeaf, p, squares);
    unsigned near = 0;
    for (std::size_t i = 0; i < BoxTree::kLeaf; ++i) near |= unsigned{squares[i] <= reach} << i;
    for (; near; near &= near - 1)
      visit(squares[std::countr_zero(near)], tree.label(first + std::countr_zero(near)));
  });
}

constexpr double kReachSlack = 1 + 1e-12;

// The nearest point of the simplex, by Michelot's method.
void project_onto_simplex(MutableRow p) {
  double shift = std::ranges::min(p) - 1;
  for (std::size_t active = p.size() + 1;;) {
    double total = 0;
    std::size_t above = 0;
    for (const double value : p) {
      total += value > shift ? value : 0;
      above += value > shift;
    }
    if (above >= active) break;
    active = above;
    shift = (total - 1) / static_cast<double>(above);
  }
  for (double& value : p) value = std::max(value - shift, 0.0);
}

// Pushes a point away from the others, by at most a fraction of the gap to the nearest. Forces
// fall with the 15th power of the distance, and those under 1e-4 of the greatest are left out.
void push_away(MutableMatrixView points, std::size_t i, const std::vector<double>& squares,
               double fraction, std::vector<double>& force) {
  double nearest = 2;
  for (const double square : squares) nearest = square > 0 && square < nearest ? square : nearest;
  force.assign(points.cols, 0.0);
  double total = 0;
  for (std::size_t other = 0; other < points.rows; ++other) {
    if (squares[other] > 3.2 * nearest || squares[other] == 0) continue;
    double strength = nearest / squares[other];
    for (int doubling = 0; doubling < 3; ++doubling) strength *= strength;
    total += strength;
    for (std::size_t j = 0; j < points.cols; ++j) {
      force[j] += strength * (points(i, j) - points(other, j));
    }
  }
  for (std::size_t j = 0; total > 0 && j < points.cols; ++j) {
    points(i, j) += fraction * force[j] / total;
  }
  project_onto_simplex(points.row(i));
}

}  // namespace

void require_weights(MatrixView weights, std::size_t n_obj) {
  require(weights.cols == n_obj, "weights have ", weights.cols, " values each, but there are ",
          n_obj, " objectives");
  require(weights.rows > 0, "weights must have at least one row");
  require_finite_points(weights, "weights");
  for (std::size_t i = 0; i < weights.rows; ++i) {
    const auto [least, most] = std::ranges::minmax(weights.row(i));
    require(least >= 0, "weights must not be negative, but row ", i, " holds ", least);
    require(most > 0, "row ", i, " of weights is all zero");
  }
}

Matrix das_dennis(std::size_t n_obj, std::size_t divisions) {
  require(n_obj >= 1, "n_obj must be at least 1");
  require(divisions >= 1, "divisions must be at least 1");
  const auto larger = static_cast<double>(std::max(n_obj - 1, divisions));
  double count = 1;
  for (double i = 1; i <= static_cast<double>(std::min(n_obj - 1, divisions)) && count < 1e300;
       ++i) {
    count = count * (larger + i) / i;
  }
  require(count * static_cast<double>(n_obj) <= kMostWeightValues, "a lattice of ", divisions,
          " divisions in ", n_obj, " objectives has ", count, " vectors, and the limit is ",
          kMostWeightValues / n_obj, "; use fewer divisions, two layers or well-spread weights");

  Matrix weights(static_cast<std::size_t>(count), n_obj);
  std::vector<std::size_t> parts(n_obj, 0);
  parts.back() = divisions;
  for (std::size_t i = 0;;) {
    for (std::size_t j = 0; j < n_obj; ++j) {
      weights(i, j) = static_cast<double>(parts[j]) / static_cast<double>(divisions);
    }
    if (++i == weights.rows()) return weights;
    std::size_t last = n_obj - 1;
    while (parts[last] == 0) --last;
    ++parts[last - 1];
    const std::size_t rest = std::exchange(parts[last], 0) - 1;
    parts.back() = rest;
  }
}

Matrix repel_on_simplex(MatrixView start, std::size_t steps) {
  require_finite_points(start, "points");
  Matrix result(start);
  const MutableMatrixView points = result.view();
  PointBlocks blocks(points);
  std::vector<double> squares(round_up(points.rows, kWidth)), force;
  InterruptMeter meter;
  for (std::size_t step = 0; step < steps; ++step) {
    const double fraction = 0.3 - 0.25 * static_cast<double>(step) / static_cast<double>(steps);
    for (std::size_t i = 0; i < points.rows; ++i) {
      write_squares(blocks, 0, points.rows, points.row(i), squares.data());
      push_away(points, i, squares, fraction, force);
      blocks.set(i, points.row(i));
      meter.add(points.values().size());
    }
  }
  return result;
}

std::vector<Index> nearest_neighbors(MatrixView points, std::size_t k) {
  require_finite_points(points, "points");
  require(k >= 1 && k <= points.rows, "the number of neighbors must lie between 1 and ",
          points.rows, ", got ", k);
  const BoxTree tree(points);
  std::vector<Index> neighbors(points.rows * k);
  parallel_ranges(
      points.rows, 200.0 * static_cast<double>(k), [&](std::size_t first, std::size_t count) {
        std::vector<std::pair<double, Index>> near;
        for (std::size_t place = first; place < first + count; ++place) {
          const Index own = tree.label(place);
          double reach = kInfinity;
          const auto keep_nearest = [&] {
            std::ranges::nth_element(near, near.begin() + static_cast<std::ptrdiff_t>(k - 1));
            near.resize(k);
            reach = std::max(near.back().first, 0.0) * kReachSlack;
          };
          near.clear();
          for_points_near(tree, points.row(own), reach, [&](double square, Index row) {
            near.emplace_back(row == own ? -1 : square, row);
            if (near.size() == 2 * k) keep_nearest();
          });
          keep_nearest();
          std::ranges::sort(near);
          for (std::size_t j = 0; j < k; ++j) neighbors[own * k + j] = near[j].second;
        }
      });
  return neighbors;
}

std::vector<Index> farthest_points(MatrixView points, std::size_t count) {
  require_finite_points(points, "points");
  require(count <= points.rows, "cannot choose ", count, " of ", points.rows, " points");
  if (count == 0) return {};
  const BoxTree tree(points);
  std::vector<double> gaps(points.rows, kInfinity);
  // Gaps only shrink, so one in the queue is brought up to date only when it comes first. Rows are
  // negated, so that the first of equals wins.
  std::priority_queue<std::pair<double, std::int64_t>> queue;
  for (Index row = 0; row < points.rows; ++row) queue.emplace(kInfinity, -std::int64_t{row});
  std::vector<Index> chosen;
  InterruptMeter meter;
  while (chosen.size() < count) {
    const auto [gap, negated] = queue.top();
    const auto next = static_cast<Index>(-negated);
    queue.pop();
    if (gap > gaps[next]) {
      queue.emplace(gaps[next], negated);
      continue;
    }
    chosen.push_back(next);
    for_points_near(tree, points.row(next), gap * kReachSlack,
                    [&](double square, Index row) { gaps[row] = std::min(gaps[row], square); });
    meter.add(points.rows);
  }
  return chosen;
}

}  // namespace manyfront
