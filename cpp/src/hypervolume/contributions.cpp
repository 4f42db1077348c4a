#include <algorithm>
#include <cmath>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>

#include "core/check.hpp"
#include "hypervolume/boxes.hpp"
#include "hypervolume/exclusive.hpp"
#include "hypervolume/ranked_boxes.hpp"
#include "hypervolume/sweeps.hpp"
#include "manyfront/hypervolume.hpp"

namespace manyfront {
namespace {

Boxes bounded_boxes(MatrixView F, Row ref, unsigned depth) {
  Boxes boxes(F, ref, Boxes::Unit::spread, depth);
  if (boxes.unbounded) require_finite_points(F, "F");
  return boxes;
}

constexpr std::size_t kMostRankedObjectives = 64;  // whose bit sets take 8 MB

class Contributions {
 public:
  explicit Contributions(const Boxes& boxes) : corners_(boxes.corners), set_(boxes.origin) {
    boxes.require_tractable(boxes.size());
    if (boxes.size() <= RankedBoxes::kMostBoxes && corners_.cols <= kMostRankedObjectives) {
      ranked_.emplace(boxes.origin, corners_);
    } else if (boxes.size() > 300 * corners_.cols * corners_.cols) {
      tree_.emplace(boxes.origin, corners_);
    } else {
      for (std::size_t i = 0; i < boxes.size(); ++i) set_.add(corners_.row(i));
    }
  }

  double of(std::size_t box, Region& workspace, double limit = kInfinity) const {
    if (ranked_) return ranked_->exclusive_volume(box, workspace, limit);
    return tree_ ? tree_->exclusive_volume(corners_.row(box), workspace, box, limit)
                 : set_.exclusive_volume(corners_.row(box), workspace, box, limit);
  }

 private:
  MatrixView corners_;
  BoxSet set_;
  std::optional<RankedBoxes> ranked_;
  std::optional<CornerTree> tree_;
};

bool has_sweep(const Boxes& boxes) { return boxes.origin.size() == 2 || boxes.origin.size() == 3; }

std::vector<double> swept(const Boxes& boxes) {
  return boxes.origin.size() == 2 ? contributions_2d(boxes) : contributions_3d(boxes);
}

double nanoseconds_each(const Boxes& boxes) {
  const auto n = static_cast<double>(boxes.size());
  return 2000 + splitting_nanoseconds(boxes.size(), boxes.origin.size()) / (n + 1);
}

// The exclusive volume of each box.
std::vector<double> all_volumes(const Boxes& boxes) {
  if (has_sweep(boxes)) return swept(boxes);
  std::vector<double> volumes(boxes.size());
  const Contributions all(boxes);
  const double each = nanoseconds_each(boxes);
  const auto step = static_cast<std::size_t>(100'000 / each) + 1;
  parallel_for((boxes.size() + step - 1) / step, each * static_cast<double>(boxes.size()),
               [&](std::size_t task) {
                 Region workspace;
                 for (std::size_t i = task * step; i < std::min((task + 1) * step, boxes.size());
                      ++i)
                   volumes[i] = all.of(i, workspace);
               });
  return volumes;
}

}  // namespace

std::vector<double> hv_contributions(MatrixView F, Row ref) {
  const Boxes boxes = bounded_boxes(F, ref, 2);
  const std::vector<double> volumes = all_volumes(boxes);
  std::vector<double> contributions(F.rows, 0.0);
  for (std::size_t i = 0; i < boxes.size(); ++i)
    contributions[boxes.rows[i]] = boxes.in_user_units(volumes[i]);
  return contributions;
}

std::size_t hv_least_contributor(MatrixView F, Row ref) {
  const Boxes boxes = bounded_boxes(F, ref, 2);
  require(F.rows > 0, "F has no points");
  const std::vector<double> volumes = has_sweep(boxes) ? swept(boxes) : std::vector<double>{};
  const auto all = volumes.empty() ? std::optional<Contributions>(boxes) : std::nullopt;
  Region workspace;
  InterruptMeter meter;
  std::size_t chosen = 0;
  double least = kInfinity;
  for (std::size_t row = 0; row < F.rows && least > 0; ++row) {
    if (row == boxes.size() || boxes.rows[row] != row) return row;  // it has no box
    const double volume = all ? all->of(row, workspace, least) : volumes[row];
    if (volume < least) {
      least = volume;
      chosen = row;
    }
    meter.add(all ? 100'000 : 1);
  }
  return chosen;
}

std::vector<Index> thin_by_hypervolume(MatrixView F, Row ref, std::size_t count) {
  require_choice(F, count);
  const Boxes boxes = bounded_boxes(F, ref, 2);
  std::vector<char> stays(F.rows, false);
  for (const Index row : boxes.rows) stays[row] = true;
  for (std::size_t row = 0, size = boxes.size(); size < count; ++row)
    size += !std::exchange(stays[row], true);

  // A contribution can only grow as others go, so a stale one is a lower bound.
  using Entry = std::tuple<double, Index, std::size_t>;  // the volume, the box, and of how many
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  BoxSet left(boxes.origin);
  Region workspace;
  InterruptMeter meter;
  if (boxes.size() > count) {
    const std::vector<double> volumes = all_volumes(boxes);
    for (Index box = 0; box < boxes.size(); ++box) {
      left.add(boxes.corners.row(box));
      queue.emplace(volumes[box], box, boxes.size());
    }
  }
  for (; queue.size() > count; meter.add(100'000)) {
    const auto [volume, box, among] = queue.top();
    queue.pop();
    if (among == queue.size() + 1) {
      left.clear(box);
      stays[boxes.rows[box]] = false;
    } else {
      queue.emplace(left.exclusive_volume(boxes.corners.row(box), workspace, box), box,
                    queue.size() + 1);
    }
  }
  std::vector<Index> rows;
  for (Index row = 0; row < F.rows; ++row) {
    if (stays[row]) rows.push_back(row);
  }
  return rows;
}

std::vector<Index> hv_select(MatrixView F, Row ref, std::size_t count) {
  const Boxes boxes = bounded_boxes(F, ref, 1);
  require(count <= F.rows, "count is ", count, ", but F has only ", F.rows, " points");
  boxes.require_tractable(std::min(count, boxes.size()));
  // A gain can only fall as the selection grows, so a stale one is an upper bound.
  struct Candidate {
    double gain;
    Index box;
    std::size_t as_of;
    bool operator<(const Candidate& other) const {
      return gain < other.gain || (gain == other.gain && box > other.box);
    }
  };
  BoxSet selected(boxes.origin);
  Region workspace;
  std::vector<Index> rows;
  const auto candidate = [&](Index box) {
    return Candidate{selected.exclusive_volume(boxes.corners.row(box), workspace), box,
                     rows.size()};
  };
  std::priority_queue<Candidate> queue;
  for (Index box = 0; box < boxes.size(); ++box) queue.push(candidate(box));

  std::vector<char> taken(F.rows, false);
  InterruptMeter meter;
  while (rows.size() < count && !queue.empty() && queue.top().gain > 0) {
    const Candidate best = queue.top();
    queue.pop();
    if (best.as_of == rows.size()) {
      selected.add(boxes.corners.row(best.box));
      taken[rows.emplace_back(boxes.rows[best.box])] = true;
    } else {
      queue.push(candidate(best.box));
    }
    meter.add(100'000);
  }
  for (Index row = 0; rows.size() < count; ++row) {
    if (!taken[row]) rows.push_back(row);
  }
  return rows;
}

}  // namespace manyfront
