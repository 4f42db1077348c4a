#include <algorithm>
#include <limits>
#include <numeric>
#include <queue>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/sort.hpp"
#include "manyfront/selection.hpp"

namespace manyfront {
namespace {

// Each row's neighbours in each objective, as doubly linked lists.
class Crowd {
 public:
  explicit Crowd(MatrixView F) : F_(F), links_(F.rows * F.cols), half_ranges_(F.cols) {
    for (std::size_t j = 0; j < F.cols && F.rows > 0; ++j) {
      const std::vector<Index> order = order_by_column(F, j);
      half_ranges_[j] = half_gap(order.front(), order.back(), j);
      for (std::size_t i = 0; i < F.rows; ++i) {
        link(order[i], j) = {i > 0 ? order[i - 1] : kNone, i + 1 < F.rows ? order[i + 1] : kNone};
      }
    }
  }

  double distance(Index row) const {
    double total = F_.rows == 1 ? kInfinity : 0;
    for (std::size_t j = 0; j < F_.cols; ++j) {
      if (half_ranges_[j] == 0) continue;
      const auto [below, above] = links_[row * F_.cols + j];
      if (below == kNone || above == kNone) return kInfinity;
      total += half_gap(below, above, j) / half_ranges_[j];
    }
    return total;
  }

  std::vector<double> distances() const {
    std::vector<double> all(F_.rows);
    for (Index row = 0; row < F_.rows; ++row) all[row] = distance(row);
    return all;
  }

  // Calls visit(neighbour) on the rows whose distances have changed.
  template <class Visit>
  void remove(Index row, const Visit& visit) {
    for (std::size_t j = 0; j < F_.cols; ++j) {
      const auto [below, above] = link(row, j);
      if (below != kNone) link(below, j).above = above;
      if (above != kNone) link(above, j).below = below;
    }
    for (std::size_t j = 0; j < F_.cols; ++j) {
      for (const Index neighbour : {link(row, j).below, link(row, j).above}) {
        if (neighbour != kNone) visit(neighbour);
      }
    }
  }

 private:
  static constexpr Index kNone = std::numeric_limits<Index>::max();
  struct Link {
    Index below, above;
  };

  Link& link(Index row, std::size_t j) { return links_[row * F_.cols + j]; }
  // Halved, so that it cannot overflow.
  double half_gap(Index a, Index b, std::size_t j) const { return F_(b, j) / 2 - F_(a, j) / 2; }

  MatrixView F_;
  std::vector<Link> links_;
  std::vector<double> half_ranges_;
};

// Each returns the `count` rows that stay, and leaves their distances in `distances`.
std::vector<Index> cut_at_once(MatrixView F, std::size_t count, std::vector<double>& distances) {
  distances = Crowd(F).distances();
  // Sorting goes by a finite stand-in for infinity, which keeps it a radix sort.
  Matrix keys(F.rows, 1);
  for (Index row = 0; row < F.rows; ++row)
    keys(row, 0) = -std::min<double>(distances[row], F.cols + 1.0);
  std::vector<Index> rows = order_by_column(keys, 0);
  rows.resize(count);
  return rows;
}

std::vector<Index> cut_one_by_one(MatrixView F, std::size_t count, std::vector<double>& distances) {
  constexpr double kRemoved = -1;
  Crowd crowd(F);
  distances = crowd.distances();
  // Distances only grow, so an entry that is out of date is simply queued again.
  using Entry = std::pair<double, Index>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (Index row = 0; row < F.rows; ++row) queue.emplace(distances[row], row);
  for (InterruptMeter meter; queue.size() > count; meter.add(100 * F.cols)) {
    const auto [distance, row] = queue.top();
    queue.pop();
    if (distance != distances[row]) {
      queue.emplace(distances[row], row);
      continue;
    }
    distances[row] = kRemoved;
    crowd.remove(row, [&](Index neighbour) { distances[neighbour] = crowd.distance(neighbour); });
  }
  std::vector<Index> rows;
  for (Index row = 0; row < F.rows; ++row) {
    if (distances[row] != kRemoved) rows.push_back(row);
  }
  return rows;
}

class CrowdingSelection final : public Selection {
 public:
  explicit CrowdingSelection(bool one_at_a_time) : one_at_a_time_(one_at_a_time) {}

 private:
  void complete(MatrixView F, const std::vector<Index>& ranks, std::vector<Index>& chosen,
                const std::vector<Index>& last, std::size_t count, Random&) override {
    standing_.clear();
    for (std::size_t first = 0, end = 0; first < chosen.size(); first = end) {
      const Index rank = ranks[chosen[first]];
      while (end < chosen.size() && ranks[chosen[end]] == rank) ++end;
      const Matrix level(F, std::span(chosen).subspan(first, end - first));
      for (const double distance : Crowd(level).distances())
        standing_.emplace_back(rank, -distance);
    }
    const Thinned kept = thin_by_crowding(Matrix(F, last), count - chosen.size(), one_at_a_time_);
    for (std::size_t i = 0; i < kept.rows.size(); ++i) {
      chosen.push_back(last[kept.rows[i]]);
      standing_.emplace_back(ranks[chosen.back()], -kept.distances[i]);
    }
  }

  bool prefers_feasible(Index a, Index b) const override {
    const auto &p = standing_[a], &q = standing_[b];
    return (p.first < q.first) |
           ((p.first == q.first) & (p.second < q.second));  // no branch to miss
  }

  bool one_at_a_time_;
  std::vector<std::pair<Index, double>> standing_;  // lower is better
};

}  // namespace

std::unique_ptr<Selection> make_crowding_selection(bool one_at_a_time) {
  return std::make_unique<CrowdingSelection>(one_at_a_time);
}

Thinned thin_by_crowding(MatrixView F, std::size_t count, bool one_at_a_time) {
  require_choice(F, count);
  std::vector<double> distances;
  Thinned kept{(one_at_a_time ? cut_one_by_one : cut_at_once)(F, count, distances), {}};
  kept.distances.reserve(count);
  for (const Index row : kept.rows) kept.distances.push_back(distances[row]);
  return kept;
}

std::vector<double> crowding_distance(MatrixView F) {
  require_finite_points(F, "F");
  return Crowd(F).distances();
}

}  // namespace manyfront
