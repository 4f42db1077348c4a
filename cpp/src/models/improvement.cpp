#include "manyfront/improvement.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "manyfront/random.hpp"
#include "manyfront/ray_volume.hpp"
#include "models/improvement_kernels.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kRegionRays = 256, kSampleLevels = 128;
// The stretches of a ray beyond the front, in which it is sampled, as shares of the front's extent.
constexpr double kStretches[] = {0, 0.015, 0.05, 0.12, 0.28, 0.6, 1.3};

// A local upper bound of the points so far, in ranks. Row k is the point that defines it in
// objective k, so the bound itself is the diagonal. Objective 0 is swept, and its row is unused.
class UpperBound {
 public:
  UpperBound(std::size_t m, Index top) : m_(m), ranks_(m * m, 0) {
    for (std::size_t k = 0; k < m; ++k) ranks_[k * m + k] = top;
  }

  bool is_above(const Index* point) const {
    for (std::size_t j = 1; j < m_; ++j) {
      if (point[j] >= ranks_[j * m_ + j]) return false;
    }
    return true;
  }

  // Whether it stays a local upper bound if the point defines it in objective j.
  bool admits(const Index* point, std::size_t j) const {
    for (std::size_t k = 1; k < m_; ++k) {
      if (k != j && ranks_[k * m_ + j] > point[j]) return false;
    }
    return true;
  }

  UpperBound with(const Index* point, std::size_t j) const {
    UpperBound bound = *this;
    std::copy_n(point, m_, &bound.ranks_[j * m_]);
    return bound;
  }

  // The ranks of the sides in objective j of the box that it closes.
  std::pair<Index, Index> sides(std::size_t j) const {
    Index lower = 0;
    for (std::size_t k = 0; k < j; ++k) lower = std::max(lower, ranks_[k * m_ + j]);
    return {lower, ranks_[j * m_ + j]};
  }

 private:
  std::size_t m_;
  std::vector<Index> ranks_;
};

}  // namespace

OpenRegion::OpenRegion(MatrixView front, Row ref, Row lower, std::size_t most_boxes,
                       std::uint64_t seed)
    : units_(front.cols, 0.0) {
  require_finite_points(front, "front");
  require_objective_vector(ref, front.cols, "ref");
  require(lower.size() == ref.size(), "lower must have ", ref.size(), " values, got ",
          lower.size());
  for (std::size_t j = 0; j < n_obj(); ++j) require(lower[j] < ref[j], "lower must be below ref");
  Matrix inside(0, n_obj());
  for (std::size_t i = 0; i < front.rows; ++i) {
    if (!std::ranges::equal(front.row(i), ref, std::less{})) continue;
    inside.append(front.row(i));
    for (std::size_t j = 0; j < n_obj(); ++j) {
      const double value = inside(inside.rows() - 1, j) = std::max(front(i, j), lower[j]);
      units_[j] = std::max(units_[j], ref[j] - value);
    }
  }
  for (double& unit : units_) unit = std::isnormal(unit) ? unit : 1;
  is_exact_ = cut_into_boxes(inside, ref, lower, std::max<std::size_t>(most_boxes, 1));
  if (!is_exact_) sample(inside, ref, lower, seed);
}

bool OpenRegion::cut_into_boxes(MatrixView front, Row ref, Row lower, std::size_t most_boxes) {
  const std::size_t n = front.rows, m = n_obj(), count = n + 2;
  std::vector<Index> ranks(n * m), order(n);
  levels_.resize(m * count);
  for (std::size_t j = m; j-- > 0;) {
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](Index i) { return front(i, j); });
    levels_[j * count] = lower[j];
    levels_[j * count + n + 1] = ref[j];
    for (Index rank = 1; const Index i : order) {
      levels_[j * count + rank] = front(i, j);
      ranks[i * m + j] = rank++;
    }
  }

  const auto close = [&](const UpperBound& bound) {
    const std::size_t before = corners_.size();
    for (std::size_t j = 0; j < m; ++j) {
      const auto [low, high] = bound.sides(j);
      if (levels_[j * count + low] == levels_[j * count + high]) return corners_.resize(before);
      corners_.push_back(static_cast<Index>(j * count + low));
      corners_.push_back(static_cast<Index>(j * count + high));
    }
  };
  std::vector<UpperBound> open{{m, static_cast<Index>(n + 1)}}, next;
  for (const Index i : order) {
    const Index* point = &ranks[i * m];
    next.clear();
    for (UpperBound& bound : open) {
      if (!bound.is_above(point)) {
        next.push_back(std::move(bound));
        continue;
      }
      close(bound.with(point, 0));
      for (std::size_t j = 1; j < m; ++j) {
        if (bound.admits(point, j)) next.push_back(bound.with(point, j));
      }
    }
    open.swap(next);
    if (size() + open.size() > most_boxes) return false;
    poll_interrupt();
  }
  std::ranges::for_each(open, close);
  return true;
}

// A ray through a uniform point of the unit cube's faces holds m t^(m - 1) dt of the volume at t.
void OpenRegion::sample(MatrixView front, Row ref, Row lower, std::uint64_t seed) {
  const std::size_t m = n_obj();
  const Matrix rays = cube_rays(m, kRegionRays, seed);
  Matrix depths(0, m);  // below ref, in units
  std::vector<double> depth(m);
  for (std::size_t r = 0; r < rays.rows(); ++r) {
    double reach = 0, end = kInfinity;
    for (std::size_t j = 0; j < m; ++j) {
      depth[j] = units_[j] * std::max(rays(r, j), 1e-12);
      end = std::min(end, (ref[j] - lower[j]) / depth[j]);
    }
    for (std::size_t i = 0; i < front.rows; ++i) {
      double own = kInfinity;
      for (std::size_t j = 0; j < m && own > reach; ++j)
        own = std::min(own, (ref[j] - front(i, j)) / depth[j]);
      reach = std::max(reach, own);
    }
    for (std::size_t k = 1; k < std::size(kStretches); ++k) {
      const double from = reach + kStretches[k - 1], to = std::min(reach + kStretches[k], end);
      if (to <= from) break;
      const double t = from + (to - from) * Random::uniform_for(seed, weights_.size());
      for (std::size_t j = 0; j < m; ++j) depth[j] = t * rays(r, j);
      depths.append(depth);
      const double power = static_cast<double>(m);
      weights_.push_back(power * std::pow(t, power - 1) * (to - from) / kRegionRays);
    }
  }

  // Samples share levels, so that few distribution functions are needed. Each level is the mean of
  // equally many neighbours.
  const std::size_t n = depths.rows(), count = std::min(kSampleLevels, n);
  corners_.assign(n * m, 0);
  levels_.assign(m * count, 0);
  std::vector<Index> order(n);
  for (std::size_t j = 0; j < m; ++j) {
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](Index i) { return -depths(i, j); });
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t first = k * n / count, end = (k + 1) * n / count;
      double total = 0;
      for (std::size_t place = first; place < end; ++place) {
        total += depths(order[place], j);
        corners_[order[place] * m + j] = static_cast<Index>(j * count + k);
      }
      levels_[j * count + k] = ref[j] - units_[j] * total / static_cast<double>(end - first);
    }
  }
}

std::vector<double> OpenRegion::log_improvement(MatrixView mean, MatrixView deviation, Row origins,
                                                bool tails) const {
  const std::size_t m = n_obj();
  require(mean.cols == m, "mean must have ", m, " values per point, got ", mean.cols);
  require(deviation.rows == mean.rows && deviation.cols == m, "std must have the shape of mean");
  require(origins.size() == m, "origins must have ", m, " values, got ", origins.size());
  require_finite_points(mean, "mean");
  for (const double value : deviation.values()) require_non_negative(value, "std");
  std::vector<double> out(mean.rows, -kInfinity);
  if (corners_.empty()) return out;

  Matrix levels({levels_.data(), m, levels_.size() / m}), rises(m, levels.cols());
  double log_unit = 0;
  for (std::size_t j = 0; j < m; ++j) {
    log_unit += std::log(units_[j]);
    for (std::size_t k = 0; std::isfinite(origins[j]) && k < levels.cols(); ++k)
      levels(j, k) = std::log(rises(j, k) = std::max(levels(j, k) - origins[j], 0.0));
  }
  const Pieces pieces{levels, rises, units_, corners_, weights_};
  const double each = static_cast<double>(3 * levels_.size() + corners_.size() / 4);
  parallel_ranges(mean.rows, each, [&](std::size_t first, std::size_t count) {
    MANYFRONT_DISPATCH(log_integrals)(pieces, mean.slice(first, count),
                                      deviation.slice(first, count), tails, out.data() + first);
  });
  for (double& value : out) value += log_unit;
  return out;
}

std::vector<double> OpenRegion::rough_log_improvement(MatrixView mean, MatrixView deviation) const {
  const std::size_t m = n_obj();
  require(mean.cols == m && deviation.cols == m && deviation.rows == mean.rows,
          "mean and std must have ", m, " values per point");
  std::vector<double> out(mean.rows, -kInfinity);
  if (corners_.empty()) return out;
  const Pieces pieces{{levels_.data(), m, levels_.size() / m}, {}, units_, corners_, weights_};
  MANYFRONT_DISPATCH(rough_integrals)(pieces, mean, deviation, out.data());
  double log_unit = 0;
  for (const double unit : units_) log_unit += std::log(unit);
  for (double& value : out) value += log_unit;
  return out;
}

std::vector<double> log_normal_cdf(Row z) {
  std::vector<double> out(z.size());
  MANYFRONT_DISPATCH(log_normal_cdfs)(z, out.data());
  return out;
}

}  // namespace manyfront
