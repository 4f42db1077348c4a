#include "manyfront/hypervolume.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/parallel.hpp"
#include "core/sort.hpp"
#include "hypervolume/boxes.hpp"
#include "hypervolume/kernels.hpp"
#include "hypervolume/sweeps.hpp"

namespace manyfront {
namespace {

double by_wfg(Boxes& boxes, Progress* progress) {
  boxes.drop_covered();
  const Matrix sides = boxes.sides();
  const std::size_t n = sides.rows(), m = sides.cols();
  Matrix sorted(0, m);
  const std::vector<Index> order = order_by_column(sides, m - 1);
  for (std::size_t i = n; i-- > 0;) sorted.append(sides.row(order[i]));

  // The last boxes take longest, so they start first.
  const std::size_t step = m > 5 ? 1 : n / 32 + 8;
  std::vector<double> parts((n + step - 1) / step);
  const double nanoseconds = static_cast<double>(n * n) * std::pow(3.0, static_cast<double>(m) - 3);
  parallel_for(parts.size(), nanoseconds, [&](std::size_t task) {
    const std::size_t first = (parts.size() - 1 - task) * step;
    parts[task] = MANYFRONT_DISPATCH(wfg_volume)(sorted, first, std::min(step, n - first));
    add_progress(progress, 1 / static_cast<double>(parts.size()));
  });
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

double volume_of(Boxes& boxes, HypervolumeMethod method, Progress* progress) {
  const std::size_t m = boxes.origin.size();
  if (m == 1) return boxes.whole().upper[0] - boxes.origin[0];
  if (method == HypervolumeMethod::wfg) return by_wfg(boxes, progress);
  if (m == 2) return sweep_2d(boxes);
  if (m == 3) return sweep_3d(boxes);
  return covered_volume(boxes.corners, boxes.whole(), progress);
}

}  // namespace

double hypervolume(MatrixView F, Row ref, HypervolumeMethod method, Progress* progress) {
  Boxes boxes(F, ref);
  if (boxes.unbounded) return kInfinity;
  boxes.require_tractable(boxes.size());
  return boxes.size() == 0 ? 0 : boxes.in_user_units(volume_of(boxes, method, progress));
}

}  // namespace manyfront
