// Global minimisation along several lines at once.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "manyfront/matrix.hpp"

namespace manyfront {

/// Each line runs from 0 to 1, and has the value 0 at its start. It is scanned by steps of the
/// golden ratio, more densely the more local minima it shows. Then each local minimum that could be
/// the lowest is refined by parabolas.
class LineScans {
 public:
  struct Probes {
    std::vector<Index> lines;
    std::vector<double> places;
  };

  explicit LineScans(Row starts);

  /// Up to `most` places to evaluate next, or none if all lines are done.
  Probes propose(std::size_t most);
  /// Takes the values of all probes that were proposed last. Infinity stands for a failure.
  void accept(std::span<const Index> lines, Row places, Row values);
  /// The median number of local minima, over the lines that have been scanned.
  std::size_t typical_minima() const;

 private:
  struct Sample {
    double place, value;
  };
  struct Line {
    double start = 0;
    std::size_t n_scanned = 0, n_rounds = 0, n_minima = 1;
    std::vector<Sample> samples;  // by place

    bool is_minimum(std::size_t i) const;
    void refine(std::vector<double>& places) const;
  };

  std::vector<Line> lines_;
};

}  // namespace manyfront
