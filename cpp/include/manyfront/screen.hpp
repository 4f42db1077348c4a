// What stands between an algorithm's proposals and a model: its rules, and no repeats.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "manyfront/encoding.hpp"
#include "manyfront/polytope.hpp"
#include "manyfront/random.hpp"
#include "manyfront/seen_designs.hpp"

namespace manyfront {

/// They apply to designs, in this order. Any may be missing.
struct Rules {
  std::optional<Polytope> linear;
  std::function<bool(MutableRow)> repair;  ///< says whether it has made a design
  std::function<bool(Row)> valid;
  bool allows_repeats = false;
};

/// Turns each proposal into a design that obeys the rules and is new, as near to it as it can.
///
/// A design that breaks a rule moves towards the nearest of the latest admitted ones. One that has
/// been seen takes ever longer random walks. If that fails, the screen tries random designs, and at
/// last lists all of a small space, or keeps trying for a while in a large one.
///
/// Its random numbers depend only on the seed and on how many designs it has noted. So a screen
/// that has noted the same designs as another goes on in the same way.
class DesignScreen {
 public:
  DesignScreen(Encoding encoding, Rules rules, std::uint64_t seed);

  /// Changes a point of the box if it must, sets its design, and notes both. Returns false if no
  /// design is left. A point of the first population is replaced by random ones before near ones.
  bool admit(MutableRow proposal, MutableRow design, bool is_first_population);
  /// Moves a point to where the nearest design that obeys the rules is encoded, and says whether
  /// it has found one that is new. It notes nothing, so a search can use it to choose a proposal.
  bool conform(MutableRow point, std::uint64_t stream) const;
  /// Takes note of a design that obeys the rules.
  void note(Row proposal, Row design);
  /// Gives it a point that obeys the linear rules, for when random ones do not lead there.
  void suggest(Row proposal);

  /// Mutates a quarter of the next `count` proposals.
  void shake(std::size_t count) { shakes_until_ = n_noted_ + count; }
  bool is_shaking() const { return n_noted_ < shakes_until_; }

  /// From now on it draws each choice of a child anew with probability 1 / n_var, at most 0.1. That
  /// serves operators that know nothing of choices, whose steps reach only a choice's neighbours.
  void redraw_choices();

  std::uint64_t n_noted() const { return n_noted_; }
  bool is_exhausted() const { return is_exhausted_; }
  bool has_rules() const { return rules_.linear || rules_.repair || rules_.valid; }
  const Encoding& encoding() const { return encoding_; }

 private:
  enum class Verdict { admitted, repeated, invalid, not_linear };

  // One call of admit().
  struct Attempt {
    MutableRow proposal, design;
    Random random;
  };

  Verdict judge(Attempt& attempt) const;
  bool search(Attempt& attempt, bool is_first_population);
  Verdict retreat(Attempt& attempt, Row anchor);
  Verdict walk(Attempt& attempt, Row origin, int n_steps);
  Verdict sample(Attempt& attempt);
  bool enumerate(Attempt& attempt);
  bool persist(Attempt& attempt);
  Row nearest_anchor(Row proposal) const;
  void note(Row proposal, std::uint64_t fingerprint);

  Encoding encoding_;
  Rules rules_;
  std::uint64_t seed_, n_noted_ = 0, n_listed_ = 0, shakes_until_ = 0;
  SeenDesigns seen_;
  Matrix anchors_;  // the latest proposals that obey the rules
  std::vector<double> suggested_;
  std::vector<std::size_t> redrawn_;
  bool is_exhausted_ = false;
};

}  // namespace manyfront
