#include "hypervolume/exclusive.hpp"

#include <algorithm>
#include <memory>

#include "hypervolume/kernels.hpp"

namespace manyfront {
namespace {

void reset(Region& region, Row lower, Row upper) {
  region.lower.assign(lower.begin(), lower.end());
  region.upper.assign(upper.begin(), upper.end());
  region.members.clear();
}

double uncovered_volume(MatrixView corners, const Region& region, double limit) {
  Tally tally;
  tally.limit = limit;
  add_volume(Measure::uncovered, corners, region, tally);
  return tally.volume;
}

// The one dimension of m in which a corner is below `upper`; m if none, and m + 1 if several.
std::size_t short_dimension(Row corner, Row upper) {
  const std::size_t m = corner.size();
  std::size_t found = m;
  for (std::size_t j = 0; j < m; ++j) {
    if (corner[j] < upper[j]) found = found == m ? j : m + 1;
  }
  return found;
}

}  // namespace

void BoxSet::add(Row corner) {
  corners_.append(corner);
  blocks_.append(corner);
}

void BoxSet::clear(std::size_t position) {
  copy_row(origin_, corners_.row(position));
  blocks_.set(position, origin_);
}

double BoxSet::exclusive_volume(Row corner, Region& region, std::size_t ignored,
                                double limit) const {
  reset(region, origin_, corner);
  if (!MANYFRONT_DISPATCH(raise_lower)(blocks_, ignored, corner, region.lower)) return 0;
  const std::unique_ptr<Index[]> above(new Index[blocks_.size()]);
  const auto count = MANYFRONT_DISPATCH(find_above)(blocks_, region.lower, above.get());
  region.members.assign(above.get(), std::remove(above.get(), above.get() + count, ignored));
  return uncovered_volume(corners_, region, limit);
}

double CornerTree::exclusive_volume(Row corner, Region& region, std::size_t ignored,
                                    double limit) const {
  reset(region, origin_, corner);
  if (!raise_lower(0, ignored, region)) return 0;
  add_members(0, ignored, region);
  return uncovered_volume(tree_.points, region, limit);
}

// As the kernel of the same name.
bool CornerTree::raise_lower(std::size_t node, std::size_t ignored, Region& region) const {
  const std::size_t m = origin_.size();
  const std::size_t lacking = short_dimension(tree_.upper.row(node), region.upper);
  if (lacking > m || (lacking < m && tree_.upper(node, lacking) <= region.lower[lacking]))
    return true;
  const auto [first, count, second] = tree_.nodes[node];
  if (second) {
    const auto shortfall = [&](std::size_t child) {
      double total = 0;
      for (std::size_t j = 0; j < m; ++j)
        total += std::max(region.upper[j] - tree_.upper(child, j), 0.0);
      return total;
    };
    const bool swapped = shortfall(second) < shortfall(node + 1);
    return raise_lower(swapped ? second : node + 1, ignored, region) &&
           raise_lower(swapped ? node + 1 : second, ignored, region);
  }
  for (Index i = first; i < first + count; ++i) {
    if (tree_.rows[i] == ignored) continue;
    const std::size_t j = short_dimension(tree_.points.row(i), region.upper);
    if (j == m) return false;
    if (j < m) region.lower[j] = std::max(region.lower[j], tree_.points(i, j));
  }
  return true;
}

void CornerTree::add_members(std::size_t node, std::size_t ignored, Region& region) const {
  const auto reaches = [&](Row corner) {
    return std::ranges::equal(corner, region.lower, std::greater{});
  };
  if (!reaches(tree_.upper.row(node))) return;
  const auto [first, count, second] = tree_.nodes[node];
  if (second) {
    add_members(node + 1, ignored, region);
    return add_members(second, ignored, region);
  }
  for (Index i = first; i < first + count; ++i) {
    if (tree_.rows[i] != ignored && reaches(tree_.points.row(i))) region.members.push_back(i);
  }
}

}  // namespace manyfront
