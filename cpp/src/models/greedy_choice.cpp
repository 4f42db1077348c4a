// Choosing several solutions by their expected improvement, each given those before it.
#include <algorithm>
#include <cmath>
#include <queue>

#include "core/check.hpp"
#include "manyfront/candidates.hpp"
#include "manyfront/improvement.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kRescored = 8;  // candidates at a time, which fill the widest vectors
constexpr double kLikely = -1;        // the least log chance of a solution that is believed

}  // namespace

// New levels take the places at the start of each objective's row.
void OpenRegion::add_spare_levels(std::size_t count) {
  const std::size_t old = levels_.size() / n_obj();
  std::vector<double> levels;
  for (std::size_t j = 0; j < n_obj(); ++j) {
    levels.insert(levels.end(), count, -kInfinity);
    levels.insert(levels.end(), &levels_[j * old], &levels_[j * old] + old);
  }
  for (Index& corner : corners_) corner += static_cast<Index>((corner / old + 1) * count);
  levels_ = std::move(levels);
}

// Of a box that the point dominates in part, up to m boxes are left.
void OpenRegion::remove_dominated(Row point, std::size_t spare) {
  const std::size_t m = n_obj(), count = levels_.size() / m, sides = is_exact() ? 2 : 1;
  for (std::size_t j = 0; j < m; ++j) levels_[j * count + spare] = point[j];
  std::vector<Index> left;
  std::vector<double> weights;
  for (std::size_t i = 0; i < size(); ++i) {
    Index* const piece = &corners_[i * m * sides];
    std::size_t n_above = 0;
    while (n_above < m && levels_[piece[(n_above + 1) * sides - 1]] > point[n_above]) ++n_above;
    if (n_above < m) {
      left.insert(left.end(), piece, piece + m * sides);
      if (!is_exact()) weights.push_back(weights_[i]);
    }
    for (std::size_t j = 0; n_above == m && is_exact() && j < m; ++j) {
      if (levels_[piece[2 * j]] >= point[j]) continue;
      left.insert(left.end(), piece, piece + 2 * m);
      left[left.size() - 2 * (m - j) + 1] = piece[2 * j] = static_cast<Index>(j * count + spare);
    }
  }
  corners_ = std::move(left);
  weights_ = std::move(weights);
}

std::vector<Index> OpenRegion::choose(const Candidates& candidates, std::size_t count) const {
  const auto& [X, mean, deviation, log_chances, scores, known] = candidates;
  const std::size_t m = n_obj();
  require(mean.cols == m && mean.rows == X.rows && deviation.values().size() == X.rows * m &&
              log_chances.size() == X.rows && scores.size() == X.rows,
          "each candidate must have a mean, a deviation, a chance and a score");
  OpenRegion region = *this;
  region.add_spare_levels(count = std::min(count, X.rows));

  // No score rises, so only the best candidates need a new one (Minoux 1978).
  std::priority_queue<std::pair<double, Index>> queue;
  for (Index i = 0; i < X.rows; ++i) queue.emplace(scores[i], i);
  std::vector<std::size_t> n_allowed_for(X.rows, 0);
  std::vector<double> shrinking(X.rows, 1), reaches;
  std::vector<Index> chosen, stale;
  while (chosen.size() < count) {
    for (stale.clear(); !queue.empty() && stale.size() < kRescored; queue.pop()) {
      if (n_allowed_for[queue.top().second] == chosen.size()) break;
      stale.push_back(queue.top().second);
    }
    if (stale.empty()) {
      const Index best = chosen.emplace_back(queue.top().second);
      queue.pop();
      reaches.push_back(least_squared_gaps(X.slice(best, 1), known)[0] + 1e-300);
      if (log_chances[best] > kLikely) region.remove_dominated(mean.row(best), chosen.size() - 1);
      continue;
    }
    Matrix spread(deviation, stale);
    for (std::size_t k = 0; k < stale.size(); ++k) {
      const Index i = stale[k];
      for (std::size_t& next = n_allowed_for[i]; next < chosen.size(); ++next) {
        const double gap = least_squared_gaps(X.slice(i, 1), X.slice(chosen[next], 1))[0];
        shrinking[i] = std::min(shrinking[i], std::sqrt(gap / reaches[next]));
      }
      for (double& value : spread.row(k)) value *= shrinking[i];
    }
    const auto gains = region.rough_log_improvement(Matrix(mean, stale), spread);
    for (std::size_t k = 0; k < stale.size(); ++k) {
      // Among those without a gain, the one that is farthest from the chosen comes first.
      const double least = std::min(scores[stale[k]], 0.0) - 1e3 + shrinking[stale[k]];
      queue.emplace(std::max(gains[k] + log_chances[stale[k]], least), stale[k]);
    }
  }
  return chosen;
}

}  // namespace manyfront
