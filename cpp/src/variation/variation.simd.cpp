// Random choices are made one at a time, so every SIMD path draws the same numbers. The chosen
// variables queue up, and their powers are then computed on full vectors.
#include "core/simd_math.hpp"
#include "variation/kernels.hpp"

namespace manyfront {
using namespace simd;
namespace {

// Variables that wait for their new value, each with kFields numbers to compute it from.
template <std::size_t kFields, class Formula>
class Queue {
 public:
  explicit Queue(const Formula& formula) : formula_(formula) {}

  void push(double* target, const std::array<double, kFields>& inputs) {
    targets_[size_] = target;
    for (std::size_t f = 0; f < kFields; ++f) fields_[f][size_] = inputs[f];
    if (++size_ == kCapacity) flush();
  }

  void flush() {
    for (std::size_t i = 0; i < size_; i += kLanes) {
      const Mask in_use = lane_numbers() < Doubles(static_cast<double>(size_ - i));
      std::array<Doubles, kFields> inputs;
      for (std::size_t f = 0; f < kFields; ++f) {
        inputs[f] = select(in_use, load(&fields_[f][i]), Doubles(0.25));
      }
      store(&fields_[0][i], std::apply(formula_, inputs));
    }
    for (std::size_t i = 0; i < size_; ++i) *targets_[i] = fields_[0][i];
    size_ = 0;
  }

 private:
  static constexpr std::size_t kCapacity = 128;

  alignas(64) double fields_[kFields][kCapacity];
  double* targets_[kCapacity];
  std::size_t size_ = 0;
  const Formula& formula_;
};

// `count` bits, each set with a probability that is rounded to a multiple of 2^-32.
std::uint64_t random_mask(std::size_t count, double probability, Random& random) {
  std::uint64_t mask = 0;
  if (probability == 0.5) {
    mask = random.bits();
  } else {
    const auto threshold = static_cast<std::uint64_t>(probability * 0x1p32);
    for (std::size_t i = 0; i < count; i += 2) {
      const std::uint64_t word = random.bits();
      const std::uint64_t low = (word & 0xffffffff) < threshold, high = (word >> 32) < threshold;
      mask = mask << 2 | high << 1 | low;
    }
  }
  return mask & ~std::uint64_t{0} >> (64 - count);
}

template <class Visit>
void for_some_variables(std::size_t n, double probability, Random& random, const Visit& visit) {
  for (std::size_t first = 0; first < n; first += 64) {
    for_each_bit(random_mask(n - first < 64 ? n - first : 64, probability, random),
                 [&](std::size_t bit) { visit(first + bit); });
  }
}

// A uniform number in (-1, 1) whose sign picks the side and whose size picks the distance.
double signed_uniform(Random& random) { return 2 * random.uniform() - (1 - 0x1p-53); }

}  // namespace

template <>
void apply_sbx<kIsa>(const Sbx& sbx, MatrixView X, std::span<const Index> parents,
                     const Bounds& bounds, Random& shared_random, MutableMatrixView children) {
  const double order = sbx.eta + 1, root = 1 / order;
  const auto cross = [&](Doubles a, Doubles b, Doubles lower, Doubles upper, Doubles u) {
    const Mask upwards = u > Doubles(0.0);
    const Doubles half_gap = 0.5 * abs(a - b);
    const Doubles middle = min(a, b) + half_gap;
    const Doubles room = select(upwards, upper - middle, middle - lower);
    const Doubles inverse_beta = select(half_gap < room, half_gap / room, Doubles(1.0));
    const Doubles t = abs(u) * (2.0 - power(inverse_beta, order));
    const Mask inside = t <= Doubles(1.0);
    const Doubles spread =
        power(select(inside, t, 2.0 - t), select(inside, Doubles(root), Doubles(-root)));
    return clip(fma(select(upwards, half_gap, -half_gap), spread, middle), lower, upper);
  };
  Queue<5, decltype(cross)> queue(cross);
  Random random = shared_random;  // a local copy stays in registers
  for (std::size_t i = 0; i < children.rows; ++i) {
    const Row a = X.row(parents[2 * i]), b = X.row(parents[2 * i + 1]);
    copy_row(a, children.row(i));
    if (sbx.prob < 1 && !random.chance(sbx.prob)) continue;
    for_some_variables(X.cols, sbx.var_prob, random, [&](std::size_t j) {
      queue.push(&children(i, j),
                 {a[j], b[j], bounds.lower[j], bounds.upper[j], signed_uniform(random)});
    });
  }
  queue.flush();
  shared_random = random;
}

template <>
void apply_polynomial<kIsa>(double eta, double var_prob, MutableMatrixView X, const Bounds& bounds,
                            Random& shared_random) {
  const double order = eta + 1, root = 1 / order;
  const auto mutate = [&](Doubles x, Doubles lower, Doubles upper, Doubles u) {
    const Mask upwards = u > Doubles(0.0);
    const Doubles range = upper - lower;
    const Doubles behind = select(upwards, x - lower, upper - x);
    const Doubles share_behind = select(behind < range, behind / range, Doubles(1.0));
    const Doubles t = fma(abs(u), power(share_behind, order), 1.0 - abs(u));
    const Doubles step = 1.0 - power(t, Doubles(root));
    return clip(fma(select(upwards, range, -range), step, x), lower, upper);
  };
  Queue<4, decltype(mutate)> queue(mutate);
  Random random = shared_random;
  for (std::size_t i = 0; i < X.rows; ++i) {
    for_some_variables(X.cols, var_prob, random, [&](std::size_t j) {
      queue.push(&X(i, j), {X(i, j), bounds.lower[j], bounds.upper[j], signed_uniform(random)});
    });
  }
  queue.flush();
  shared_random = random;
}

}  // namespace manyfront
