// Threads and interruption for long kernels.
#pragma once

#include <algorithm>
#include <cstddef>

namespace manyfront {

/// Throws if the user has interrupted the kernel, or if another of its tasks has failed. It costs
/// one reading of the clock, so call it every 10 microseconds to 100 milliseconds.
void poll_interrupt();

/// Calls poll_interrupt() once per million units of work, a unit being about a nanosecond.
class InterruptMeter {
 public:
  void add(std::size_t work) {
    work_ += work;
    if (work_ < (1u << 20)) return;
    work_ = 0;
    poll_interrupt();
  }

 private:
  std::size_t work_ = 0;
};

void run_tasks(std::size_t count, double nanoseconds, void (*call)(const void*, std::size_t),
               const void* task);

/// Runs task(0) to task(count - 1), on several threads if the estimate of their total time repays
/// that. Threads start and end within the call, which makes it safe after fork(). Tasks must write
/// to separate places; the first exception stops the rest and is rethrown.
template <class Task>
void parallel_for(std::size_t count, double nanoseconds, const Task& task) {
  const auto call = [](const void* self, std::size_t i) { (*static_cast<const Task*>(self))(i); };
  run_tasks(count, nanoseconds, call, &task);
}

/// Runs task(first, count) on consecutive ranges that cover `size` items. Their limits depend on
/// the arguments alone, and each starts at a multiple of 8.
template <class Task>
void parallel_ranges(std::size_t size, double nanoseconds_each, const Task& task) {
  constexpr double kNanosecondsPerRange = 100'000;
  const auto step =
      (static_cast<std::size_t>(kNanosecondsPerRange / (nanoseconds_each + 1)) | 7) + 1;
  if (size <= step) return task(std::size_t{0}, size);
  parallel_for((size + step - 1) / step, nanoseconds_each * static_cast<double>(size),
               [&](std::size_t i) { task(i * step, std::min(step, size - i * step)); });
}

}  // namespace manyfront
