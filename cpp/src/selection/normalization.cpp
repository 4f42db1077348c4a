#include "manyfront/normalization.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "dominance/kernels.hpp"

namespace manyfront {
namespace {

constexpr double kTinyGain = 0.02;     // of an objective's extent
constexpr double kLeastExtent = 1e-3;  // of the mean over all rows
constexpr double kTolerance = 1e-3;
constexpr double kFirstLead = 2, kMostLead = 3;           // extents
constexpr double kLeadFading = 0.8, kRangeFading = 0.96;  // per generation
constexpr double kPace = 1.05;                            // per generation

// The extreme points of the front of some rows, of which there must be at least one.
class ExtremePoints {
 public:
  ExtremePoints(MatrixView F, Row ideal)
      : extent(F.cols),
        rows(F.cols),
        F_(F),
        ideal_(ideal),
        blocks_(F),
        struck_(F.rows),
        unused_(F.rows) {
    for (std::size_t j = 0; j < F.cols; ++j) set_extreme(j, top(j));
    for (std::size_t j = 0; j < F.cols; ++j) {
      while (is_far_out(j)) {
        struck_[rows[j]] = true;
        const std::size_t next = top(j);
        if (next == F.rows) break;
        set_extreme(j, next);
      }
      // A front that is a speck within the population says little about the scale.
      double mean = 0;
      for (std::size_t i = 0; i < F.rows; ++i) mean += F(i, j) - ideal[j];
      extent[j] = std::max(extent[j], kLeastExtent * mean / static_cast<double>(F.rows));
    }
  }

  // Whether some row is below `level` in objective j, and hardly worse than f in any other.
  bool has_rival(Row f, std::size_t j, double level) {
    probe_.resize(f.size());
    for (std::size_t k = 0; k < f.size(); ++k) probe_[k] = f[k] + kTinyGain * extent[k];
    probe_[j] = level;
    return is_dominated(probe_);
  }

  std::vector<double> extent;
  std::vector<std::size_t> rows;

 private:
  void set_extreme(std::size_t j, std::size_t row) {
    rows[j] = row;
    extent[j] = F_(row, j) - ideal_[j];
  }

  // The non-dominated row that is greatest in objective j; the number of rows if none is left.
  std::size_t top(std::size_t j) {
    // Mostly one of the first few is the answer. After those, a heap saves the scans.
    for (int attempt = 0; (attempt < 3 || F_.rows < 500) && heap_column_ != j; ++attempt) {
      std::size_t row = F_.rows;
      double most = -kInfinity;
      for (std::size_t i = 0; i < F_.rows; ++i) {
        if (F_(i, j) > most && !struck_[i]) most = F_(row = i, j);
      }
      if (row == F_.rows || !is_dominated(F_.row(row))) return row;
      struck_[row] = true;
    }
    if (std::exchange(heap_column_, j) != j) {
      heap_.clear();
      for (std::size_t i = 0; i < F_.rows; ++i) heap_.emplace_back(F_(i, j), F_.rows - i);
      std::ranges::make_heap(heap_);
    }
    for (; !heap_.empty(); std::ranges::pop_heap(heap_), heap_.pop_back()) {
      const std::size_t row = F_.rows - heap_[0].second;
      if (!struck_[row] && !is_dominated(F_.row(row))) return row;
      struck_[row] = true;
    }
    return F_.rows;
  }

  // Whether few rows reach half as far as the extreme point in objective j, and one of the others
  // rivals it.
  bool is_far_out(std::size_t j) {
    const double half = ideal_[j] + extent[j] / 2;
    std::size_t beyond_half = 0;
    for (std::size_t i = 0; i < F_.rows; ++i) beyond_half += F_(i, j) > half;
    return 2 * beyond_half * F_.cols <= F_.rows && extent[j] > 0 &&
           has_rival(F_.row(rows[j]), j, half);
  }

  bool is_dominated(Row point) {
    meter_.add(F_.rows);
    return MANYFRONT_DISPATCH(compare_to_all)(blocks_, point, unused_.data()) == kDominated;
  }

  MatrixView F_;
  Row ideal_;
  PointBlocks blocks_;
  std::vector<char> struck_;
  std::vector<Index> unused_;
  std::vector<double> probe_;
  std::vector<std::pair<double, std::size_t>> heap_;  // values, and rows counted from the end
  std::size_t heap_column_ = static_cast<std::size_t>(-1);
  InterruptMeter meter_;
};

}  // namespace

std::vector<double> front_extent(MatrixView F, Row ideal) {
  return F.rows == 0 ? std::vector(F.cols, 0.0) : ExtremePoints(F, ideal).extent;
}

std::vector<double> Scaling::extent(std::size_t n_obj) const {
  require_objective_vector(ideal, n_obj, "ideal");
  require_objective_vector(nadir, n_obj, "nadir");
  std::vector<double> extent(n_obj);
  for (std::size_t j = 0; j < n_obj; ++j) {
    extent[j] = nadir[j] - ideal[j];
    require(extent[j] > 0 && std::isnormal(extent[j]),
            "nadir must be worse than ideal, but is not in objective ", j);
  }
  return extent;
}

RunningNormalization::RunningNormalization(MatrixView F, Row cv, const Scaling& scaling)
    : normalize_(scaling.normalize && !scaling.is_fixed()),
      fixed_(scaling.is_fixed()),
      generation_(F.rows),
      extrapolation_(scaling.extrapolation),
      ideal_(F.cols, kInfinity),
      worst_(F.cols, -kInfinity),
      last_ideal_(ideal_),
      origin_(ideal_),
      lead_(F.cols, 0.0),
      extent_(F.cols, 0.0),
      factor_(F.cols, 1.0),
      reported_ideal_(ideal_),
      extremes_(F.cols, F.cols, -kInfinity),
      newcomers_(extremes_) {
  if (fixed_) {
    std::ranges::transform(scaling.extent(ideal_.size()), factor_.begin(),
                           [](double e) { return 1 / e; });
    origin_ = ideal_ = scaling.ideal;
  }
  for (std::size_t i = 0; i < F.rows; ++i) observe(F.row(i), cv[i]);
  rescale(F, cv);
}

bool RunningNormalization::observe(Row f, double cv) {
  if (cv > 0 && (fixed_ || seen_feasible_)) return false;
  if (normalize_ && cv == 0 && !seen_feasible_) {
    seen_feasible_ = true;
    std::ranges::fill(ideal_, kInfinity);
    std::ranges::fill(worst_, -kInfinity);
    last_ideal_ = ideal_;
    extremes_ = newcomers_ = Matrix(f.size(), f.size(), -kInfinity);
  }
  bool moved = false;
  for (std::size_t j = 0; j < f.size(); ++j) {
    if (f[j] < ideal_[j]) [[unlikely]] {
      moved = true;
      origin_[j] = (ideal_[j] = f[j]) - lead_[j];
    }
    if (f[j] <= newcomers_(j, j)) continue;
    copy_row(f, newcomers_.row(j));
    worst_[j] = std::max(worst_[j], f[j]);
  }
  return moved;
}

// If a population loses an extreme point, that objective's extent shrinks, and the lost region then
// looks worse still. So an extent falls slowly, and an extreme point is remembered until the
// population can match it. It may be far from converged, so it raises the extent slowly too.
std::vector<double> RunningNormalization::renew_extent(MatrixView F) {
  ExtremePoints front(F, ideal_);
  std::vector<double> extent = front.extent;
  for (std::size_t j = 0; j < F.cols; ++j) {
    Row extreme = F.row(front.rows[j]);
    for (const Row other : {extremes_.row(j), newcomers_.row(j)}) {
      if (other[j] > extreme[j] && !front.has_rival(other, j, std::nextafter(other[j], -kInfinity)))
        extreme = other;
    }
    copy_row(extreme, extremes_.row(j));
    newcomers_(j, j) = -kInfinity;
    const double before = extent_[j], remembered = extremes_(j, j) - ideal_[j];
    extent[j] = std::max({extent[j], before / kPace,
                          before > 0 ? std::min(remembered, before * kPace) : remembered});
  }
  return extent;
}

bool RunningNormalization::rescale(MatrixView F, Row cv) {
  if (!normalize_) return false;
  const bool all_count = !seen_feasible_ || std::ranges::max(cv) == 0;
  Matrix feasible(0, ideal_.size());
  for (std::size_t i = 0; !all_count && i < F.rows; ++i) {
    if (cv[i] == 0) feasible.append(F.row(i));
  }
  if (!all_count && feasible.rows() == 0) return false;
  const std::vector<double> extent = renew_extent(all_count ? F : feasible);
  const auto usable = [&](std::size_t j) {
    return std::isnormal(extent[j]) && (has_varied(j) || (extrapolation_ == 0 && extent_[j] > 0));
  };
  bool changed = false;
  for (std::size_t j = 0; j < extent.size(); ++j) {
    changed |= usable(j) && std::abs(extent[j] - extent_[j]) > kTolerance * extent_[j];
    changed |= std::abs(ideal_[j] - reported_ideal_[j]) * factor_[j] > kTolerance;
  }
  for (std::size_t j = 0; changed && j < extent.size(); ++j) {
    if (usable(j)) factor_[j] = 1 / (extent_[j] = extent[j]);
  }
  if (changed) reported_ideal_ = ideal_;
  return (extrapolation_ > 0 && guard(all_count ? F : feasible)) || changed;
}

// Sets the lead of the origin and the least extents, and says whether the map has changed.
bool RunningNormalization::guard(MatrixView F) {
  bool moved = false;
  for (std::size_t j = 0; j < F.cols; ++j) {
    double range = 0;
    for (std::size_t i = 0; range_share_ > 0 && i < F.rows; ++i)
      range = std::max(range, F(i, j) - ideal_[j]);
    // The rounding errors of a constant objective must not count.
    const double extent = has_varied(j) ? std::max(extent_[j], range_share_ * range)
                                        : std::max(std::abs(ideal_[j]), 1.0);
    if (std::isnormal(extent)) moved |= std::exchange(factor_[j], 1 / extent) != 1 / extent;

    const double step = last_ideal_[j] - ideal_[j];
    double lead = kLeadFading * lead_[j] +
                  (std::isfinite(step) ? extrapolation_ * step : kFirstLead * extent);
    lead = std::min(lead, kMostLead * extent);
    if (!(has_varied(j) && lead > kTolerance * extent && std::isfinite(ideal_[j] - lead))) lead = 0;
    moved |= std::exchange(lead_[j], lead) != lead;
    origin_[j] = ideal_[j] - lead;
  }
  last_ideal_ = ideal_;
  range_share_ = range_share_ > 0.05 ? kRangeFading * range_share_ : 0;
  return moved;
}

bool RunningNormalization::has_varied(std::size_t j) const {
  return !is_rounding(worst_[j] - ideal_[j], ideal_[j]);
}

}  // namespace manyfront
