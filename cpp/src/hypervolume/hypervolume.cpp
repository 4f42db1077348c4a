#include "manyfront/hypervolume.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/parallel.hpp"
#include "core/sort.hpp"
#include "hypervolume/boxes.hpp"
#include "hypervolume/kernels.hpp"

namespace manyfront {
namespace {

double by_wfg(Boxes& boxes) {
  boxes.drop_covered();
  const std::size_t n = boxes.sides.rows(), m = boxes.sides.cols();
  if (m == 1) return boxes.sides(0, 0);
  Matrix sorted(0, m);
  const std::vector<Index> order = order_by_column(boxes.sides, m - 1);
  for (std::size_t i = n; i-- > 0;) sorted.append(boxes.sides.row(order[i]));

  // The last boxes take longest, so they start first.
  const std::size_t step = m > 5 ? 1 : n / 32 + 8;
  std::vector<double> parts((n + step - 1) / step);
  const double nanoseconds = static_cast<double>(n * n) * std::pow(3.0, static_cast<double>(m) - 3);
  parallel_for(parts.size(), nanoseconds, [&](std::size_t task) {
    const std::size_t first = (parts.size() - 1 - task) * step;
    parts[task] = MANYFRONT_DISPATCH(wfg_volume)(sorted, first, std::min(step, n - first));
  });
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

}  // namespace

double hypervolume(MatrixView F, Row ref, HypervolumeMethod) {
  Boxes boxes(F, ref);
  if (boxes.unbounded) return std::numeric_limits<double>::infinity();
  if (boxes.rows.empty()) return 0;
  const int exponent = boxes.rescale();
  return std::ldexp(by_wfg(boxes), exponent);
}

}  // namespace manyfront
