// A run's screen, with what it needs from NumPy and Python.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "arrays.hpp"
#include "manyfront/screen.hpp"

namespace manyfront::bindings {

/// The C interface of a NumPy BitGenerator: `bitgen_t` in NumPy's "C API for random".
struct BitGenerator {
  void* state;
  std::uint64_t (*next_uint64)(void*);
  std::uint32_t (*next_uint32)(void*);
  double (*next_double)(void*);
  std::uint64_t (*next_raw)(void*);

  static BitGenerator& of(const py::object& generator) {
    return *py::capsule(generator.attr("bit_generator").attr("capsule"))
                .get_pointer<BitGenerator>();
  }
  double uniform() { return next_double(state); }
};

/// It needs the GIL. _loop/screen.py says which columns are `redrawn`, and why.
class RunScreen : public DesignScreen {
 public:
  RunScreen(const Encoding& encoding, Rules rules, std::uint64_t seed, Rows redrawn, py::object rng)
      : DesignScreen(encoding, std::move(rules), seed),
        redrawn_(redrawn.begin(), redrawn.end()),
        rng_(std::move(rng)),
        random_(BitGenerator::of(rng_)) {}

  /// Draws which values change, and then a whole design for each row.
  void redraw_choices(MutableMatrixView proposals) const {
    if (redrawn_.empty()) return;
    const Bounds& box = encoding().box();
    const double probability = std::min(1 / static_cast<double>(box.size()), 0.1);
    std::vector<char> changes(proposals.values().size());
    for (std::size_t i = 0; i < proposals.rows; ++i) {
      for (const Index j : redrawn_) changes[i * box.size() + j] = random_.uniform() < probability;
    }
    for (std::size_t i = 0; i < proposals.rows; ++i) {
      for (std::size_t j = 0; j < box.size(); ++j) {
        const double step = random_.uniform() * (box.upper[j] - box.lower[j]);
        if (changes[i * box.size() + j])
          proposals(i, j) = std::min(box.lower[j] + step, box.upper[j]);
      }
    }
  }

  /// Admits rows until none is left or a rule raises, and counts them in n_admitted.
  void admit_rows(MutableMatrixView proposals, MutableMatrixView designs, bool is_first) {
    for (n_admitted = 0; n_admitted < proposals.rows; ++n_admitted) {
      if (!admit(proposals.row(n_admitted), designs.row(n_admitted), is_first)) return;
    }
  }

  std::size_t n_admitted = 0;

 private:
  std::vector<Index> redrawn_;
  py::object rng_;
  BitGenerator& random_;
};

}  // namespace manyfront::bindings
