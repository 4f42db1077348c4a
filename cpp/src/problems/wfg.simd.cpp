#include "problems/kernels.hpp"
#include "problems/wfg_transformations.hpp"

namespace manyfront {
using namespace simd;
namespace {

// Biases each of the first `count` variables by the mean of those after it.
void bias_by_later(Tile y, std::size_t count) {
  Doubles later = y.back();
  for (std::size_t i = y.size() - 1; i-- > 0;) {
    const Doubles original = y[i];
    if (i < count) y[i] = b_param(original, later * reciprocal(y.size() - 1 - i));
    later += original;
  }
}

// Biases each variable from `first` on by the mean of those before it.
void bias_by_earlier(Tile y, std::size_t first) {
  Doubles earlier = sum(y.first(first));
  for (std::size_t i = first; i < y.size(); ++i) {
    const Doubles original = y[i];
    y[i] = b_param(original, earlier * reciprocal(i));
    earlier += original;
  }
}

void round_to_floats(Tile y) {
  double lanes[Doubles::size];
  for (Doubles& v : y) {
    store(lanes, v);
    for (double& lane : lanes) {
      const volatile auto rounded = static_cast<float>(lane);  // or GCC 12 drops the round trip
      lane = rounded;
    }
    v = load(lanes);
  }
}

// Every transition but the last. Returns the variables that are left.
Tile transform(int number, Tile y, std::size_t k, bool is_single) {
  const Tile distance = y.subspan(k);
  if (is_single) round_to_floats(y);
  if (number == 4) {
    for (Doubles& v : y) v = s_multi(v, 30, 10);
  } else if (number == 5) {
    for (Doubles& v : y) v = s_decept(v);
  } else if (number == 9) {
    bias_by_later(y, y.size() - 1);
    for (Doubles& v : y.first(k)) v = s_decept(v);
    for (Doubles& v : distance) v = s_multi(v, 30, 95);
  } else {
    if (number == 7) bias_by_later(y, k);
    if (number == 8) bias_by_earlier(y, k);
    for (Doubles& v : distance) v = s_linear(v, is_single ? double{0.35f} : 0.35);
    if (is_single) round_to_floats(distance);
  }
  if (number == 1) {
    for (Doubles& v : distance) v = b_flat(v);
    if (is_single) round_to_floats(distance);
    for (Doubles& v : y) v = power(v, Doubles(0.02));
  } else if (number == 2 || number == 3) {
    const std::size_t pairs = distance.size() / 2;
    for (std::size_t i = 0; i < pairs; ++i) distance[i] = r_nonsep(distance.subspan(2 * i, 2));
    return y.first(k + pairs);
  }
  return y;
}

// The last transition: leaves m - 1 position values and one distance value at the start of y.
void reduce(int number, Tile y, std::size_t k, std::size_t m) {
  const std::size_t group_size = k / (m - 1);
  for (std::size_t i = 0; i < m; ++i) {
    const std::size_t first = i * group_size;
    const Tile group = i + 1 < m ? y.subspan(first, group_size) : y.subspan(k);
    y[i] = to_unit_interval(number == 1                  ? r_sum_rising(group, first)
                            : number == 6 || number == 9 ? r_nonsep(group)
                                                         : r_sum(group));
  }
}

void shape(int number, Tile position, Doubles distance, Tile h) {
  if (number == 3) {
    for (Doubles& x : position.subspan(1)) x = fma(distance, x - 0.5, Doubles(0.5));
    linear_shape(position, 1.0, h);
  } else if (number > 3) {
    product_shape(
        position, 1.0, h, [](Doubles x) { return sin_quarter(x); },
        [](Doubles x) { return cos_quarter(x); });
  } else {
    product_shape(
        position, 1.0, h, [](Doubles x) { return 1.0 - cos_quarter(x); },
        [](Doubles x) { return 1.0 - sin_quarter(x); });
    const Doubles x = position[0];
    const Doubles mixed = 1.0 - x + sin_turns(5.0 * x) * (0.1 / std::numbers::pi);
    const Doubles disconnected = 1.0 - x * 0.5 * (1.0 + cos_turns(5.0 * x));
    h.back() = to_unit_interval(number == 1 ? mixed : disconnected);
  }
}

}  // namespace

template <>
bool evaluate_wfg<kIsa>(const Variant& variant, const Batch& batch) {
  const std::size_t m = batch.F.cols;
  return evaluate_tiles(batch, [&](Tile y, Tile f, Tile) {
    for (std::size_t i = 0; i < y.size(); ++i) y[i] /= static_cast<double>(2 * i + 2);
    reduce(variant.number, transform(variant.number, y, variant.k, variant.single_precision),
           variant.k, m);
    const Doubles distance = y[m - 1];
    shape(variant.number, y.first(m - 1), distance, f);
    for (std::size_t i = 0; i < m; ++i) {
      f[i] = fma(f[i], Doubles(static_cast<double>(2 * i + 2)), distance);
    }
  });
}

}  // namespace manyfront
