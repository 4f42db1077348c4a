#include "manyfront/ray_volume.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/round_up.hpp"
#include "core/sobol.hpp"
#include "manyfront/box_tree.hpp"
#include "selection/ray_kernels.hpp"

namespace manyfront {
namespace {

constexpr double kLongestSide = 1e6, kLeastCoordinate = 1e-9;  // products stay within a float
constexpr std::size_t kRayGroup = 64, kLeastGrouped = 8192;

std::size_t in_whole_blocks(std::size_t count) { return round_up(count, Slopes::kWidth); }

double raised(double value, unsigned power) {
  double result = 1;
  for (; power; power /= 2, value *= value) result *= power % 2 ? value : 1;
  return result;
}

}  // namespace

Matrix cube_rays(std::size_t dimension, std::size_t count, std::uint64_t seed) {
  require(dimension > 0, "rays need at least one dimension");
  Random random(seed);
  const std::vector<SobolDirections> directions = sobol_directions(dimension, random);
  Matrix rays(count, dimension, 1.0);
  for (std::size_t face = 0, ray = 0; face < dimension; ++face) {
    std::vector<std::uint64_t> point(dimension - 1);
    for (std::uint64_t& word : point) word = random.bits();
    for (std::uint64_t i = 1; ray < count * (face + 1) / dimension; ++i, ++ray) {
      for (std::size_t j = 0; j < point.size(); ++j) {
        rays(ray, j + (j >= face)) = static_cast<double>(point[j] >> 11 | 1) * 0x1p-53;
        point[j] ^= directions[j][std::countr_zero(i)];  // in Gray code order
      }
    }
  }
  return rays;
}

RayVolume::RayVolume(MatrixView rays, std::size_t n_boxes, unsigned power)
    : n_rays_(rays.rows),
      dimension_(rays.cols),
      power_(power),
      boxes_(n_boxes * rays.cols),
      tallies_(n_boxes),
      found_(in_whole_blocks(rays.rows) + 1),
      lengths_(found_.size()) {
  require_finite_points(rays, "rays");
  require(n_rays_ > 0, "there must be at least one ray");
  const std::size_t size =
      in_whole_blocks(n_rays_);  // the rays that pad have slopes of 0, and meet nothing
  all_ = some_ = {LineVector<float>(size * dimension_), LineVector<float>(size),
                  LineVector<float>(size), LineVector<std::int32_t>(size, -1),
                  LineVector<std::int32_t>(size, -1)};
  const Slopes layout{nullptr, size, dimension_};
  std::vector<Index> order(n_rays_);
  std::iota(order.begin(), order.end(), Index{0});
  if (n_rays_ >= kLeastGrouped) {
    order = spatial_order(rays, kRayGroup);
    floors_.resize(in_whole_blocks((n_rays_ + kRayGroup - 1) / kRayGroup));
    steepest_.resize(floors_.size() * dimension_);
    ones_.assign(in_whole_blocks(n_boxes), 1);
    columns_.resize(ones_.size() * dimension_);
  }
  for (std::size_t ray = 0; ray < n_rays_; ++ray) {
    for (std::size_t j = 0; j < dimension_; ++j) {
      const auto slope = static_cast<float>(1 / std::max(rays(order[ray], j), kLeastCoordinate));
      all_.slopes[layout.place(ray) + j * Slopes::kWidth] = slope;
      if (floors_.empty()) continue;
      float& steepest = steepest_[layout.place(ray / kRayGroup) + j * Slopes::kWidth];
      steepest = std::max(steepest, slope);
    }
  }
}

void RayVolume::assign(MatrixView sides) {
  require(sides.rows == tallies_.size() && sides.cols == dimension_, "expected ", tallies_.size(),
          " boxes of ", dimension_, " sides");
  for (std::size_t slot = 0; slot < sides.rows; ++slot) set_box(slot, sides.row(slot));
  rank_all(all_, n_rays_);
  std::ranges::fill(tallies_, Tally{});
  for (std::size_t ray = 0; ray < n_rays_; ++ray) count(standing(all_, ray), 1);
  latest_ = -1;
  renew_floors();
}

void RayVolume::renew_floors() {
  for (std::size_t first = 0; !floors_.empty() && first < n_rays_; first += kRayGroup) {
    const auto seconds =
        std::span(all_.second).subspan(first, std::min(kRayGroup, n_rays_ - first));
    floors_[first / kRayGroup] = 0.99999f * std::ranges::min(seconds);
  }
}

// Calls visit(first, count) on ranges that hold all rays on which the box is first or second.
template <class Visit>
void RayVolume::for_rays_near(Index slot, const Visit& visit) {
  const std::size_t end = in_whole_blocks(n_rays_);
  if (floors_.empty()) return visit(0, end);
  chosen_.resize(floors_.size()), spare_.resize(floors_.size());
  chosen_.resize(MANYFRONT_DISPATCH(find_longer)({steepest_.data(), floors_.size(), dimension_},
                                                 &boxes_[slot * dimension_], floors_.data(),
                                                 chosen_.data(), spare_.data()));
  for (const Index group : chosen_)
    visit(group * kRayGroup, std::min(kRayGroup, end - group * kRayGroup));
}

void RayVolume::insert(Index slot, Row sides) {
  set_box(slot, sides);
  latest_ = static_cast<std::int32_t>(slot);
  if (!floors_.empty() && ++n_inserted_ % (tallies_.size() / 8 + 1) == 0) renew_floors();
  std::size_t n_found = 0;
  for_rays_near(slot, [&](std::size_t first, std::size_t count) {
    const std::size_t more = MANYFRONT_DISPATCH(find_longer)(
        {&all_.slopes[first * dimension_], count, dimension_}, &boxes_[slot * dimension_],
        &all_.second[first], &found_[n_found], &lengths_[n_found]);
    for (const std::size_t end = n_found + more; n_found < end;)
      found_[n_found++] += static_cast<Index>(first);
  });
  before_.resize(n_found);
  for (std::size_t i = 0; i < before_.size(); ++i) {
    const Standing old = before_[i] = standing(all_, found_[i]);
    replace(found_[i], lengths_[i] > old.first
                           ? Standing{lengths_[i], old.first, latest_, old.first_box}
                           : Standing{old.first, lengths_[i], old.first_box, latest_});
  }
}

void RayVolume::remove(Index slot) {
  const auto box = static_cast<std::int32_t>(slot);
  const bool is_latest = std::exchange(latest_, -1) == box;
  std::size_t n_led = 0;
  if (!is_latest) {
    for_rays_near(slot, [&](std::size_t first, std::size_t count) {
      const Leaders leaders{nullptr, nullptr, &all_.first_box[first], &all_.second_box[first]};
      const std::size_t more = MANYFRONT_DISPATCH(find_led)(leaders, count, box, &found_[n_led]);
      for (const std::size_t end = n_led + more; n_led < end;)
        found_[n_led++] += static_cast<Index>(first);
    });
  }
  for (std::size_t j = 0; j < dimension_; ++j) set_side(slot, j, 0);
  if (is_latest) {
    for (std::size_t i = 0; i < before_.size(); ++i) replace(found_[i], before_[i]);
  } else {
    const Slopes layout{nullptr, 0, dimension_};
    for (std::size_t i = 0; i < n_led; ++i) {
      const float* from = &all_.slopes[layout.place(found_[i])];
      float* to = &some_.slopes[layout.place(i)];
      for (std::size_t j = 0; j < dimension_; ++j)
        to[j * Slopes::kWidth] = from[j * Slopes::kWidth];
      some_.first_box[i] = all_.first_box[found_[i]];
      some_.second_box[i] = all_.second_box[found_[i]];
    }
    rank_all(some_, n_led);
    for (std::size_t i = 0; i < n_led; ++i) replace(found_[i], standing(some_, i));
  }
  tallies_[slot] = {};
}

bool RayVolume::is_empty(Index slot) const {
  return std::ranges::min(std::span(boxes_).subspan(slot * dimension_, dimension_)) == 0;
}

void RayVolume::set_box(std::size_t slot, Row sides) {
  for (std::size_t j = 0; j < dimension_; ++j)
    set_side(slot, j, static_cast<float>(std::clamp(sides[j], 0.0, kLongestSide)));
}

void RayVolume::set_side(std::size_t slot, std::size_t j, float side) {
  boxes_[slot * dimension_ + j] = side;
  if (!columns_.empty())
    columns_[Slopes{nullptr, 0, dimension_}.place(slot) + j * Slopes::kWidth] = side;
}

void RayVolume::rank_among(std::span<const Index> slots, Table& table, std::size_t first,
                           std::size_t count) {
  spare_.resize(slots.size() * dimension_);
  for (std::size_t i = 0; i < slots.size(); ++i) {
    for (std::size_t j = 0; j < dimension_; ++j)
      spare_[i * dimension_ + j] = boxes_[slots[i] * dimension_ + j];
  }
  MANYFRONT_DISPATCH(find_leaders)(
      {&table.slopes[first * dimension_], in_whole_blocks(count), dimension_},
      {spare_.data(), slots.size(), dimension_},
      {&table.first[first], &table.second[first], &table.first_box[first],
       &table.second_box[first]});
  for (auto* const leaders : {&table.first_box, &table.second_box}) {
    for (std::int32_t& box : std::span(*leaders).subspan(first, in_whole_blocks(count)))
      box = box < 0 ? box : static_cast<std::int32_t>(slots[box]);
  }
}

// The earlier leaders of these rays, and of those before, give a bound on each second length. Only
// a box that holds the common part of the rays up to those lengths can then be a leader.
void RayVolume::rank_group(Table& table, std::size_t first, std::size_t count) {
  chosen_.clear();
  for (std::size_t ray = first - std::min(first, kRayGroup / 4); ray < first + count; ++ray) {
    for (const std::int32_t box : {table.first_box[ray], table.second_box[ray]}) {
      if (box >= 0 && std::exchange(ones_[box], 0.f) > 0) chosen_.push_back(box);
    }
  }
  for (const Index box : chosen_) ones_[box] = 1;
  rank_among(chosen_, table, first, count);
  std::vector<float> factors(dimension_);
  for (std::size_t ray = first; ray < first + count; ++ray) {
    const float* slopes = &table.slopes[Slopes{nullptr, 0, dimension_}.place(ray)];
    const float reciprocal = 1.0001f / std::max(table.second[ray], 1e-20f);
    for (std::size_t j = 0; j < dimension_; ++j)
      factors[j] = std::max(factors[j], slopes[j * Slopes::kWidth] * reciprocal);
  }
  passed_.resize(ones_.size()), passed_lengths_.resize(ones_.size());
  const std::size_t n_passed =
      MANYFRONT_DISPATCH(find_longer)({columns_.data(), ones_.size(), dimension_}, factors.data(),
                                      ones_.data(), passed_.data(), passed_lengths_.data());
  rank_among(std::span(passed_).first(n_passed), table, first, count);
}

void RayVolume::rank_all(Table& table, std::size_t count) {
  if (!floors_.empty()) {
    for (std::size_t ray = 0; ray < count; ray += kRayGroup) {
      if (ray > 0) poll_interrupt();
      rank_group(table, ray, std::min(kRayGroup, count - ray));
    }
    return;
  }
  const std::size_t work_per_ray = boxes_.size() / 8 + 1, end = in_whole_blocks(count);
  const std::size_t step = in_whole_blocks(1'000'000 / work_per_ray + 1);
  for (std::size_t ray = 0; ray < end; ray += step) {
    if (ray > 0) poll_interrupt();
    MANYFRONT_DISPATCH(find_leaders)(
        {&table.slopes[ray * dimension_], std::min(step, end - ray), dimension_},
        {boxes_.data(), tallies_.size(), dimension_},
        {&table.first[ray], &table.second[ray], &table.first_box[ray], &table.second_box[ray]});
  }
}

RayVolume::Standing RayVolume::standing(const Table& table, std::size_t ray) {
  return {table.first[ray], table.second[ray], table.first_box[ray], table.second_box[ray]};
}

void RayVolume::replace(std::size_t ray, const Standing& next) {
  count(standing(all_, ray), -1);
  count(next, 1);
  all_.first[ray] = next.first;
  all_.second[ray] = next.second;
  all_.first_box[ray] = next.first_box;
  all_.second_box[ray] = next.second_box;
  if (!floors_.empty())
    floors_[ray / kRayGroup] = std::min(floors_[ray / kRayGroup], 0.99999f * next.second);
}

void RayVolume::count(const Standing& standing, int sign) {
  if (standing.first == standing.second) return;
  Tally& tally = tallies_[static_cast<std::size_t>(standing.first_box)];
  tally.lead += sign * (raised(standing.first, power_) - raised(standing.second, power_));
  tally.rays += sign;
}

}  // namespace manyfront
