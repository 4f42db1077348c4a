// A piece of space that exactly i of n rows dominate gives each of them alpha_i / i of its volume,
// where alpha_i is the chance that the other i - 1 are among the k - 1 that go with it.
#include <algorithm>
#include <bit>
#include <iterator>
#include <numeric>

#include "core/check.hpp"
#include "core/parallel.hpp"
#include "core/sort.hpp"
#include "dominance/kernels.hpp"
#include "manyfront/selection.hpp"
#include "selection/unit_box.hpp"

namespace manyfront {
namespace {

// The alpha below which selection leaves a piece out; far below the error of sampling.
constexpr double kNegligible = 1e-4;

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
  ExactFitness(MatrixView F, Row ref, double negligible)
      : points_(F.rows, 3, 0.0), negligible_(negligible) {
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
    const std::vector<double> share = shares(by_x_.size(), k, negligible_);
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
  // A row that is too deep to matter in this slab is so in all later ones, and leaves by_y.
  void add_slab(std::vector<Index>& by_y, double width, const std::vector<double>& share,
                std::vector<double>& result) const {
    struct Layer {
      double z, gain;
      Index row;
    };
    const std::size_t depth = share.size();
    std::vector<Layer> column(depth + 1,
                              {ref_[2], 0, 0});  // the lowest rows, as far as they matter
    double y = points_(by_y[0], 1);
    const auto advance = [&](double next) {
      const double area = width * (next - y);
      y = next;
      double above = 0;
      for (std::size_t i = depth; i-- > 0;) {
        above += share[i] * (column[i + 1].z - column[i].z);
        column[i].gain += area * above;
      }
    };
    std::size_t kept = 0;
    for (const Index row : by_y) {
      const double z = points_(row, 2);
      if (z >= column[depth].z) continue;
      advance(points_(row, 1));
      result[column[depth].row] += column[depth].gain;
      std::size_t i = depth;
      for (; i > 0 && column[i - 1].z > z; --i) column[i] = column[i - 1];
      column[i] = {z, 0, row};
      by_y[kept++] = row;
    }
    advance(ref_[1]);
    for (const Layer& layer : column) result[layer.row] += layer.gain;
    by_y.resize(kept);
  }

  void insert_sorted(std::vector<Index>& rows, Index row, std::size_t j) const {
    const auto value = [&](Index i) { return points_(i, j); };
    rows.insert(std::ranges::upper_bound(rows, value(row), {}, value), row);
  }

  double gap_after(const std::vector<Index>& rows, std::size_t i, std::size_t j) const {
    return (i + 1 < rows.size() ? points_(rows[i + 1], j) : ref_[j]) - points_(rows[i], j);
  }

  Matrix points_;
  double negligible_, ref_[3];
  std::vector<Index> by_x_;
};

// One set of samples serves all removals. It takes a bit per row and sample. Only samples that few
// rows dominate matter, and each row keeps a tally of those by the number of such rows.
class SampledFitness {
 public:
  SampledFitness(MatrixView F, Row ref, std::size_t k, std::size_t samples, Random& random)
      : words_((samples + 63) / 64),
        depth_(shares(F.rows, k, kNegligible).size()),
        hits_(F.rows * words_),
        counts_(samples),
        owners_(samples),
        rows_(F.rows) {
    std::iota(rows_.begin(), rows_.end(), Index{0});
    mark_hits(F, ref, samples, random);
    count_hits();

    std::vector<std::uint64_t> shallow(words_);
    for (std::size_t s = 0; s < samples; ++s)
      shallow[s / 64] |= std::uint64_t{counts_[s] <= depth_} << s % 64;
    tallies_.reserve(F.rows * depth_);  // may be gigabytes, so it is filled between polls
    for (const Index row : rows_) {
      tallies_.resize(tallies_.size() + depth_);
      for_each_hit(row, shallow, [&](auto s) { ++tally(row, counts_[s]); });
      meter_.add(words_ + depth_);
    }
  }

  void remove(Index row) {
    std::erase(rows_, row);
    meter_.add(rows_.size() + counts_.size());
    for_each_hit(row, hits_of(row), [&](std::size_t s) {
      const std::size_t count = --counts_[s];
      if (count > depth_ || count == 0) return;
      std::vector<Index>& owners = owners_[s];
      std::erase(owners, row);
      if (owners.empty()) {
        meter_.add(10 * rows_.size());
        std::ranges::copy_if(rows_, std::back_inserter(owners),
                             [&](Index other) { return hits_of(other)[s / 64] >> s % 64 & 1; });
      }
      for (const Index owner : owners) {
        if (count < depth_) --tally(owner, count + 1);
        ++tally(owner, count);
      }
    });
  }

  // k must fall by one with each removal.
  std::vector<double> fitness(std::size_t k) const {
    const std::vector<double> share = shares(rows_.size(), k, kNegligible);
    std::vector<double> result(hits_.size() / words_, 0.0);
    for (const Index row : rows_) {
      result[row] = sample_volume_ *
                    std::inner_product(share.begin(), share.end(), &tallies_[row * depth_], 0.0);
    }
    poll_interrupt();
    return result;
  }

 private:
  using Row64 = std::span<const std::uint64_t>;

  void mark_hits(MatrixView F, Row ref, std::size_t samples, Random& random) {
    std::vector<double> lower(ref.begin(), ref.end()), sample(F.cols);
    for (std::size_t j = 0; j < F.cols; ++j) {
      for (const Index row : rows_) lower[j] = std::min(lower[j], F(row, j));
      sample_volume_ *= ref[j] - lower[j];
    }
    sample_volume_ /= static_cast<double>(samples);
    constexpr std::size_t kChunk = 256;  // samples that stay in the first-level cache
    for (std::size_t first = 0; first < samples; first += kChunk) {
      PointBlocks points(F.cols);
      points.reserve(kChunk);
      while (points.size() < std::min(kChunk, samples - first)) {
        for (std::size_t j = 0; j < F.cols; ++j)
          sample[j] = lower[j] + random.uniform() * (ref[j] - lower[j]);
        points.append(sample);
      }
      for (const Index row : rows_)
        MANYFRONT_DISPATCH(mark_covered)(points, F.row(row), &hits_[row * words_ + first / 64]);
      poll_interrupt();
    }
  }

  // Eight samples at a time, with a byte each.
  void count_hits() {
    std::vector<std::uint64_t> bytes(8 * words_);
    for (std::size_t first = 0; first < rows_.size(); first += 255) {
      std::ranges::fill(bytes, 0);
      meter_.add(255 * bytes.size());
      for (std::size_t row = first; row < std::min(first + 255, rows_.size()); ++row) {
        for (std::size_t bit = 0; bit < 8; ++bit) {
          for (std::size_t w = 0; w < words_; ++w)
            bytes[bit * words_ + w] += hits_[row * words_ + w] >> bit & 0x0101010101010101;
        }
      }
      for (std::size_t s = 0; s < counts_.size(); ++s)
        counts_[s] += bytes[s % 8 * words_ + s / 64] >> (s % 64 / 8 * 8) & 0xff;
    }
  }

  Row64 hits_of(Index row) const { return {&hits_[row * words_], words_}; }
  Index& tally(Index row, std::size_t count) { return tallies_[row * depth_ + count - 1]; }

  template <class Visit>
  void for_each_hit(Index row, Row64 among, const Visit& visit) const {
    for (std::size_t w = 0; w < words_; ++w) {
      for (auto bits = hits_[row * words_ + w] & among[w]; bits; bits &= bits - 1) {
        visit(w * 64 + std::countr_zero(bits));
      }
    }
  }

  std::size_t words_, depth_;
  std::vector<std::uint64_t> hits_;
  std::vector<Index> counts_, tallies_;
  std::vector<std::vector<Index>> owners_;  // of a sample, listed when a removal first needs them
  std::vector<Index> rows_;
  double sample_volume_ = 1;
  InterruptMeter meter_;
};

// Removes the least fit row again and again; from very many, up to 1 in 256 at a time.
template <class Measure>
std::vector<Index> thinned(Measure measure, std::size_t n, std::size_t count) {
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

void require_measurable(MatrixView F, Row ref, std::size_t samples) {
  require_finite_points(F, "F");
  require_objective_vector(ref, F.cols, "ref");
  require(samples > 0 || F.cols <= 3, "the exact fitness needs at most 3 objectives");
}

class HypeSelection final : public Selection {
 public:
  explicit HypeSelection(std::size_t samples) : samples_(samples) {}

 private:
  void complete(MatrixView F, const std::vector<Index>&, std::vector<Index>& chosen,
                const std::vector<Index>& last, std::size_t count, Random& random) override {
    const std::vector ref(F.cols, F.cols <= 3 ? 2.0 : 1.5);
    const auto samples = [&](std::size_t n) {
      return F.cols <= 3 && n <= (F.cols == 3 ? 500 : 4000) ? 0 : samples_;
    };
    if (!last.empty()) {
      const Matrix unit = in_unit_box(Matrix(F, last));
      for (const Index kept :
           thin_by_hype(unit, ref, count - chosen.size(), samples(last.size()), random))
        chosen.push_back(last[kept]);
    }
    fitness_ = hype_fitness(in_unit_box(Matrix(F, chosen)), ref, count, samples(count), kNegligible,
                            random);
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
                                 double negligible, Random& random) {
  require_measurable(F, ref, samples);
  require(k >= 1 && k <= F.rows, "k must lie between 1 and ", F.rows, ", got ", k);
  return samples == 0 ? ExactFitness(F, ref, negligible).fitness(k)
                      : SampledFitness(F, ref, k, samples, random).fitness(k);
}

std::vector<double> hype_fitness(MatrixView F, Row ref, std::size_t k, std::size_t samples,
                                 std::uint64_t seed) {
  Random random(seed);
  return hype_fitness(F, ref, k, samples, 1e-17, random);
}

std::vector<Index> thin_by_hype(MatrixView F, Row ref, std::size_t count, std::size_t samples,
                                Random& random) {
  require_measurable(F, ref, samples);
  require_choice(F, count);
  if (count == 0) return {};
  return samples == 0
             ? thinned(ExactFitness(F, ref, kNegligible), F.rows, count)
             : thinned(SampledFitness(F, ref, F.rows - count, samples, random), F.rows, count);
}

}  // namespace manyfront
