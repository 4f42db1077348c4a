// The cones around weight vectors, and which solutions lie in each.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "manyfront/directions.hpp"

namespace manyfront {

class Subregions {
 public:
  /// For solutions numbered below `capacity`.
  Subregions(MatrixView weights, std::size_t capacity);

  /// The subregion whose weight vector makes the least angle with z; the first of equals.
  Index nearest(Row z) const { return directions_.nearest(z); }

  void add(Index solution, Index region);
  void remove(Index solution);

  /// The penalty-based boundary intersection of z, for the subregion in which the solution lies.
  double pbi(Index solution, Row z, double theta) const;

  /// Of the candidates, a subregion with most members; of several, the lowest whose members have
  /// the greatest sum of value(solution). Equation (7) of Li, Deb, Zhang and Kwong 2015.
  template <class Value>
  Index most_crowded(std::span<const Index> candidates, const Value& value) const {
    if (candidates.size() == 1) return candidates[0];
    std::size_t most = 0;
    for (const Index region : candidates) most = std::max(most, members(region).size());
    Crowding greatest;
    for (const Index region : candidates) {
      if (members(region).size() == most) greatest = std::max(greatest, crowding(region, value));
    }
    return greatest.region;
  }

  /// The same among crowded(), in O(log N) for each subregion that has changed since the last call.
  /// If any solution's value has changed, `epoch` must differ from that of the last call.
  template <class Value>
  Index most_crowded_of_all(std::uint64_t epoch, const Value& value) {
    if (crowded_.size() <= 8) return most_crowded(crowded_, value);
    const bool is_outdated = std::exchange(epoch_, epoch) != epoch || changed_.size() >= size();
    if (is_outdated) {
      tournament_.assign(2 * size(), {});
      for (const Index region : crowded_) tournament_[size() + region] = crowding(region, value);
      for (std::size_t node = size(); --node > 0;) play(node);
      changed_.clear();
    }
    for (const Index region : changed_) {
      tournament_[size() + region] =
          members(region).size() > 1 ? crowding(region, value) : Crowding{};
      for (std::size_t node = (size() + region) / 2; node > 0 && play(node);) node /= 2;
    }
    changed_.clear();
    return tournament_[1].region;
  }

  std::size_t size() const { return members_.size(); }
  std::size_t capacity() const { return region_of_.size(); }
  std::size_t n_obj() const { return directions_.units().cols; }
  Row direction(Index region) const { return directions_.units().row(region); }  ///< of length 1
  const Directions& directions() const { return directions_; }
  Index region_of(Index solution) const { return region_of_[solution]; }
  std::span<const Index> members(Index region) const { return members_[region]; }
  bool isolated(Index solution) const { return members(region_of(solution)).size() == 1; }
  /// The subregions with two members or more.
  std::span<const Index> crowded() const { return crowded_; }

 private:
  struct Crowding {
    double total = 0;
    Index count = 0, region = 0;

    bool operator==(const Crowding&) const = default;
    bool operator<(const Crowding& other) const {
      return std::tie(count, total, other.region) < std::tie(other.count, other.total, region);
    }
  };

  template <class Value>
  Crowding crowding(Index region, const Value& value) const {
    Crowding found{0, static_cast<Index>(members(region).size()), region};
    for (const Index solution : members(region)) found.total += value(solution);
    return found;
  }

  /// Says whether the winner at a node has changed.
  bool play(std::size_t node) {
    const Crowding winner = std::max(tournament_[2 * node], tournament_[2 * node + 1]);
    return std::exchange(tournament_[node], winner) != winner;
  }

  void note_change(Index region) {
    if (changed_.size() < size()) changed_.push_back(region);
  }

  Directions directions_;
  std::vector<Crowding> tournament_;  // the winner of node i is that of nodes 2 i and 2 i + 1
  std::vector<Index> changed_;
  std::uint64_t epoch_ = 0;
  std::vector<Index> region_of_;
  std::vector<std::vector<Index>> members_;
  std::vector<Index> crowded_, place_in_crowded_;
};

}  // namespace manyfront
