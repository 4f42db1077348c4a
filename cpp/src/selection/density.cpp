#include "manyfront/density.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <queue>
#include <tuple>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "dominance/kernels.hpp"
#include "selection/cover.hpp"
#include "selection/minkowski.hpp"

namespace manyfront {
namespace {

// Some rows of F, from which any can be removed.
class RemainingRows {
 public:
  explicit RemainingRows(MatrixView F) : rows(F.rows), F_(F), blocks_(F) {
    std::iota(rows.begin(), rows.end(), Index{0});
  }

  // Sets sums[i] to the p-th power of the distance between `point` and rows[i].
  void measure(Row point, double p, std::vector<double>& sums) {
    sums.resize(rows.size() + PointBlocks::kWidth);
    MANYFRONT_DISPATCH(minkowski_sums)(blocks_, point, p, sums.data());
    sums.resize(rows.size());
    meter_.add(rows.size() * point.size());
  }

  // The squared distances from the row at a position; infinity for itself.
  void measure_from(std::size_t position, std::vector<double>& sums) {
    measure(F_.row(rows[position]), 2, sums);
    sums[position] = kInfinity;
  }

  // The last row takes its position.
  void remove(std::size_t position) {
    blocks_.swap_remove(position);
    rows[position] = rows.back();
    rows.pop_back();
  }

  std::vector<Index> rows;

 private:
  MatrixView F_;
  PointBlocks blocks_;
  InterruptMeter meter_;
};

// Whether a comes before b once both are sorted. It changes their order.
bool is_nearer(std::vector<double>& a, std::vector<double>& b) {
  for (auto p = a.begin(), q = b.begin(); p != a.end(); ++p, ++q) {
    std::iter_swap(p, std::min_element(p, a.end()));
    std::iter_swap(q, std::min_element(q, b.end()));
    if (*p != *q) return *p < *q;
    if (p - a.begin() < 8) continue;
    std::sort(p, a.end());
    std::sort(q, b.end());
    break;
  }
  return a < b;
}

}  // namespace

std::vector<double> strength_fitness(MatrixView F) {
  require_points(F, "F");
  const PointBlocks blocks(F);
  std::vector<double> fitness(F.rows);
  std::vector<std::uint64_t> covered((F.rows + 63) / 64);
  std::vector<std::size_t> dominated;
  InterruptMeter meter;
  for (std::size_t i = 0; i < F.rows; ++i) {
    std::ranges::fill(covered, 0);
    MANYFRONT_DISPATCH(mark_covered)(blocks, F.row(i), covered.data());
    dominated.clear();
    for (std::size_t word = 0; word < covered.size(); ++word) {
      for (std::uint64_t bits = covered[word]; bits; bits &= bits - 1) {
        const std::size_t other = 64 * word + std::countr_zero(bits);
        if (!std::ranges::equal(F.row(i), F.row(other))) dominated.push_back(other);
      }
    }
    for (const std::size_t other : dominated)
      fitness[other] += static_cast<double>(dominated.size());
    meter.add(F.rows * F.cols);
  }
  return fitness;
}

std::vector<double> neighbor_distance(MatrixView F, std::size_t k) {
  require_finite_points(F, "F");
  require(k >= 1 && k < F.rows, "k must be at least 1 and less than the ", F.rows, " rows, got ",
          k);
  RemainingRows all(F);
  std::vector<double> distances(F.rows), sums, least(k);
  for (std::size_t i = 0; i < F.rows; ++i) {
    all.measure_from(i, sums);
    // The greatest of the minima of k groups bounds the answer, and few values are within it.
    std::ranges::fill(least, kInfinity);
    for (std::size_t first = 0; first + k <= sums.size(); first += k) {
      for (std::size_t j = 0; j < k; ++j) least[j] = std::min(least[j], sums[first + j]);
    }
    const double bound = std::ranges::max(least);
    auto end = sums.begin();
    for (const double sum : sums) end += (*end = sum) <= bound;
    std::nth_element(sums.begin(), sums.begin() + (k - 1), end);
    distances[i] = std::sqrt(sums[k - 1]);
  }
  return distances;
}

std::vector<Index> thin_by_nearest(MatrixView F, std::size_t count) {
  require_choice(F, count);
  RemainingRows left(F);
  std::vector<double> gap(F.rows), sums, least;  // gap: squared, from each row to its nearest
  std::vector<Index> nearest(F.rows);
  const auto find_nearest = [&](std::size_t position) {
    left.measure_from(position, sums);
    const auto found = std::ranges::min_element(sums);
    gap[left.rows[position]] = *found;
    nearest[left.rows[position]] = left.rows[found - sums.begin()];
  };
  for (std::size_t i = 0; i < F.rows; ++i) find_nearest(i);
  while (left.rows.size() > count) {
    const auto& rows = left.rows;
    std::size_t worst =
        std::ranges::min_element(rows, {}, [&](Index row) { return gap[row]; }) - rows.begin();
    left.measure_from(worst, least);
    for (std::size_t i = worst + 1; i < rows.size(); ++i) {
      if (gap[rows[i]] != gap[rows[worst]] ||
          std::ranges::equal(F.row(rows[i]), F.row(rows[worst])))
        continue;
      left.measure_from(i, sums);
      if (!is_nearer(sums, least)) continue;
      worst = i;
      std::swap(sums, least);
    }
    const Index removed = rows[worst];
    left.remove(worst);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (nearest[rows[i]] == removed) find_nearest(i);
    }
  }
  std::ranges::sort(left.rows);
  return std::move(left.rows);
}

std::vector<Index> covering_rows(MatrixView Z, std::span<const Index> first, std::size_t count) {
  require_finite_points(Z, "Z");
  require(!first.empty() && count <= Z.rows, "cannot choose ", count, " of ", Z.rows, " rows");
  for (const Index row : first) require(row < Z.rows, "there is no row ", row);
  std::vector<Index> chosen(first.begin(), first.end());
  chosen.resize(count);
  MANYFRONT_DISPATCH(choose_cover)(Z, chosen, first.size());
  return chosen;
}

std::vector<Index> thin_by_niches(MatrixView Z, std::span<const Index> niches, Row values,
                                  std::size_t count) {
  require_choice(Z, count);
  require(niches.size() == Z.rows && values.size() == Z.rows, "each row needs a niche and a value");
  require_points({values.data(), values.size(), 1}, "values");
  std::map<Index, std::vector<Index>> members;
  for (Index row = 0; row < Z.rows; ++row) members[niches[row]].push_back(row);
  std::vector<double> gap(Z.rows);  // squared, from each row to the nearest in its niche
  std::vector<Index> nearest(Z.rows, 0);
  std::priority_queue<std::tuple<std::size_t, double, Index>> queue;  // a candidate per niche
  InterruptMeter meter;
  const auto renew = [&](const std::vector<Index>& rows, std::optional<Index> removed) {
    for (const Index row : rows) {
      if (removed && nearest[row] != *removed) continue;
      gap[row] = kInfinity;
      for (const Index other : rows) {
        double sum = 0;
        for (std::size_t j = 0; j < Z.cols; ++j)
          sum += (Z(row, j) - Z(other, j)) * (Z(row, j) - Z(other, j));
        if (other != row && sum < gap[row])
          std::tie(gap[row], nearest[row]) = std::pair(sum, other);
      }
      meter.add(rows.size() * Z.cols);
    }
    if (rows.empty()) return;
    const Index worst =
        std::ranges::min(rows, {}, [&](Index row) { return std::pair(gap[row], -values[row]); });
    queue.emplace(rows.size(), values[worst], worst);
  };
  for (const auto& [niche, rows] : members) renew(rows, std::nullopt);
  for (std::size_t left = Z.rows; left > count; --left) {
    const Index worst = std::get<Index>(queue.top());
    queue.pop();
    std::erase(members[niches[worst]], worst);
    renew(members[niches[worst]], worst);
  }
  std::vector<Index> kept;
  for (const auto& [niche, rows] : members) kept.insert(kept.end(), rows.begin(), rows.end());
  std::ranges::sort(kept);
  return kept;
}

std::vector<double> survival_scores(MatrixView Z, std::span<const Index> first, double p,
                                    std::size_t count) {
  require_choice(Z, count);
  require(p >= 0.1 && p <= 20, "p must lie between 0.1 and 20, got ", p);
  for (const double z : Z.values())
    require(std::abs(z) <= 1e9, "Z must be normalised, but holds ", z);
  struct Standing {
    double length = 0, nearest = 0, second = 0;  // distances; 0 while there is no such row
    double nearest_sum = kInfinity, second_sum = kInfinity;  // their p-th powers
  };
  RemainingRows left(Z);
  std::vector<Standing> standings(Z.rows);
  std::vector<double> scores(Z.rows), sums;
  left.measure(std::vector(Z.cols, 0.0), p, sums);
  for (std::size_t i = 0; i < Z.rows; ++i)
    standings[i].length = std::max(std::pow(sums[i], 1 / p), 1e-12);

  const auto take = [&](std::size_t position, double score) {
    const Index taken = left.rows[position];
    scores[taken] = score;
    left.remove(position);
    left.measure(Z.row(taken), p, sums);
    for (std::size_t i = 0; i < sums.size(); ++i) {
      Standing& s = standings[left.rows[i]];
      if (sums[i] >= s.second_sum) continue;
      s.second = std::pow(s.second_sum = sums[i], 1 / p);
      if (s.second_sum >= s.nearest_sum) continue;
      std::swap(s.second_sum, s.nearest_sum);
      std::swap(s.second, s.nearest);
    }
  };
  for (const Index row : first) {
    require(row < Z.rows, "Z has no row ", row);
    if (scores[row] == 0) take(std::ranges::find(left.rows, row) - left.rows.begin(), kInfinity);
  }
  const auto score = [&](Index row) {
    return (standings[row].nearest + standings[row].second) / standings[row].length;
  };
  while (Z.rows - left.rows.size() < count) {
    const auto best = std::ranges::max_element(left.rows, {}, score);
    take(best - left.rows.begin(), score(*best));
  }
  return scores;
}

}  // namespace manyfront
