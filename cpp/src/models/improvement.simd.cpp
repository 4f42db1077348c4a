// Each lane is one solution. A first pass adds plain products, and a second repeats the work in
// logarithms if some lane has underflowed.
#include "core/simd_math.hpp"
#include "models/improvement_kernels.hpp"

namespace manyfront {
using namespace simd;
namespace {

constexpr double kNoVolume = -1e300;  // a logarithm to which others can still be added
constexpr double kLeastPlain = -200;  // the least logarithm that the first pass can be trusted with
constexpr double kPeak = 0.3989422804014327;  // of the normal density

XSIMD_INLINE Doubles exp_or_zero(Doubles x) {
  return select(x < Doubles(-240.0), Doubles(0.0),
                exp_moderate(clip(x, Doubles(-240.0), Doubles(700.0))));
}

XSIMD_INLINE Doubles log_or_none(Doubles x) {
  return select(x > Doubles(1e-300), log_normal(max(x, Doubles(1e-300))), Doubles(kNoVolume));
}

// 1 / R(x) - x for x >= 0, where R is Mills' ratio. The polynomial is its Chebyshev interpolant in
// 4 / (4 + x), with a relative error below 1e-11.
XSIMD_INLINE Doubles hazard_excess(Doubles x) {
  static constexpr std::array<double, 20> kSeries = {
      0.4512142889776596,     0.29555112537991235,    0.10048917620840706,    -0.016879481999146687,
      -0.03455613140237151,   -0.008425916312139339,  0.00791424247049836,    0.005200106074301115,
      -0.0011228808200274925, -0.0019903060922884866, -9.057515284698796e-05, 0.0006212863242719882,
      0.00014200379817612245, -0.0001660543592060503, -6.218649422905099e-05, 3.725573053799464e-05,
      1.6500921982442772e-05, -6.337830483734329e-06, -2.158106822608427e-06, 6.03485790066603e-07};
  const Doubles t = 4.0 / (4.0 + x);
  return t * polynomial(fms(t, Doubles(2.0), Doubles(1.0)), kSeries);
}

XSIMD_INLINE Doubles tail_over_height(Doubles x) { return kPeak / (x + hazard_excess(x)); }

// Each function below is `tail` times exp(-z^2 / 2), plus `bulk`.
template <bool kInLogs>
XSIMD_INLINE Doubles with_tail(Doubles z, Doubles tail, Doubles bulk) {
  const Doubles exponent = -0.5 * z * z, plain = fma(tail, exp_or_zero(exponent), bulk);
  if constexpr (!kInLogs) return plain;
  const Mask is_tail = bulk == Doubles(0.0);
  return log_or_none(select(is_tail, tail, plain)) + select(is_tail, exponent, Doubles(0.0));
}

// P(Y <= level), where z is the level's standard score.
template <bool kInLogs>
XSIMD_INLINE Doubles probability_below(Doubles z) {
  const Mask is_above = z > Doubles(0.0);
  const Doubles tail = tail_over_height(abs(z));
  return with_tail<kInLogs>(z, select(is_above, -tail, tail),
                            select(is_above, Doubles(1.0), Doubles(0.0)));
}

// E max(level - Y, 0) for a normal Y.
template <bool kInLogs>
XSIMD_INLINE Doubles normal_shortfall(Doubles z, Doubles deviation) {
  const Doubles excess = hazard_excess(abs(z));
  return with_tail<kInLogs>(z, deviation * kPeak * excess / (abs(z) + excess),
                            deviation * max(z, Doubles(0.0)));
}

// The same for a log-normal Y: rise * (Phi(z) - exp(s^2 / 2 - z s) Phi(z - s)).
template <bool kInLogs>
XSIMD_INLINE Doubles log_normal_shortfall(Doubles z, Doubles s, double rise) {
  const Mask is_above = z > Doubles(0.0), is_far_above = z > s;
  const Doubles first = tail_over_height(abs(z)), second = tail_over_height(abs(z - s));
  const Doubles tail = select(is_above, -first, first) + select(is_far_above, second, -second);
  const Doubles bulk = select(is_above, Doubles(1.0), Doubles(0.0)) -
                       select(is_far_above, exp_or_zero(s * fms(s, Doubles(0.5), z)), Doubles(0.0));
  return with_tail<kInLogs>(z, rise * tail, rise * bulk);
}

class Integrator {
 public:
  explicit Integrator(const Pieces& pieces)
      : pieces_(pieces),
        m_(pieces.levels.rows),
        mean_(m_),
        deviation_(m_),
        table_(pieces.levels.values().size()) {}

  void load_solutions(MatrixView mean, MatrixView deviation, std::size_t first) {
    load_columns(mean, first, m_, mean_.data());
    load_columns(deviation, first, m_, deviation_.data());
  }

  template <bool kInLogs>
  Doubles log_integral() {
    for (std::size_t j = 0; j < m_; ++j) tabulate<kInLogs>(j);
    const bool is_exact = pieces_.weights.empty();
    const std::size_t count = pieces_.corners.size() / m_ / (is_exact ? 2 : 1);
    Doubles total = 0.0, top = kNoVolume;
    for (std::size_t i = 0; i < count; ++i) {
      const Doubles term = is_exact ? of_box<kInLogs>(i) : of_sample<kInLogs>(i);
      if constexpr (kInLogs) {
        const Doubles lesser = exp_or_zero(-abs(term - top));
        total = select(term > top, fma(total, lesser, Doubles(1.0)), total + lesser);
        top = max(top, term);
      } else {
        total += term;
      }
    }
    return kInLogs ? top + log_or_none(total) : log_or_none(total);
  }

 private:
  template <bool kInLogs>
  void tabulate(std::size_t j) {
    const Row levels = pieces_.levels.row(j), rises = pieces_.rises.row(j);
    const bool is_normal = rises.back() == 0;
    const Doubles least = is_normal ? 1e-100 * pieces_.units[j] : 1e-10;
    const Doubles deviation = max(deviation_[j], least), slope = 1.0 / deviation;
    Doubles* const values = &table_[j * levels.size()];
    for (std::size_t k = 0; k < levels.size(); ++k) {
      const Doubles z = min((levels[k] - mean_[j]) * slope, Doubles(1e140));
      if (all(z < Doubles(kInLogs ? -1e140 : -22.0))) {
        values[k] = kInLogs ? kNoVolume : 0.0;
      } else if (const Doubles score = max(z, Doubles(-1e140)); !pieces_.weights.empty()) {
        values[k] = all(z > Doubles(9.0)) ? Doubles(!kInLogs) : probability_below<kInLogs>(score);
      } else if (is_normal) {
        values[k] = normal_shortfall<kInLogs>(score, deviation / pieces_.units[j]);
      } else {
        values[k] = log_normal_shortfall<kInLogs>(score, deviation, rises[k] / pieces_.units[j]);
      }
    }
  }

  template <bool kInLogs>
  XSIMD_INLINE Doubles of_box(std::size_t i) const {
    const Index* sides = &pieces_.corners[2 * m_ * i];
    Doubles product = 1.0, sum = 0.0;
    for (std::size_t j = 0; j < m_; ++j) {
      const Doubles lower = table_[sides[2 * j]], upper = table_[sides[2 * j + 1]];
      product *= max(kInLogs ? 1.0 - exp_or_zero(lower - upper) : upper - lower, Doubles(0.0));
      if constexpr (kInLogs) sum += upper;
    }
    return kInLogs ? sum + log_or_none(product) : product;
  }

  template <bool kInLogs>
  XSIMD_INLINE Doubles of_sample(std::size_t i) const {
    const Index* levels = &pieces_.corners[m_ * i];
    Doubles term = kInLogs ? log_or_none(pieces_.weights[i]) : pieces_.weights[i];
    for (std::size_t j = 0; j < m_; ++j)
      term = kInLogs ? term + table_[levels[j]] : term * table_[levels[j]];
    return term;
  }

  const Pieces& pieces_;
  std::size_t m_;
  Vector<Doubles> mean_, deviation_, table_;
};

void store_some(Doubles values, std::size_t first, std::size_t count, double* out) {
  double lanes[kLanes];
  store(lanes, values);
  for (std::size_t lane = 0; lane < kLanes && first + lane < count; ++lane)
    out[first + lane] = lanes[lane];
}

}  // namespace

template <>
void log_integrals<kIsa>(const Pieces& pieces, MatrixView mean, MatrixView deviation, bool tails,
                         double* out) {
  Integrator integrator(pieces);
  for (std::size_t first = 0; first < mean.rows; first += kLanes) {
    integrator.load_solutions(mean, deviation, first);
    Doubles value = integrator.log_integral<false>();
    if (const Mask is_tiny = value < Doubles(kLeastPlain); any(is_tiny))
      value = select(is_tiny, tails ? integrator.log_integral<true>() : kNoVolume, value);
    store_some(select(value < Doubles(-1e270), Doubles(-kInfinity), value), first, mean.rows, out);
  }
}

template <>
void log_normal_cdfs<kIsa>(Row z, double* out) {
  for (std::size_t first = 0; first < z.size(); first += kLanes) {
    Doubles scores;
    load_columns({z.data(), z.size(), 1}, first, std::size_t{1}, &scores);
    store_some(probability_below<true>(clip(scores, Doubles(-1e140), Doubles(1e140))), first,
               z.size(), out);
  }
}

}  // namespace manyfront
