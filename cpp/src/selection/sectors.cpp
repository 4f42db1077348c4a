#include "manyfront/sectors.hpp"

#include <algorithm>

#include "core/check.hpp"
#include "core/parallel.hpp"

namespace manyfront {
namespace {

// So that the loops over the rows use vectors.
Matrix by_columns(MatrixView rows) {
  Matrix columns(rows.cols, rows.rows);
  for (std::size_t k = 0; k < rows.rows; ++k) {
    for (std::size_t j = 0; j < rows.cols; ++j) columns(j, k) = rows(k, j);
  }
  return columns;
}

}  // namespace

SectorWinners sector_winners(MatrixView points, MatrixView directions, Row costs,
                             std::size_t n_old) {
  require(directions.rows > 0 && directions.cols == points.cols && n_old <= points.rows &&
              costs.size() == points.rows,
          "the points, the directions and the costs must fit each other");
  struct Sector {
    double cost = kInfinity, old_cost = kInfinity;
    Index row = 0;
  };
  std::vector<Sector> sectors(directions.rows);
  const Matrix columns = by_columns(directions);
  std::vector<double> lengths(directions.rows);
  InterruptMeter meter;
  for (Index i = 0; i < points.rows; ++i) {
    if (costs[i] == kInfinity) continue;
    meter.add(directions.values().size());
    std::ranges::fill(lengths, 0);
    for (std::size_t j = 0; j < points.cols; ++j) {
      const double value = points(i, j);
      const Row column = columns.row(j);
      for (std::size_t k = 0; k < lengths.size(); ++k) lengths[k] += value * column[k];
    }
    const auto longest = std::ranges::max_element(lengths);
    Sector& sector = sectors[static_cast<std::size_t>(longest - lengths.begin())];
    if (costs[i] < sector.cost) sector = {costs[i], i < n_old ? costs[i] : sector.old_cost, i};
  }

  SectorWinners found{{}, std::vector<double>(points.rows - n_old)};
  for (const auto& [cost, old_cost, row] : sectors) {
    if (cost == kInfinity) continue;
    found.rows.push_back(row);
    if (row < n_old) continue;
    found.gains[row - n_old] = old_cost == kInfinity ? 0.02 : cost > 0 ? 1 - cost / old_cost : 1;
  }
  return found;
}

std::vector<double> leads_over(MatrixView points, MatrixView front) {
  require(points.cols == front.cols, "the points and the front must have the same objectives");
  std::vector<double> found(points.rows, kInfinity);
  const Matrix columns = by_columns(front);
  std::vector<double> leads(front.rows);  // of the point over each row, in its best objective
  InterruptMeter meter;
  for (std::size_t i = 0; i < points.rows; ++i) {
    meter.add(front.values().size());
    std::ranges::fill(leads, 0);
    for (std::size_t j = 0; j < points.cols; ++j) {
      const double value = points(i, j);
      const Row column = columns.row(j);
      for (std::size_t k = 0; k < leads.size(); ++k)
        leads[k] = std::max(leads[k], column[k] - value);
    }
    for (const double lead : leads) found[i] = std::min(found[i], lead);
  }
  return found;
}

}  // namespace manyfront
