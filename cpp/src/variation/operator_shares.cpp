#include "manyfront/operator_shares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "core/check.hpp"

namespace manyfront {
namespace {

constexpr double kFixedPart = 0.3;
constexpr double kMemory = 0.9;  // per generation
constexpr double kPrior = 0.01;  // the effort and merit that an untried operator is given

void make_shares(std::vector<double>& figures) {
  const double total = std::accumulate(figures.begin(), figures.end(), 0.0);
  for (double& figure : figures) figure = std::isnormal(total) ? figure / total : 0;
}

}  // namespace

OperatorShares::OperatorShares(Row usual)
    : usual_(usual.begin(), usual.end()),
      tries_(usual.size()),
      gains_(tries_),
      repairs_(tries_),
      effort_(tries_),
      merit_(tries_) {
  for (const double share : usual) require_non_negative(share, "a share");
  make_shares(usual_);
  require(!usual.empty() && std::ranges::max(usual_) > 0,
          "at least one operator must have a share");
  shares_ = usual_;
}

std::size_t OperatorShares::choose(Random& random) const {
  std::size_t chosen = 0;
  double draw = random.uniform();
  for (std::size_t op = 0; op < shares_.size() && draw >= 0; draw -= shares_[op++]) {
    if (shares_[op] > 0) chosen = op;
  }
  return chosen;
}

void OperatorShares::credit(std::size_t op, double gain, double repair) {
  ++tries_[op];
  repairs_[op] += repair;
  gains_[op] += gain;
}

// Gains count as shares of their generation's, since they shrink by orders of magnitude in a run.
void OperatorShares::adapt() {
  for (auto* figures : {&tries_, &gains_, &repairs_}) make_shares(*figures);
  for (std::size_t op = 0; op < shares_.size(); ++op) {
    effort_[op] = kMemory * effort_[op] + tries_[op];
    merit_[op] = kMemory * merit_[op] + gains_[op] + repairs_[op];
    const double yield = (merit_[op] + kPrior) / (effort_[op] + kPrior);
    shares_[op] = usual_[op] > 0 ? yield * yield : 0;
    tries_[op] = gains_[op] = repairs_[op] = 0;
  }
  make_shares(shares_);
  for (std::size_t op = 0; op < shares_.size(); ++op)
    shares_[op] = kFixedPart * usual_[op] + (1 - kFixedPart) * shares_[op];
}

}  // namespace manyfront
