#include "manyfront/box_tree.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/box_kernels.hpp"

namespace manyfront {
namespace {

// As judged by a sample.
std::size_t widest_column(MatrixView points, std::span<const std::pair<double, Index>> rows) {
  std::pair<double, std::size_t> widest{0, 0};
  for (std::size_t j = 0; j < points.cols; ++j) {
    double least = kInfinity, most = -kInfinity;
    for (std::size_t i = 0; i < rows.size(); i += rows.size() / 24 + 1) {
      least = std::min(least, points(rows[i].second, j));
      most = std::max(most, points(rows[i].second, j));
    }
    if (most - least > widest.first) widest = {most - least, j};
  }
  return widest.second;
}

void order_part(MatrixView points, std::span<std::pair<double, Index>> rows, std::size_t group) {
  if (rows.size() <= group) return;
  const std::size_t half = group * std::bit_floor((rows.size() - 1) / group);
  const std::size_t column = widest_column(points, rows);
  for (auto& [key, row] : rows) key = points(row, column);
  std::nth_element(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(half), rows.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  order_part(points, rows.first(half), group);
  order_part(points, rows.subspan(half), group);
}

}  // namespace

std::vector<Index> spatial_order(MatrixView points, std::size_t group) {
  std::vector<std::pair<double, Index>> rows(points.rows);
  for (Index i = 0; i < points.rows; ++i) rows[i].second = i;
  order_part(points, rows, group);
  std::vector<Index> order(points.rows);
  for (std::size_t i = 0; i < points.rows; ++i) order[i] = rows[i].second;
  return order;
}

BoxTree::BoxTree(MatrixView points, std::size_t fill) : points_(points.cols) {
  const std::vector<double> none(points.cols, std::nan("")), high(points.cols, kInfinity),
      low(points.cols, -kInfinity);
  const std::size_t n_leaves = (points.rows + fill - 1) / fill;
  for (std::size_t count = n_leaves; lower_.empty() || count > 1;
       count = (count + kFan - 1) / kFan) {
    lower_.emplace_back(points.cols), upper_.emplace_back(points.cols);
    for (std::size_t box = 0; box < count; ++box)
      lower_.back().append(high), upper_.back().append(low);
  }
  labels_.assign(n_leaves * kLeaf, kFree);
  points_.reserve(labels_.size());
  for (std::size_t place = 0; place < labels_.size(); ++place) points_.append(none);
  for (std::size_t i = 0; const Index row : spatial_order(points, fill)) {
    const std::size_t place = i / fill * kLeaf + i % fill;
    points_.set(place, points.row(labels_[place] = row));
    widen(i++ / fill, points.row(row));
  }
}

std::size_t BoxTree::insert(Row point, Index label) {
  double reach = kInfinity;
  std::size_t place = 0;
  for_leaves_near(point, reach, [&](std::size_t first) {
    const Index* const free = std::find(&labels_[first], &labels_[first] + kLeaf, kFree);
    if (free == &labels_[first] + kLeaf) return;
    place = static_cast<std::size_t>(free - labels_.data());
    reach = -1;
  });
  points_.set(place, point);
  labels_[place] = label;
  widen(place / kLeaf, point);
  return place;
}

void BoxTree::erase(std::size_t place) {
  points_.clear(place);
  labels_[place] = kFree;
}

void BoxTree::widen(std::size_t box, Row point) {
  bool has_grown = true;
  for (std::size_t tier = 0; tier < lower_.size() && has_grown; ++tier, box /= kFan) {
    double *const lower = lower_[tier].at(box), *const upper = upper_[tier].at(box);
    has_grown = false;
    for (std::size_t j = 0; j < point.size(); ++j) {
      has_grown |= point[j] < lower[j * kFan];
      has_grown |= point[j] > upper[j * kFan];
      lower[j * kFan] = std::min(lower[j * kFan], point[j]);
      upper[j * kFan] = std::max(upper[j * kFan], point[j]);
    }
  }
}

void BoxTree::measure(std::size_t tier, std::size_t first, Row p, double* gaps) const {
  MANYFRONT_DISPATCH(box_gaps)(lower_[tier].at(first), upper_[tier].at(first), p, gaps);
}

}  // namespace manyfront
