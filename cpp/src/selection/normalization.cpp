#include "manyfront/normalization.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dominance/kernels.hpp"

namespace manyfront {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kTinyGain = 0.02;     // of an objective's extent
constexpr double kLeastExtent = 1e-3;  // of the mean over all rows
constexpr double kTolerance = 1e-3;

// Finds the largest value of each objective among rows that are not struck out.
class ExtentSearch {
 public:
  explicit ExtentSearch(MatrixView Z) : Z_(Z), blocks_(Z), struck_(Z.rows), unused_(Z.rows) {}

  // The non-dominated row that is greatest in objective j; the number of rows if none is left.
  std::size_t top(std::size_t j) {
    for (;;) {
      std::size_t row = Z_.rows;
      double most = -kInfinity;
      for (std::size_t i = 0; i < Z_.rows; ++i) {
        if (Z_(i, j) > most && !struck_[i]) most = Z_(row = i, j);
      }
      if (row == Z_.rows || !is_dominated(Z_.row(row))) return row;
      strike(row);
    }
  }

  // Whether few rows reach half the row's value in objective j, and one of the others is hardly
  // worse in any other objective.
  bool is_far_out(std::size_t row, std::size_t j, Row extent) {
    const double half = Z_(row, j) / 2;
    std::size_t beyond_half = 0;
    for (std::size_t i = 0; i < Z_.rows; ++i) beyond_half += Z_(i, j) > half;
    if (2 * beyond_half * Z_.cols > Z_.rows) return false;
    probe_.resize(Z_.cols);
    for (std::size_t k = 0; k < Z_.cols; ++k) probe_[k] = Z_(row, k) + kTinyGain * extent[k];
    probe_[j] = half;
    return is_dominated(probe_);
  }

  void strike(std::size_t row) { struck_[row] = true; }

 private:
  bool is_dominated(Row point) {
    return MANYFRONT_DISPATCH(compare_to_all)(blocks_, point, unused_.data()) == kDominated;
  }

  MatrixView Z_;
  PointBlocks blocks_;
  std::vector<char> struck_;
  std::vector<Index> unused_;
  std::vector<double> probe_;
};

}  // namespace

std::vector<double> front_extent(MatrixView F, Row ideal) {
  std::vector<double> extent(F.cols, 0.0), mean(F.cols, 0.0);
  if (F.rows == 0) return extent;
  Matrix Z(F);
  const double share = 1 / static_cast<double>(F.rows);
  for (std::size_t i = 0; i < F.rows; ++i) {
    for (std::size_t j = 0; j < F.cols; ++j) mean[j] += share * (Z(i, j) -= ideal[j]);
  }
  ExtentSearch search(Z);
  std::vector<std::size_t> tops(F.cols);
  for (std::size_t j = 0; j < F.cols; ++j) extent[j] = Z(tops[j] = search.top(j), j);
  for (std::size_t j = 0; j < F.cols; ++j) {
    for (std::size_t row = tops[j]; row < F.rows; row = search.top(j)) {
      extent[j] = Z(row, j);
      if (!search.is_far_out(row, j, extent)) break;
      search.strike(row);
    }
    // A front that is a speck within the population says little about the scale.
    extent[j] = std::max(extent[j], kLeastExtent * mean[j]);
  }
  return extent;
}

ObjectiveFrame::ObjectiveFrame(const PopulationView& initial, bool normalize)
    : normalize_(normalize),
      ideal_(initial.F.cols, kInfinity),
      factor_(initial.F.cols, 1.0),
      reported_ideal_(ideal_) {
  for (std::size_t i = 0; i < initial.size(); ++i) observe(initial.F.row(i), initial.cv[i]);
  rescale(initial);
}

bool ObjectiveFrame::observe(Row f, double cv) {
  if (normalize_ && cv > 0 && seen_feasible_) return false;
  if (normalize_ && cv == 0 && !seen_feasible_) {
    seen_feasible_ = true;
    std::ranges::fill(ideal_, kInfinity);
  }
  bool moved = false;
  for (std::size_t j = 0; j < f.size(); ++j) {
    moved |= f[j] < ideal_[j];
    ideal_[j] = std::min(ideal_[j], f[j]);
  }
  return moved;
}

bool ObjectiveFrame::rescale(const PopulationView& population) {
  if (!normalize_) return false;
  const bool all_count = !seen_feasible_ || std::ranges::max(population.cv) == 0;
  Matrix feasible(0, ideal_.size());
  for (std::size_t i = 0; !all_count && i < population.size(); ++i) {
    if (population.cv[i] == 0) feasible.append(population.F.row(i));
  }
  const std::vector<double> extent = front_extent(all_count ? population.F : feasible, ideal_);
  const auto usable = [&](std::size_t j) { return std::isnormal(extent[j]); };
  bool changed = false;
  for (std::size_t j = 0; j < extent.size(); ++j) {
    changed |= usable(j) && std::abs(extent[j] * factor_[j] - 1) > kTolerance;
    changed |= std::abs(ideal_[j] - reported_ideal_[j]) * factor_[j] > kTolerance;
  }
  if (!changed) return false;
  for (std::size_t j = 0; j < extent.size(); ++j) {
    if (usable(j)) factor_[j] = 1 / extent[j];
  }
  reported_ideal_ = ideal_;
  return true;
}

}  // namespace manyfront
