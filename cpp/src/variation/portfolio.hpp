// The breeders of Auto, and their shares of the children.
#pragma once

#include <array>
#include <vector>

#include "manyfront/variation.hpp"
#include "selection/volume_survival.hpp"

namespace manyfront {

/// It keeps references to all that it is made from, but the parts.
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

 private:
  using Figures = std::array<double, kBreeders>;

  Index any_member();
  Index any_parent();
  Index fit_member();
  Index mate_near(Index parent, Index taken, int draws);
  void step(Index parent, Index to, Index from, double scale, MutableMatrixView child);
  void mutate_at_any_scale(Index parent, MutableRow child);
  double within_bounds(double value, double origin, std::size_t j);

  const VolumeSurvival& members_;
  const Bounds& bounds_;
  Random& random_;
  const bool is_adaptive_;
  const Sbx sbx_{20};
  const PolynomialMutation mutation_;

  Figures usual_{}, shares_{};
  Figures tries_{}, gains_{}, repairs_{};  // in this generation
  Figures effort_{}, merit_{};             // fading sums over all generations
  std::array<std::size_t, kBreeders> n_children_{};
  std::vector<Breeder> origins_;  // of the latest children, by their serial
};

}  // namespace manyfront
