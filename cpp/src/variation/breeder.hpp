// The moves of breeding.hpp, for any pool of parents.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "manyfront/breeding.hpp"
#include "manyfront/discrete.hpp"
#include "manyfront/variation.hpp"
#include "variation/neighborhood_models.hpp"

namespace manyfront {

/// A pool has size() members. Each lies in the row member(i) of its designs X(), and has a merit()
/// and a squared_distance() to any other. It keeps references to the pool, bounds and stream.
template <class Pool>
class Breeding {
 public:
  Breeding(const Pool& pool, const Bounds& bounds, Random& random)
      : pool_(pool), bounds_(bounds), random_(random), models_(bounds), target_(bounds.size()) {}

  void make(Move move, MutableMatrixView child) {
    const Index parent =
        move == Move::sbx || random_.chance(kFromFit) ? fit_member() : any_parent();
    const MutableRow x = child.row(0);
    copy_row(pool_.X().row(parent), x);
    switch (move) {
      case Move::sbx:
        genetic_.apply(pool_.X(), std::array{parent, fit_member()}, bounds_, random_, child);
        break;
      case Move::differential:
      case Move::local_differential:
        step(parent, move == Move::local_differential, child);
        break;
      case Move::mutation:
        multiscale_mutation(x, bounds_, random_);
        break;
      case Move::partial_differential:
        partial_step(parent, x);
        break;
      case Move::local_gaussian:
        models_.sample_gaussian(pool_.X(), around<6>(parent, kDraws), random_, target_);
        step_to_target(parent, x);
        break;
      case Move::manifold:
        models_.sample_manifold(pool_.X(), around<16>(parent, 1 + random_.below(3)),
                                pool_.n_obj() - 1, random_, target_);
        step_to_target(parent, x);
        break;
      case Move::flip:
        flip(parent, x);
    }
    if (std::ranges::equal(x, pool_.X().row(parent))) multiscale_mutation(x, bounds_, random_);
  }

 private:
  static constexpr double kFromFit = 0.25;     // the share of parents that win a tournament
  static constexpr double kFromExtreme = 0.1;  // of the others
  static constexpr double kMutatedSteps = 0.3;
  static constexpr unsigned kRivals = 8;  // in a tournament
  static constexpr unsigned kDraws = 10;  // a neighbour is the nearest of so many members

  Index any_member() { return pool_.member(random_.below(pool_.size())); }

  Index any_parent() {
    const bool is_extreme = !pool_.extremes().empty() && random_.chance(kFromExtreme);
    return is_extreme ? pool_.extremes()[random_.below(pool_.extremes().size())] : any_member();
  }

  Index fit_member() {
    Index best = any_member();
    for (unsigned round = 1; round < kRivals; ++round) {
      if (const Index rival = any_member(); pool_.merit(rival) > pool_.merit(best)) best = rival;
    }
    return best;
  }

  // The nearest to the parent of some random members, which avoid it and one that is taken.
  Index mate(Index parent, Index taken, unsigned draws) {
    Index nearest = parent;
    double least = kInfinity;
    for (unsigned draw = 0; draw < draws; ++draw) {
      Index other = any_member();
      while (pool_.size() > 2 && (other == parent || other == taken)) other = any_member();
      const double gap = pool_.squared_distance(other, parent);
      nearest = gap < least ? other : nearest;
      least = std::min(gap, least);
    }
    return nearest;
  }

  template <std::size_t kCount>
  std::array<Index, kCount> around(Index parent, unsigned draws) {
    std::array<Index, kCount> rows{parent};
    for (std::size_t i = 1; i < kCount; ++i) rows[i] = mate(parent, parent, draws);
    return rows;
  }

  void step_to_target(Index parent, MutableRow child) {
    const Row x = pool_.X().row(parent);
    differential_step(x, target_, x, 1, bounds_, random_, child);
    for (const Variable& one : bounds_.layout) {  // an average of these means nothing
      if (one.kind == Variable::Kind::choice || one.kind == Variable::Kind::permutation)
        std::copy_n(&x[one.first], one.size, &child[one.first]);
    }
  }

  void step(Index parent, bool is_local, MutableMatrixView child) {
    const unsigned draws = is_local ? kDraws : 1;
    const Index to = mate(parent, parent, draws);
    const bool is_through_mate = is_local && random_.chance(0.5);
    const Index from = is_through_mate ? parent : mate(parent, to, draws);
    const double sign = is_through_mate && random_.chance(0.5) ? -1 : 1;
    const MatrixView X = pool_.X();
    differential_step(X.row(parent), X.row(to), X.row(from), sign * (0.3 + 0.7 * random_.uniform()),
                      bounds_, random_, child.row(0));
    if (random_.chance(kMutatedSteps)) genetic_.mutate(child, bounds_, random_);
  }

  void partial_step(Index parent, MutableRow child) {
    const MatrixView X = pool_.X();
    const Index base = mate(parent, parent, 1), to = mate(parent, base, 1);
    const Index from = mate(parent, to, 1);
    const double scale = random_.chance(0.3) ? 0 : 0.5;
    differential_step(X.row(base), X.row(to), X.row(from), scale, bounds_, random_, target_);
    found_.clear();
    for (Index k = 0; k < bounds_.n_variables(); ++k) {
      if (const std::size_t j = bounds_.variable(k).first; target_[j] != child[j])
        found_.push_back(k);
    }
    if (found_.empty()) return;
    const double count = std::pow(1 + 0.3 * static_cast<double>(found_.size()), random_.uniform());
    for (double taken = 0; taken < count; ++taken) {
      const Variable one = bounds_.variable(found_[random_.below(found_.size())]);
      std::copy_n(&target_[one.first], one.size, &child[one.first]);
    }
  }

  // The chances do not depend on how many bits are set, so a sparse design can lose one.
  void flip(Index parent, MutableRow child) {
    const Index left_out = random_.below(3);
    for (const Index is_set : {0, 1}) {
      if (is_set == left_out) continue;
      found_.clear();
      for (Index k = 0; k < bounds_.layout.size(); ++k) {
        const Variable& one = bounds_.layout[k];
        if (one.kind == Variable::Kind::choice &&
            (level_of(pool_.X().row(parent)[one.first], one, bounds_) > 0) == (is_set == 1))
          found_.push_back(k);
      }
      if (found_.empty()) continue;
      const Variable& chosen = bounds_.layout[found_[random_.below(found_.size())]];
      mutate_unordered(chosen, bounds_, random_, child);
    }
  }

  const Pool& pool_;
  const Bounds& bounds_;
  Random& random_;
  const Variation genetic_{std::make_shared<Sbx>(20)};
  NeighborhoodModels models_;
  std::vector<double> target_;
  std::vector<Index> found_;
};

}  // namespace manyfront
