// A piece of space that exactly i of n rows dominate gives each of them alpha_i / i of its volume,
// where alpha_i is the chance that the other i - 1 are among the k - 1 that go with it.
#include <algorithm>
#include <bit>
#include <numeric>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/sort.hpp"
#include "dominance/kernels.hpp"
#include "manyfront/selection.hpp"
#include "selection/unit_box.hpp"

namespace manyfront {
namespace {

// Element i - 1 is alpha_i / i. It ends where that drops below `negligible`.
std::vector<double> shares(std::size_t n, std::size_t k, double negligible) {
  std::vector<double> result{1.0};
  double alpha = 1;
  for (std::size_t i = 1; i < k; ++i) {
    alpha *= static_cast<double>(k - i) / static_cast<double>(n - i);
    if (alpha < negligible) break;
    result.push_back(alpha / static_cast<double>(i + 1));
  }
  return result;
}

// Up to three objectives. The first two cut space into columns; within one, the rows that reach it
// enter one after the other along the third. O(n^2 k), or O(n k) for two objectives.
class ExactFitness {
 public:
  ExactFitness(MatrixView F, Row ref) : points_(F.rows, 3, 0.0) {
    const std::size_t missing = 3 - F.cols;  // the first dimensions, then of length 1
    for (std::size_t j = 0; j < 3; ++j) {
      ref_[j] = j < missing ? 1 : ref[j - missing];
      for (std::size_t i = 0; j >= missing && i < F.rows; ++i)
        points_(i, j) = std::min(F(i, j - missing), ref_[j]);
    }
    by_x_ = order_by_column(points_, 0);
  }

  void remove(Index row) { std::erase(by_x_, row); }

  std::vector<double> fitness(std::size_t k) const {
    const std::vector<double> share = shares(by_x_.size(), k, 1e-17);
    std::vector<double> result(points_.rows(), 0.0);
    std::vector<Index> by_y;
    for (std::size_t a = 0; a < by_x_.size(); ++a) {
      insert_sorted(by_y, by_x_[a], 1);
      if (const double width = gap_after(by_x_, a, 0); width > 0)
        add_slab(by_y, width, share, result);
    }
    poll_interrupt();
    return result;
  }

 private:
  void add_slab(const std::vector<Index>& by_y, double width, const std::vector<double>& share,
                std::vector<double>& result) const {
    std::vector<Index> by_z;  // as far as it matters
    for (std::size_t b = 0; b < by_y.size(); ++b) {
      insert_sorted(by_z, by_y[b], 2);
      if (by_z.size() > share.size() + 1) by_z.pop_back();
      const double area = width * gap_after(by_y, b, 1);
      double above = 0;
      for (std::size_t i = std::min(by_z.size(), share.size()); i-- > 0;) {
        above += share[i] * gap_after(by_z, i, 2);
        result[by_z[i]] += area * above;
      }
    }
  }

  void insert_sorted(std::vector<Index>& rows, Index row, std::size_t j) const {
    const auto value = [&](Index i) { return points_(i, j); };
    rows.insert(std::ranges::upper_bound(rows, value(row), {}, value), row);
  }

  double gap_after(const std::vector<Index>& rows, std::size_t i, std::size_t j) const {
    return (i + 1 < rows.size() ? points_(rows[i + 1], j) : ref_[j]) - points_(rows[i], j);
  }

  Matrix points_;
  double ref_[3];
  std::vector<Index> by_x_;
};

// One set of samples serves all removals. It takes a bit per row and sample.
class SampledFitness {
 public:
  SampledFitness(MatrixView F, Row ref, std::size_t samples, Random& random)
      : words_((samples + 63) / 64), hits_(F.rows * words_), counts_(samples), rows_(F.rows) {
    std::iota(rows_.begin(), rows_.end(), Index{0});
    std::vector<double> lower(ref.begin(), ref.end()), sample(F.cols);
    for (std::size_t j = 0; j < F.cols; ++j) {
      for (const Index row : rows_) lower[j] = std::min(lower[j], F(row, j));
      sample_volume_ *= ref[j] - lower[j];
    }
    sample_volume_ /= static_cast<double>(samples);
    PointBlocks points(F.cols);
    while (points.size() < samples) {
      for (std::size_t j = 0; j < F.cols; ++j)
        sample[j] = lower[j] + random.uniform() * (ref[j] - lower[j]);
      points.append(sample);
    }
    parallel_ranges(F.rows, 0.2 * static_cast<double>(samples * F.cols),
                    [&](std::size_t first, std::size_t count) {
                      for (std::size_t row = first; row < first + count; ++row) {
                        MANYFRONT_DISPATCH(mark_covered)(points, F.row(row), &hits_[row * words_]);
                      }
                    });
    const std::vector<std::uint64_t> all(words_, ~std::uint64_t{0});
    for (const Index row : rows_) for_each_hit(row, all, [&](std::size_t s) { ++counts_[s]; });
  }

  void remove(Index row) {
    std::erase(rows_, row);
    for_each_hit(row, Row64(&hits_[row * words_], words_), [&](std::size_t s) { --counts_[s]; });
  }

  std::vector<double> fitness(std::size_t k) const {
    const std::vector<double> share =
        shares(rows_.size(), k, 1e-4);  // far below the sampling error
    std::vector<std::uint64_t> counted(words_);
    for (std::size_t s = 0; s < counts_.size(); ++s) {
      counted[s / 64] |= std::uint64_t{counts_[s] <= share.size()} << s % 64;
    }
    std::vector<double> result(hits_.size() / words_, 0.0);
    for (const Index row : rows_) {
      double total = 0;
      for_each_hit(row, counted, [&](std::size_t s) { total += share[counts_[s] - 1]; });
      result[row] = total * sample_volume_;
    }
    poll_interrupt();
    return result;
  }

 private:
  using Row64 = std::span<const std::uint64_t>;

  template <class Visit>
  void for_each_hit(Index row, Row64 among, const Visit& visit) const {
    for (std::size_t w = 0; w < words_; ++w) {
      for (auto bits = hits_[row * words_ + w] & among[w]; bits; bits &= bits - 1) {
        visit(w * 64 + std::countr_zero(bits));
      }
    }
  }

  std::size_t words_;
  std::vector<std::uint64_t> hits_;
  std::vector<Index> counts_, rows_;
  double sample_volume_ = 1;
};

// Calls use(fitness object).
template <class Use>
auto with_fitness(MatrixView F, Row ref, std::size_t samples, Random& random, const Use& use) {
  return samples == 0 ? use(ExactFitness(F, ref)) : use(SampledFitness(F, ref, samples, random));
}

class HypeSelection final : public Selection {
 public:
  explicit HypeSelection(std::size_t samples) : samples_(samples) {}

 private:
  template <class Use>
  auto with_rows(MatrixView F, const std::vector<Index>& rows, Random& random,
                 const Use& use) const {
    const bool exact = F.cols <= 3 && rows.size() <= (F.cols == 3 ? 500 : 4000);
    const Matrix unit = in_unit_box(Matrix(F, rows));
    return with_fitness(unit, std::vector(F.cols, F.cols <= 3 ? 2.0 : 1.5), exact ? 0 : samples_,
                        random, use);
  }

  void complete(MatrixView F, const std::vector<Index>&, std::vector<Index>& chosen,
                const std::vector<Index>& last, std::size_t count, Random& random) override {
    if (!last.empty()) {
      const auto thin = [&](auto measure) {
        return thinned(measure, last.size(), count - chosen.size());
      };
      for (const Index kept : with_rows(F, last, random, thin)) chosen.push_back(last[kept]);
    }
    fitness_ = with_rows(F, chosen, random, [&](auto measure) { return measure.fitness(count); });
  }

  // Removes the least fit row again and again; from very many, up to 1 in 256 at a time.
  template <class Measure>
  static std::vector<Index> thinned(Measure& measure, std::size_t n, std::size_t count) {
    std::vector<Index> rows(n);
    std::iota(rows.begin(), rows.end(), Index{0});
    while (rows.size() > count) {
      const std::vector<double> fitness = measure.fitness(rows.size() - count);
      const auto end =
          rows.begin() + std::clamp<std::size_t>(rows.size() / 256, 1, rows.size() - count);
      std::ranges::partial_sort(rows, end, {},
                                [&](Index row) { return std::pair(fitness[row], row); });
      std::for_each(rows.begin(), end, [&](Index row) { measure.remove(row); });
      rows.erase(rows.begin(), end);
    }
    return rows;
  }

  bool prefers_feasible(Index a, Index b) const override { return fitness_[a] > fitness_[b]; }

  std::size_t samples_;
  std::vector<double> fitness_;
};

}  // namespace

std::unique_ptr<Selection> make_hype_selection(std::size_t samples) {
  require(samples > 0, "samples must be at least 1");
  return std::make_unique<HypeSelection>(samples);
}

std::vector<double> hype_fitness(MatrixView F, Row ref, std::size_t k, std::size_t samples,
                                 std::uint64_t seed) {
  require_finite_points(F, "F");
  require_objective_vector(ref, F.cols, "ref");
  require(k >= 1 && k <= F.rows, "k must lie between 1 and ", F.rows, ", got ", k);
  require(samples > 0 || F.cols <= 3, "the exact fitness needs at most 3 objectives");
  Random random(seed);
  return with_fitness(F, ref, samples, random, [&](auto measure) { return measure.fitness(k); });
}

}  // namespace manyfront
