#include "manyfront/line_scans.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/check.hpp"

namespace manyfront {
namespace {

constexpr std::size_t kLeastScan = 6, kMostScan = 120, kMostRefinements = 7;
constexpr double kScanPerMinimum = 4.5;  // pure noise has a minimum in every third sample
constexpr double kLeastDrop = 1e-7;

}  // namespace

LineScans::LineScans(Row starts) {
  for (const double start : starts) {
    require(start >= 0 && start <= 1, "a line must start between 0 and 1, got ", start);
    lines_.push_back({.start = start, .samples = {{start, 0}}});
  }
}

LineScans::Probes LineScans::propose(std::size_t most) {
  // A few samples can hide a line's ripples, so the other lines count too.
  const std::size_t typical = typical_minima();
  Probes probes;
  for (Index k = 0; k < lines_.size() && probes.places.size() < most; ++k) {
    Line& line = lines_[k];
    const double minima = static_cast<double>(std::max(line.n_minima, typical));
    const auto wanted =
        std::clamp(static_cast<std::size_t>(kScanPerMinimum * minima), kLeastScan, kMostScan);
    if (10 * wanted > 11 * line.n_scanned && (line.n_rounds == 0 || 2 * line.n_scanned < wanted)) {
      const std::size_t end = std::clamp(8 * line.n_scanned / 5, wanted, kMostScan);
      while (line.n_scanned < end && probes.places.size() < most) {
        const auto steps = static_cast<double>(++line.n_scanned);
        probes.places.push_back(std::fmod(line.start + steps * std::numbers::phi, 1));
      }
      line.n_rounds = 0;
    } else if (line.n_rounds < kMostRefinements) {
      line.refine(probes.places);
      line.n_rounds += probes.places.size() > probes.lines.size() && probes.places.size() <= most;
      probes.places.resize(std::min(probes.places.size(), most));
    }
    probes.lines.resize(probes.places.size(), k);
  }
  return probes;
}

void LineScans::accept(std::span<const Index> lines, Row places, Row values) {
  require(places.size() == lines.size() && values.size() == lines.size(),
          "each probe needs a line, a place and a value");
  for (std::size_t i = 0; i < lines.size(); ++i) {
    require(lines[i] < lines_.size() && std::isfinite(places[i]), "probe ", i, " is on no line");
    std::vector<Sample>& samples = lines_[lines[i]].samples;
    const auto after = std::ranges::lower_bound(samples, places[i], {}, &Sample::place);
    if (after == samples.end() || after->place != places[i])
      samples.insert(after, {places[i], std::isnan(values[i]) ? kInfinity : values[i]});
  }
  for (Line& line : lines_) {
    line.n_minima = 0;
    for (std::size_t i = 0; i < line.samples.size(); ++i) line.n_minima += line.is_minimum(i);
  }
}

std::size_t LineScans::typical_minima() const {
  std::vector<std::size_t> counts;
  for (const Line& line : lines_) {
    if (line.n_scanned >= kLeastScan) counts.push_back(line.n_minima);
  }
  std::ranges::sort(counts);
  return counts.empty() ? 1 : counts[(counts.size() - 1) / 2];
}

bool LineScans::Line::is_minimum(std::size_t i) const {
  const double value = samples[i].value;
  const bool is_beside_failure = (i > 0 && samples[i - 1].value == kInfinity) ||
                                 (i + 1 < samples.size() && samples[i + 1].value == kInfinity);
  return !is_beside_failure && value < (i ? samples[i - 1].value : kInfinity) &&
         (i + 1 == samples.size() || value <= samples[i + 1].value);
}

void LineScans::Line::refine(std::vector<double>& places) const {
  if (samples.size() < 3) return;
  const double best = std::ranges::min(samples, {}, &Sample::value).value;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (!is_minimum(i)) continue;
    const std::size_t middle = std::clamp<std::size_t>(i, 1, samples.size() - 2);
    const Sample own = samples[i], centre = samples[middle];
    const double a = samples[middle - 1].place - centre.place;
    const double b = samples[middle + 1].place - centre.place;
    const double slope_a = (samples[middle - 1].value - centre.value) / a;
    const double slope_b = (samples[middle + 1].value - centre.value) / b;
    const double curvature = (slope_b - slope_a) / (b - a), slope = slope_a - curvature * a;
    const double place = curvature > 0
                             ? std::clamp(centre.place - slope / (2 * curvature), 0.0, 1.0)
                             : static_cast<double>(i > middle);
    if (!std::isfinite(curvature) || !(std::abs(place - own.place) > 1e-12)) continue;
    const double step = place - centre.place, excess = own.value - best;
    const double drop = own.value - (centre.value + (slope + curvature * step) * step);
    // At first the parabola is too rough to rule out a minimum that lies only a little higher.
    const bool is_close = n_rounds < 2 && excess > 0 && 16 * excess < curvature * (b - a) * (b - a);
    if (is_close || (drop > kLeastDrop && 3 * drop > excess)) places.push_back(place);
  }
}

}  // namespace manyfront
