#include "variation/portfolio.hpp"

#include <algorithm>

namespace manyfront {
namespace {

constexpr std::array<double, kBreeders> kUsualShares = {3, 1, 1, 1};
// Of the credit for a gain, if the child only fills a gap and improves on no member.
constexpr double kSpreadingCredit = 0.1;

constexpr double kFromExtremes = 0.1;  // the share of parents that are extreme points
constexpr int kTournament = 8;         // for the parents of SBX
constexpr int kNeighborDraws = 10;     // a neighbour is the nearest of so many members
constexpr double kStepMutation = 0.3;  // the probability of a mutation after a differential step

OperatorShares first_shares(const AutoParts& parts) {
  std::array<double, kBreeders> usual{};
  for (std::size_t op = 0; op < kBreeders; ++op)
    usual[op] = parts.breeders[op] ? kUsualShares[op] : 0;
  return OperatorShares(usual);
}

}  // namespace

Portfolio::Portfolio(const VolumeSurvival& members, const Bounds& bounds, const AutoParts& parts,
                     Random& random)
    : members_(members),
      bounds_(bounds),
      random_(random),
      is_adaptive_(parts.adaptive_shares),
      shares_(first_shares(parts)),
      origins_(8 * members.size() + 1024) {}

void Portfolio::breed(MutableMatrixView child, Serial serial) {
  const std::size_t chosen = shares_.choose(random_);
  ++n_children_[chosen];
  const auto op = origins_[static_cast<std::size_t>(serial) % origins_.size()] =
      static_cast<Breeder>(chosen);

  const MatrixView X = members_.slots().X;
  const Index parent = op == Breeder::sbx ? fit_member() : any_parent();
  if (op == Breeder::sbx) {
    const Index parents[] = {parent, fit_member()};
    sbx_.apply(X, parents, bounds_, random_, child);
    mutation_.apply(child, bounds_, random_);
  } else if (op == Breeder::mutation) {
    copy_row(X.row(parent), child.row(0));
    multiscale_mutation(child.row(0), bounds_, random_);
  } else {
    const bool is_local = op == Breeder::local_differential;
    const int draws = is_local ? kNeighborDraws : 1;
    const Index to = mate_near(parent, parent, draws);
    const double scale = 0.3 + 0.7 * random_.uniform();
    if (is_local && random_.chance(0.5)) {  // along the line through a neighbour, either way
      step(parent, to, parent, random_.chance(0.5) ? scale : -scale, child);
    } else {
      step(parent, to, mate_near(parent, to, draws), scale, child);
    }
  }
  if (!std::ranges::equal(child.row(0), X.row(parent))) return;
  if (!bounds_.layout.empty()) return multiscale_mutation(child.row(0), bounds_, random_);
  PolynomialMutation(20, 1.0).apply(child, bounds_, random_);
}

void Portfolio::credit(Serial serial, const Success& success) {
  const Breeder op = origins_[static_cast<std::size_t>(serial) % origins_.size()];
  shares_.credit(static_cast<std::size_t>(op),
                 success.gain * (success.dominates ? 1 : kSpreadingCredit),
                 success.lessens_violation);
}

void Portfolio::renew() {
  if (is_adaptive_) shares_.adapt();
}

Index Portfolio::any_member() { return members_.member(random_.below(members_.size())); }

Index Portfolio::any_parent() {
  const std::span<const Index> extremes = members_.extremes();
  return !extremes.empty() && random_.chance(kFromExtremes)
             ? extremes[random_.below(extremes.size())]
             : any_member();
}

Index Portfolio::fit_member() {
  Index best = any_member();
  for (int round = 1; round < kTournament; ++round) {
    if (const Index rival = any_member(); members_.is_fitter(rival, best)) best = rival;
  }
  return best;
}

Index Portfolio::mate_near(Index parent, Index taken, int draws) {
  Index nearest = parent;
  double least = kInfinity;
  for (int draw = 0; draw < draws; ++draw) {
    Index other = any_member();
    while (members_.size() > 2 && (other == parent || other == taken)) other = any_member();
    if (const double gap = members_.squared_distance(other, parent); gap < least) {
      least = gap;
      nearest = other;
    }
  }
  return nearest;
}

void Portfolio::step(Index parent, Index to, Index from, double scale, MutableMatrixView child) {
  const MatrixView X = members_.slots().X;
  differential_step(X.row(parent), X.row(to), X.row(from), scale, bounds_, random_, child.row(0));
  if (random_.chance(kStepMutation)) mutation_.apply(child, bounds_, random_);
}

}  // namespace manyfront
