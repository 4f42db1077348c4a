#include "core/parallel.hpp"

#include <atomic>
#include <charconv>
#include <chrono>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "core/check.hpp"
#include "manyfront/runtime.hpp"

#ifdef __linux__
#include <sched.h>
#endif

namespace manyfront {
namespace {

using Clock = std::chrono::steady_clock;
constexpr auto kPollPeriod = std::chrono::milliseconds(50);
constexpr double kNanosecondsPerThread = 300'000;  // several times the cost of starting one

std::atomic<std::size_t> thread_limit{0};
std::atomic<void (*)()> interrupt_check{nullptr};

struct Cancelled {};

// The tasks of one parallel_for, and the threads that share them.
class Job {
 public:
  Job(std::size_t count, void (*call)(const void*, std::size_t), const void* task)
      : count_(count), call_(call), task_(task) {}

  void run(std::size_t n_threads);
  bool failed() const { return failed_.load(std::memory_order_relaxed); }

 private:
  void take_tasks();
  void await_helpers(std::size_t n_helpers);

  template <class Work>
  void catching(const Work& work) {
    try {
      work();
    } catch (...) {
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
  }

  const std::size_t count_;
  void (*const call_)(const void*, std::size_t);
  const void* const task_;
  std::atomic<std::size_t> next_{0};
  std::atomic<bool> failed_{false};
  std::exception_ptr error_;
  std::mutex mutex_;
  std::condition_variable helper_ended_;
  std::size_t ended_ = 0;
};

thread_local const Job* current_job = nullptr;
thread_local bool is_helper = false;
thread_local Clock::time_point next_poll;

void Job::take_tasks() {
  current_job = this;
  catching([this] {
    for (std::size_t i; (i = next_++) < count_;) {
      call_(task_, i);
      poll_interrupt();
    }
  });
  current_job = nullptr;
}

void Job::await_helpers(std::size_t n_helpers) {
  for (;;) {
    {
      std::unique_lock lock(mutex_);
      if (helper_ended_.wait_for(lock, kPollPeriod, [&] { return ended_ == n_helpers; })) return;
    }
    if (!failed()) catching(poll_interrupt);
  }
}

void Job::run(std::size_t n_threads) {
  std::vector<std::thread> helpers;
  helpers.reserve(n_threads - 1);
  try {
    while (helpers.size() + 1 < n_threads) {
      helpers.emplace_back([this] {
        is_helper = true;
        take_tasks();
        const std::lock_guard lock(mutex_);
        ++ended_;
        helper_ended_.notify_one();
      });
    }
  } catch (const std::system_error&) {
    // The system allows no more threads; those that did start share the tasks.
  }
  take_tasks();
  await_helpers(helpers.size());
  for (auto& helper : helpers) helper.join();
  if (error_) std::rethrow_exception(error_);
}

std::size_t default_threads() {
  if (const char* value = std::getenv("MANYFRONT_THREADS"); value && *value) {
    const std::string_view text = value;
    std::size_t count = 0;
    const auto parsed = std::from_chars(text.data(), text.data() + text.size(), count);
    require(parsed.ptr == text.data() + text.size() && count > 0,
            "MANYFRONT_THREADS must be a positive whole number, got '", text, "'");
    return count;
  }
#ifdef __linux__
  if (cpu_set_t cpus; sched_getaffinity(0, sizeof cpus, &cpus) == 0) return CPU_COUNT(&cpus);
#endif
  return std::max(1u, std::thread::hardware_concurrency());
}

}  // namespace

std::size_t threads() {
  const std::size_t limit = thread_limit;
  return limit ? limit : default_threads();
}

void set_threads(std::size_t count) { thread_limit = count; }

void set_interrupt_check(void (*check)()) { interrupt_check = check; }

void poll_interrupt() {
  if (current_job && current_job->failed()) throw Cancelled{};
  const auto check = interrupt_check.load(std::memory_order_relaxed);
  if (is_helper || !check) return;
  const auto now = Clock::now();
  if (now < next_poll) return;
  next_poll = now + kPollPeriod;
  check();
}

void run_tasks(std::size_t count, double nanoseconds, void (*call)(const void*, std::size_t),
               const void* task) {
  const double useful = std::min(static_cast<double>(count), nanoseconds / kNanosecondsPerThread);
  if (useful >= 2 && !current_job) {
    const std::size_t n_threads = std::min(threads(), static_cast<std::size_t>(useful));
    if (n_threads > 1) return Job(count, call, task).run(n_threads);
  }
  for (std::size_t i = 0; i < count; ++i) {
    call(task, i);
    if (useful >= 2) poll_interrupt();
  }
}

}  // namespace manyfront
