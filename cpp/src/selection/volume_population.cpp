#include "manyfront/volume_population.hpp"

#include <algorithm>
#include <cmath>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "selection/volume_survival.hpp"

namespace manyfront {
namespace {

void require_like(const PopulationView& solutions, const PopulationView& model) {
  const std::size_t n = solutions.size();
  require(solutions.F.rows == n && solutions.constraints.rows == n && solutions.cv.size() == n &&
              solutions.X.cols == model.X.cols && solutions.F.cols == model.F.cols &&
              solutions.constraints.cols == model.constraints.cols,
          "the solutions must have the shapes of the members");
  require_finite_points(solutions.F, "F");
  for (const double cv : solutions.cv) require(cv >= 0, "cv must be at least 0, got ", cv);
}

}  // namespace

VolumePopulation::VolumePopulation(const PopulationView& initial, std::uint64_t seed) {
  require(initial.size() > 0, "there must be at least one solution");
  require_like(initial, initial);
  survival_ = std::make_unique<VolumeSurvival>(initial, AutoParts{}, seed);
}

VolumePopulation::~VolumePopulation() = default;

Matrix VolumePopulation::offer(const PopulationView& solutions) {
  require_like(solutions, survival_->slots());
  Matrix outcomes(solutions.size(), 3);
  InterruptMeter meter;
  for (std::size_t i = 0; i < solutions.size(); ++i) {
    meter.add(10 * survival_->size());
    const Success success = survival_->offer(solutions.slice(i, 1));
    outcomes(i, 0) = success.gain;
    outcomes(i, 1) = success.dominates;
    outcomes(i, 2) = success.lessens_violation;
  }
  return outcomes;
}

Population VolumePopulation::members() const { return survival_->members(); }

Matrix VolumePopulation::normalized(MatrixView F) const {
  const RobustNormalization& normalization = survival_->normalization();
  require(F.cols == normalization.n_obj(), "F must have ", normalization.n_obj(), " columns");
  Matrix Z(F.rows, F.cols);
  for (std::size_t i = 0; i < F.rows; ++i) normalization.map(F.row(i), Z.row(i));
  return Z;
}

std::vector<double> VolumePopulation::merits() const {
  std::vector<double> merits(survival_->size());
  for (Index i = 0; i < merits.size(); ++i) merits[i] = survival_->merit(survival_->member(i));
  return merits;
}

std::vector<Index> VolumePopulation::extremes() const {
  std::vector<Index> rows;
  for (const Index slot : survival_->extremes()) rows.push_back(survival_->row_of(slot));
  return rows;
}

}  // namespace manyfront
