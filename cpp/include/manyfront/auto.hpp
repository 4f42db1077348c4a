// The algorithm ray-emoa: hypervolume selection on objectives that are normalised to the front, and
// four of the moves of breeding.hpp, which share the children by their success.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "manyfront/search.hpp"

namespace manyfront {

/// The variation operators.
enum class Breeder { sbx, differential, local_differential, mutation };
inline constexpr std::size_t kBreeders = 4;

/// Parts can be switched off to measure what they are worth.
struct AutoParts {
  std::array<bool, kBreeders> breeders = {true, true, true, true};
  bool adaptive_shares = true;  ///< off, the operators' shares are fixed
  bool ends = true;             ///< the extreme points are kept, and often are parents
  bool robust_extent = true;    ///< far-out solutions do not squeeze the others
  bool wide_margin = true;      ///< the reference point moves out with the number of objectives
};

/// Steady-state. A child costs O(m N) for a population of N, with a factor of 16 to 32 that is
/// vectorised.
class Auto final : public Search {
 public:
  Auto(Bounds bounds, const PopulationView& initial, std::uint64_t seed,
       const AutoParts& parts = {});
  ~Auto() override;

  Population population() const override;
  /// How many children each operator has made.
  std::array<std::size_t, kBreeders> children_by_breeder() const;

 private:
  void breed(MutableMatrixView children, Serial first) override;
  void update(const PopulationView& offspring, std::span<const Serial> serials) override;

  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace manyfront
