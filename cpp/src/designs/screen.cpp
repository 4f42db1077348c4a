#include "manyfront/screen.hpp"

#include <algorithm>
#include <utility>

#include "core/parallel.hpp"
#include "designs/linear_rules.hpp"
#include "manyfront/variation.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kAnchors = 256;
constexpr int kRetreats = 16, kWalks = 48, kSamples = 32, kFirstSamples = 300;
constexpr std::uint64_t kListingStride = 2654435761;  // a prime, so it reaches every design

// How long it tries in a space that is too large to list, in tests of validity. An attempt counts
// for more if it takes a repair, ends in a repeat, or fails in the projection.
constexpr int kPatience = 200'000, kCostOfRepair = 10, kCostOfRepeat = 20, kCostOfProjection = 100;

}  // namespace

DesignScreen::DesignScreen(Encoding encoding, Rules rules, std::uint64_t seed)
    : encoding_(std::move(encoding)),
      rules_(std::move(rules)),
      seed_(Random::word_for(seed, 1)),
      anchors_(0, encoding_.size()) {}

bool DesignScreen::admit(MutableRow proposal, MutableRow design, bool is_first_population) {
  if (is_exhausted_) return false;
  if (!has_rules() && !is_shaking() && redrawn_.empty()) {  // the usual case needs no random stream
    encoding_.decode(proposal, design);
    const std::uint64_t fingerprint = rules_.allows_repeats ? 0 : SeenDesigns::fingerprint(design);
    if (rules_.allows_repeats || !seen_.contains(fingerprint))
      return note(proposal, fingerprint), true;
  }
  Attempt attempt{proposal, design, Random(seed_, n_noted_)};
  const Bounds& box = encoding_.box();
  for (const std::size_t j : redrawn_) {
    if (!is_first_population && attempt.random.chance(std::min(1 / double(box.size()), 0.1)))
      proposal[j] = std::lerp(box.lower[j], box.upper[j], attempt.random.uniform());
  }
  if (is_shaking() && attempt.random.chance(0.25))
    mutate_one_variable(proposal, box, attempt.random);
  is_exhausted_ = !search(attempt, is_first_population);
  if (!is_exhausted_) note(proposal, design);
  return !is_exhausted_;
}

bool DesignScreen::conform(MutableRow point, std::uint64_t stream) const {
  std::vector<double> design(point.size());
  Attempt attempt{point, design, Random(seed_ + n_noted_, stream)};
  if (judge(attempt) != Verdict::admitted) return false;
  encoding_.encode(design, point);
  return true;
}

void DesignScreen::note(Row proposal, Row design) {
  note(proposal, SeenDesigns::fingerprint(design));
}

void DesignScreen::note(Row proposal, std::uint64_t fingerprint) {
  if (!rules_.allows_repeats) seen_.insert(fingerprint);
  if (has_rules()) {
    anchors_.resize(std::min(anchors_.rows() + 1, kAnchors));
    copy_row(proposal, anchors_.row(n_noted_ % kAnchors));
  }
  ++n_noted_;
}

void DesignScreen::redraw_choices() {
  for (const Variable& variable : encoding_.box().layout) {
    if (variable.kind == Variable::Kind::choice) redrawn_.push_back(variable.first);
  }
}

void DesignScreen::suggest(Row proposal) { suggested_.assign(proposal.begin(), proposal.end()); }

DesignScreen::Verdict DesignScreen::judge(Attempt& attempt) const {
  const auto& [linear, repair, valid, allows_repeats] = rules_;
  const MutableRow design = attempt.design;
  encoding_.decode(attempt.proposal, design);
  const bool breaks_linear = linear && !linear->contains(design);
  if (breaks_linear && !move_onto(*linear, encoding_, attempt.random, design))
    return Verdict::not_linear;
  if (repair && !(repair(design) && (!linear || linear->contains(design, 1e-9))))
    return Verdict::invalid;
  const bool is_new = allows_repeats || !seen_.contains(SeenDesigns::fingerprint(design));
  if (is_new && valid && !valid(design)) return Verdict::invalid;
  if (breaks_linear || repair) encoding_.update(design, attempt.proposal);
  return is_new ? Verdict::admitted : Verdict::repeated;
}

bool DesignScreen::search(Attempt& attempt, bool is_first_population) {
  Verdict verdict = judge(attempt);
  for (int tries = is_first_population ? kFirstSamples : 0;
       tries > 0 && verdict != Verdict::admitted; tries -= verdict == Verdict::invalid ? 1 : 10)
    verdict = sample(attempt);
  if (verdict == Verdict::admitted) return true;

  std::vector<double> origin(attempt.proposal.begin(), attempt.proposal.end());
  if (verdict != Verdict::repeated && anchors_.rows() > 0) {
    const Row anchor = nearest_anchor(origin);
    verdict = retreat(attempt, anchor);
    if (verdict == Verdict::admitted) return true;
    copy_row(verdict == Verdict::repeated ? attempt.proposal : anchor, origin);
  }
  for (int k = 0; k < kWalks; ++k) {
    if (walk(attempt, origin, 1 + k / 4) == Verdict::admitted) return true;
  }
  for (int k = 0; k < kSamples; ++k) {
    if (sample(attempt) == Verdict::admitted) return true;
  }
  return encoding_.n_designs() <= SeenDesigns::kCapacity ? enumerate(attempt) : persist(attempt);
}

DesignScreen::Verdict DesignScreen::retreat(Attempt& attempt, Row anchor) {
  const MutableRow x = attempt.proposal;
  Verdict verdict = Verdict::invalid;
  for (int k = 0; k < kRetreats && verdict >= Verdict::invalid; ++k) {
    const double kept = 0.3 + 0.6 * attempt.random.uniform();
    for (const Variable& variable : encoding_.box().layout) {
      const std::size_t j = variable.first;
      if (variable.kind == Variable::Kind::real || variable.kind == Variable::Kind::integer) {
        x[j] = std::lerp(anchor[j], x[j], kept);
      } else if (!attempt.random.chance(kept)) {
        copy_row(anchor.subspan(j, variable.size), x.subspan(j));
      }
    }
    verdict = judge(attempt);
  }
  return verdict;
}

DesignScreen::Verdict DesignScreen::walk(Attempt& attempt, Row origin, int n_steps) {
  copy_row(origin, attempt.proposal);
  for (int step = 0; step < n_steps; ++step)
    mutate_one_variable(attempt.proposal, encoding_.box(), attempt.random);
  return judge(attempt);
}

DesignScreen::Verdict DesignScreen::sample(Attempt& attempt) {
  const Bounds& box = encoding_.box();
  for (std::size_t j = 0; j < box.size(); ++j)
    attempt.proposal[j] = std::lerp(box.lower[j], box.upper[j], attempt.random.uniform());
  return judge(attempt);
}

// A design that has been passed over is known or breaks a rule, and stays so.
bool DesignScreen::enumerate(Attempt& attempt) {
  const auto n = static_cast<std::uint64_t>(encoding_.n_designs());
  for (InterruptMeter meter; n_listed_ < n; ++n_listed_) {
    meter.add(1000);
    encoding_.design_at(n_listed_ * kListingStride % n, attempt.design);
    if (rules_.linear && !rules_.linear->contains(attempt.design)) continue;
    encoding_.encode(attempt.design, attempt.proposal);
    if (judge(attempt) == Verdict::admitted) return true;
  }
  return false;
}

bool DesignScreen::persist(Attempt& attempt) {
  InterruptMeter meter;
  for (int k = 0, cost = 0; cost < kPatience; ++k) {
    meter.add(10'000);
    Verdict verdict;
    if (k % 2 == 0 && anchors_.rows() > 0) {
      const Row anchor = anchors_.row(attempt.random.below(anchors_.rows()));
      verdict = walk(attempt, anchor, k / 2 % 8);
    } else {
      verdict = k % 4 == 1 && !suggested_.empty() ? walk(attempt, suggested_, k / 4 % 4)
                                                  : sample(attempt);
    }
    if (verdict == Verdict::admitted) return true;
    cost += verdict == Verdict::invalid    ? (rules_.repair ? kCostOfRepair : 1)
            : verdict == Verdict::repeated ? kCostOfRepeat
                                           : kCostOfProjection;
  }
  return false;
}

Row DesignScreen::nearest_anchor(Row proposal) const {
  const Bounds& box = encoding_.box();
  std::vector<double> scales(box.size());
  for (std::size_t j = 0; j < box.size(); ++j)
    scales[j] = box.upper[j] > box.lower[j] ? 1 / (box.upper[j] - box.lower[j]) : 0;
  std::pair<double, std::size_t> nearest{kInfinity, 0};
  for (std::size_t i = 0; i < anchors_.rows(); ++i) {
    double distance = 0;
    for (std::size_t j = 0; j < box.size() && distance < nearest.first; ++j) {
      const double gap = (anchors_(i, j) - proposal[j]) * scales[j];
      distance += gap * gap;
    }
    nearest = std::min(nearest, {distance, i});
  }
  return anchors_.row(nearest.second);
}

}  // namespace manyfront
