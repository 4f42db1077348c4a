// The operators of Auto, and their shares of the children.
#pragma once

#include <array>
#include <vector>

#include "manyfront/operator_shares.hpp"
#include "manyfront/variation.hpp"
#include "selection/volume_survival.hpp"

namespace manyfront {

/// It keeps references to the members, the bounds and the random stream.
class Portfolio {
 public:
  Portfolio(const VolumeSurvival& members, const Bounds& bounds, const AutoParts& parts,
            Random& random);

  /// Fills one row.
  void breed(MutableMatrixView child, Serial serial);
  void credit(Serial serial, const Success& success);
  /// After each generation: shares the children out anew.
  void renew();

  std::array<std::size_t, kBreeders> n_children() const { return n_children_; }

  void exchange(Archive& archive) { archive(shares_, origins_, n_children_); }

 private:
  Index any_member();
  Index any_parent();
  Index fit_member();
  Index mate_near(Index parent, Index taken, int draws);
  void step(Index parent, Index to, Index from, double scale, MutableMatrixView child);

  const VolumeSurvival& members_;
  const Bounds& bounds_;
  Random& random_;
  const bool is_adaptive_;
  const Sbx sbx_{20};
  const PolynomialMutation mutation_;

  OperatorShares shares_;
  std::array<std::size_t, kBreeders> n_children_{};
  std::vector<Breeder> origins_;  // of the latest children, by their serial
};

}  // namespace manyfront
