// What ends a stretch of evaluations early, so that Python can look at the run.
#pragma once

#include <chrono>
#include <cstddef>
#include <limits>

namespace manyfront::bindings {

using Clock = std::chrono::steady_clock;
inline constexpr Clock::time_point kNever = Clock::time_point::max();

inline Clock::time_point time_in(double seconds) {
  if (!(seconds < 1e9)) return kNever;
  const std::chrono::duration<double> wait(seconds > 0 ? seconds : 0);
  return Clock::now() + std::chrono::duration_cast<Clock::duration>(wait);
}

/// Only one thread uses it: the run's, which is also the one that runs Python's signal handlers.
class Watch {
 public:
  /// Begins a stretch, which ends after that time, or that many failed evaluations in a row.
  void allow(double seconds, std::size_t n_failures) {
    deadline_ = time_in(seconds);
    most_failures_ = n_failures;
    failures_in_a_row_ = 0;
    is_over_ = false;
  }

  /// The time is read only after an evaluation, so every stretch makes progress.
  void note_evaluation(bool succeeded) {
    failures_in_a_row_ = succeeded ? 0 : failures_in_a_row_ + 1;
    is_over_ = failures_in_a_row_ >= most_failures_ || Clock::now() >= deadline_;
  }

  bool has_failures() const { return failures_in_a_row_ > 0; }
  bool goes_on() const { return !is_over_ && !interrupt_waits; }

  bool allows_interrupt = false;  ///< whether Ctrl-C may raise now, as in the user's function
  bool interrupt_waits = false;   ///< whether one has come at another time

 private:
  Clock::time_point deadline_ = kNever;
  std::size_t most_failures_ = std::numeric_limits<std::size_t>::max(), failures_in_a_row_ = 0;
  bool is_over_ = false;
};

}  // namespace manyfront::bindings
