// The default algorithm: hypervolume selection on objectives that are normalised to the front, and
// operators that share the budget by their success. docs/auto.md has the design and what each part
// is worth.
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

class VolumeSurvival;
class Portfolio;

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
  void exchange(Archive& archive) override;

 private:
  void breed(MutableMatrixView children, Serial first) override;
  void update(const PopulationView& offspring, std::span<const Serial> serials) override;

  std::unique_ptr<VolumeSurvival> survival_;
  std::unique_ptr<Portfolio> portfolio_;
  std::size_t since_renewal_ = 0;
};

}  // namespace manyfront
