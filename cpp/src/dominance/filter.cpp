#include "dominance/filter.hpp"

#include <algorithm>
#include <cmath>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/round_up.hpp"
#include "core/scan.hpp"
#include "core/sort.hpp"
#include "dominance/screen.hpp"
#include "indicators/kernels.hpp"
#include "manyfront/dominance.hpp"

namespace manyfront {
namespace {

// For a front of some hundred points in three objectives. In lexicographic order, keys of 15 bits
// show that most rows have no dominator. It returns false if too many need an exact comparison.
bool filter_small_front(MatrixView F, std::span<bool> found) {
  const std::size_t n = F.rows, padded = round_up(n, kSuspectPadding);
  const std::vector<Index> order = lexicographic_order(F);
  std::vector<std::int16_t> keys(3 * padded);
  for (const std::size_t j : {1, 2}) {
    double least = kInfinity, most = -kInfinity;
    for (std::size_t i = 0; i < n; ++i)
      least = std::min(least, F(i, j)), most = std::max(most, F(i, j));
    const double scale = 32000 / (most - least);
    if (!std::isnormal(scale)) return false;
    for (std::size_t i = 0; i < n; ++i)
      keys[j * padded + i] = static_cast<std::int16_t>((F(order[i], j) - least) * scale);
  }
  MANYFRONT_DISPATCH(mark_suspects)(&keys[padded], &keys[2 * padded], n, keys.data());
  if (std::ranges::count_if(std::span(keys).first(n), [](auto mark) { return mark <= 0; }) > 20)
    return false;
  for (std::size_t i = 0; i < n; ++i) {
    const Row f = F.row(order[i]);
    const auto dominates = [&](Index k) {
      return F(k, 1) <= f[1] && F(k, 2) <= f[2] && !std::ranges::equal(F.row(k), f);
    };
    found[order[i]] = keys[i] > 0 || std::ranges::none_of(std::span(order).first(i), dominates);
  }
  return true;
}

}  // namespace

std::optional<std::vector<Index>> dominated_rows_by_tree(MatrixView F) {
  // From these sizes on it beats the bit sets, whose time grows with the square.
  const bool repays = F.cols >= 4 && F.cols <= 8 && F.rows > std::size_t{10000} << 2 * (F.cols - 4);
  const double largest = std::numeric_limits<double>::max();
  if (!repays || MANYFRONT_DISPATCH(find_magnitude_above)(F.values(), largest) < F.values().size())
    return {};
  const KdTree tree(F, 24);
  std::vector<double> gaps(F.rows);
  parallel_ranges(F.rows, 500, [&](std::size_t first, std::size_t count) {
    MANYFRONT_DISPATCH(least_gaps)(Gap::dominating, tree, tree.points, first, count, gaps.data());
  });
  std::vector<Index> dominated;
  for (std::size_t i = 0; i < F.rows; ++i) {
    if (gaps[i] == 0) dominated.push_back(tree.rows[i]);
  }
  return dominated;
}

void find_nondominated(MatrixView F, std::span<bool> found) {
  require(found.size() == F.rows, "there must be a flag for each of the ", F.rows, " rows");
  const bool has_valid_shape = F.cols > 0 && F.rows < std::size_t{1} << 31;
  const auto rows = has_valid_shape ? screened_rows(F) : std::nullopt;
  const Matrix left = rows ? Matrix(F, *rows) : Matrix();
  // Rows with NaN pass the screen, so the others need no check; its message must count all rows.
  if (rows && MANYFRONT_DISPATCH(find_magnitude_above)(left.view().values(), kInfinity) <
                  left.view().values().size())
    require_points(F, "F");
  if (!rows && F.cols == 3 && F.rows > 200 && F.rows <= 2500) {
    require_points(F, "F");
    if (filter_small_front(F, found)) return;
  }
  const std::vector<Index> ranks = pareto_rank(rows ? left : F, 1);
  std::ranges::fill(found, false);
  for (std::size_t i = 0; i < ranks.size(); ++i) found[rows ? (*rows)[i] : i] = ranks[i] == 0;
}

}  // namespace manyfront
