#include "hypervolume/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "hypervolume/kernels.hpp"

namespace manyfront {
namespace {

double volume_up_to(const Region& region, Row corner) {
  double volume = 1;
  for (std::size_t j = 0; j < corner.size(); ++j) {
    volume *= std::min(corner[j], region.upper[j]) - region.lower[j];
  }
  return volume;
}

struct Pivot {
  std::vector<double> corner;
  std::vector<Index> part_sizes;
  double cost = 0;

  Pivot(MatrixView corners, const Region& region, Index row)
      : corner(corners.cols), part_sizes(corners.cols) {
    for (std::size_t j = 0; j < corners.cols; ++j) {
      corner[j] = std::min(corners(row, j), region.upper[j]);
      if (corner[j] == region.upper[j]) continue;
      Index size = 0;
      for (const Index member : region.members) size += corners(member, j) > corner[j];
      part_sizes[j] = size;
      cost += part_cost<double>(size);
    }
  }
};

// The best of the largest boxes; more dimensions repay a longer search. The middle member competes
// too, which keeps the recursion shallow where the largest boxes lie at one end of a curve.
Pivot choose_pivot(MatrixView corners, const Region& region) {
  std::vector<std::pair<double, Index>> largest;
  largest.reserve(region.members.size());
  for (const Index row : region.members)
    largest.emplace_back(-volume_up_to(region, corners.row(row)), row);
  const std::size_t wanted = std::size_t{1} << (std::clamp<std::size_t>(corners.cols, 5, 10) - 5);
  const auto end = largest.begin() + std::min(wanted, largest.size());
  std::partial_sort(largest.begin(), end, largest.end());

  Pivot best(corners, region, region.members[region.members.size() / 2]);
  for (auto candidate = largest.begin(); candidate != end; ++candidate) {
    Pivot pivot(corners, region, candidate->second);
    if (pivot.cost <= best.cost) best = std::move(pivot);
  }
  return best;
}

bool fits_local_bounds(MatrixView corners, const Region& region) {
  return region.members.size() <= (corners.rows <= kSomeBoxes ? kSomeBoxes : kSomeBoxes / 2);
}

// With fewer boxes, splitting is quicker.
bool suits_local_bounds(MatrixView corners, const Region& region) {
  const std::size_t n = region.members.size(), m = corners.cols;
  return fits_local_bounds(corners, region) && ((m == 4 && n >= 45) || (m == 5 && n > kFewBoxes));
}

// There is none if the local bounds are quicker, as they are in six dimensions for large parts.
std::optional<Pivot> pivot_if_quicker(MatrixView corners, const Region& region) {
  if (suits_local_bounds(corners, region)) return std::nullopt;
  Pivot pivot = choose_pivot(corners, region);
  const std::size_t n = region.members.size();
  if (corners.cols != 6 || n <= 2 * kFewBoxes || !fits_local_bounds(corners, region)) return pivot;
  double work = 0;
  for (const Index size : pivot.part_sizes) work += static_cast<double>(size) * size;
  if (work > 1.25 * static_cast<double>(n * n)) return std::nullopt;
  return pivot;
}

// Calls visit(part) on the parts of a region that has members, and returns the pivot's volume.
// The parts with fewest boxes come first, as they are the widest.
template <class Visit>
double split(MatrixView corners, const Region& region, const Pivot& pivot, const Visit& visit) {
  std::vector<Index> dimensions(corners.cols);
  std::iota(dimensions.begin(), dimensions.end(), Index{0});
  std::ranges::sort(dimensions, {}, [&](Index j) { return std::pair(pivot.part_sizes[j], j); });
  Region part{region.lower, region.upper, {}};
  for (const Index j : dimensions) {
    if (pivot.corner[j] == region.upper[j]) continue;
    part.members.resize(pivot.part_sizes[j] + 1);
    std::size_t count = 0;
    for (const Index member : region.members) {
      part.members[count] = member;
      count += corners(member, j) > pivot.corner[j];
    }
    part.members.pop_back();
    part.lower[j] = pivot.corner[j];
    part.share = region.share * part_cost<double>(pivot.part_sizes[j]) / std::max(pivot.cost, 1.0);
    visit(part);
    part.lower[j] = region.lower[j];
    part.upper[j] = pivot.corner[j];
  }
  return volume_up_to(region, pivot.corner);
}

}  // namespace

void add_volume(Measure measure, MatrixView corners, const Region& region, Tally& tally) {
  if (tally.is_over_limit()) return;
  tally.meter.add(10 * region.members.size() * corners.cols);
  if (region.members.empty()) {
    if (measure == Measure::uncovered) tally.volume += volume_up_to(region, region.upper);
  } else if (region.members.size() <= kFewBoxes && !suits_local_bounds(corners, region)) {
    MANYFRONT_DISPATCH(split_few)(measure, corners, region, tally);
  } else if (const auto pivot = pivot_if_quicker(corners, region)) {
    const double volume = split(corners, region, *pivot, [&](const Region& part) {
      add_volume(measure, corners, part, tally);
    });
    if (measure == Measure::covered) tally.volume += volume;
    return;
  } else {
    MANYFRONT_DISPATCH(sum_over_bounds)(measure, corners, region, tally);
  }
  add_progress(tally.progress, region.share);
}

double splitting_nanoseconds(std::size_t n, std::size_t m) {
  const auto exponent = 0.3 * static_cast<double>(std::min<std::size_t>(m, 20));
  return 200 * static_cast<double>(n) * std::pow(1 + static_cast<double>(n) / 10, exponent - 0.8);
}

double covered_volume(MatrixView corners, const Region& region, Progress* progress) {
  const auto time = [&](const Region& task) {
    return splitting_nanoseconds(task.members.size(), corners.cols);
  };
  // The largest task is split until none is a large share. The threads play no part in this, so
  // their number cannot change the sum.
  const double nanoseconds = time(region), small_enough = std::max(nanoseconds / 100, 1e6);
  const auto size = [](const Region& task) { return task.members.size(); };
  if (nanoseconds <= small_enough) {
    Tally tally;
    add_volume(Measure::covered, corners, region, tally);
    return tally.volume;
  }
  double pivots = 0;
  std::vector<Region> tasks{region};
  for (int splits = 0; splits < 100 && !tasks.empty() && time(tasks[0]) > small_enough; ++splits) {
    const auto pivot = pivot_if_quicker(corners, tasks[0]);
    if (!pivot) break;
    std::ranges::pop_heap(tasks, {}, size);
    const Region largest = std::move(tasks.back());
    tasks.pop_back();
    pivots += split(corners, largest, *pivot, [&](const Region& part) {
      tasks.push_back(part);
      std::ranges::push_heap(tasks, {}, size);
    });
    poll_interrupt();
  }
  std::ranges::stable_sort(tasks, std::greater{}, size);
  std::vector<double> volumes(tasks.size());
  parallel_for(tasks.size(), nanoseconds, [&](std::size_t i) {
    Tally tally;
    tally.progress = progress;
    add_volume(Measure::covered, corners, tasks[i], tally);
    volumes[i] = tally.volume;
  });
  return pivots + std::accumulate(volumes.rbegin(), volumes.rend(), 0.0);
}

}  // namespace manyfront
