// Giving up and taking the GIL.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>

namespace manyfront::bindings {

/// While Python shuts down, it ends a daemon thread that asks for the GIL by unwinding its stack,
/// which C++ would answer with an abort. Such a thread sleeps until the process ends instead.
template <class Take>
auto take_gil_or_sleep(const Take& take) {
  try {
    return take();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

class GilReleased {
 public:
  GilReleased() : state_(PyEval_SaveThread()) {}
  GilReleased(const GilReleased&) = delete;
  ~GilReleased() {
    take_gil_or_sleep([this] { PyEval_RestoreThread(state_); });
  }

 private:
  PyThreadState* state_;
};

class GilHeld {
 public:
  GilHeld() : state_(take_gil_or_sleep([] { return PyGILState_Ensure(); })) {}
  GilHeld(const GilHeld&) = delete;
  ~GilHeld() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_;
};

using WithoutGil = pybind11::call_guard<GilReleased>;

}  // namespace manyfront::bindings
