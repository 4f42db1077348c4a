#include <algorithm>
#include <cmath>
#include <tuple>

#include "manyfront/normalization.hpp"

namespace manyfront {
namespace {

constexpr double kLeastChange = 0.005;  // of the extent
constexpr double kVanished = 1e-20;     // an extent, in itself and beside the widest so far
constexpr double kFarthest = 1e6;       // of a normalised value
// The range that holds the bulk of the population gets at least this share of each objective.
constexpr double kLeastBulkShare = 0.02;

// Four times a typical offset from the ideal. With many objectives, most members lie near the ideal
// in each, so a higher quantile than the median is typical.
double bulk_extent(MatrixView F, std::size_t j, double ideal) {
  std::vector<double> offsets(F.rows);
  for (std::size_t i = 0; i < F.rows; ++i) offsets[i] = F(i, j) - ideal;
  const std::size_t parts = std::max<std::size_t>(F.cols, 4);
  const auto typical = offsets.begin() + (F.rows - 1) * (parts - 2) / parts;
  std::ranges::nth_element(offsets, typical);
  return 4 * *typical;
}

}  // namespace

RobustNormalization::RobustNormalization(std::size_t n_obj, bool robust)
    : robust_(robust),
      ideal_(n_obj, kInfinity),
      extent_(n_obj, 0.0),
      bulk_(extent_),
      widest_(extent_) {}

bool RobustNormalization::fit(MatrixView population, MatrixView front) {
  const std::size_t m = n_obj();
  Matrix F(population);
  std::vector<double> ideal(m, kInfinity), worst(m, -kInfinity), extent(m, 0.0), bulk(m, 0.0);
  for (std::size_t i = 0; i < F.rows(); ++i) {
    for (std::size_t j = 0; j < m; ++j) {
      ideal[j] = std::min(ideal[j], F(i, j) /= 2);
      worst[j] = std::max(worst[j], F(i, j));
    }
  }
  for (std::size_t i = 0; i < front.rows; ++i) {
    for (std::size_t j = 0; j < m; ++j) extent[j] = std::max(extent[j], front(i, j) / 2 - ideal[j]);
  }
  if (robust_) {
    const std::vector<double> robust = front_extent(F, ideal);
    bool has_tail = false;
    for (std::size_t j = 0; j < m; ++j) {
      const double own = bulk_extent(F, j, ideal[j]);
      if (!std::isnormal(own) || own >= kLeastBulkShare * robust[j]) continue;
      bulk[j] = own;
      has_tail = true;
    }
    // Beside a long tail every gain in its objective looks tiny, so true extreme points would look
    // far out.
    for (std::size_t j = 0; j < m; ++j) {
      if (!has_tail || bulk[j] > 0) extent[j] = robust[j];
    }
  }

  bool changed = false;
  for (std::size_t j = 0; j < m; ++j) {
    if (!std::isnormal(extent[j])) extent[j] = worst[j] - ideal[j];
    if (!std::isnormal(extent[j])) extent[j] = extent_[j];  // 0 until the objective has varied
    // In its own vanishing units, a front that has fallen onto an edge could never leave it.
    if (robust_ && extent[j] < kVanished * std::min(widest_[j], 1.0))
      extent[j] = widest_[j], bulk[j] = 0;
    widest_[j] = std::max(widest_[j], extent[j]);
    if (extent_[j] == 0 && is_rounding(worst[j] - ideal[j], ideal[j])) extent[j] = bulk[j] = 0;
    changed |= std::abs(bulk[j] - bulk_[j]) > kLeastChange * bulk_[j];
    changed |= std::max(std::abs(extent[j] - extent_[j]), std::abs(ideal[j] - ideal_[j])) >=
               kLeastChange * extent_[j];
  }
  if (changed) std::tie(ideal_, extent_, bulk_) = std::tie(ideal, extent, bulk);
  return changed;
}

void RobustNormalization::reset() {
  std::ranges::fill(extent_, 0);
  widest_ = extent_;
}

void RobustNormalization::map(Row f, MutableRow z) const {
  for (std::size_t j = 0; j < f.size(); ++j) {
    const double offset = f[j] / 2 - ideal_[j];
    // An objective that has not varied has no units, so only the sign of the offset counts.
    z[j] = extent_[j] > 0 ? std::clamp(offset / extent_[j], -kFarthest, kFarthest)
           : is_rounding(std::abs(offset), ideal_[j]) ? 0
                                                      : std::copysign(1.0, offset);
    if (bulk_[j] > 0)
      z[j] += (kLeastBulkShare - bulk_[j] / extent_[j]) * std::clamp(offset / bulk_[j], -1.0, 1.0);
  }
}

}  // namespace manyfront
