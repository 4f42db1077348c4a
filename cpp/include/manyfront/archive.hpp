// The state of a search as bytes, which only the same build can read back.
#pragma once

#include <cstddef>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

namespace manyfront {

/// Writes or reads values. A class takes part by a method `exchange(Archive&)` that lists the
/// members which change during a run. Bytes are read only into an object that was constructed as
/// the one that wrote them, and are trusted but for their length.
class Archive {
 public:
  /// For writing.
  Archive() = default;
  /// For reading. It keeps a reference to the bytes.
  explicit Archive(std::string_view bytes) : unread_(bytes), is_reading_(true) {}

  template <class... Values>
  void operator()(Values&... values) {
    (exchange(values), ...);
  }

  const std::string& written() const { return written_; }
  bool is_finished() const { return unread_.empty(); }

 private:
  template <class T>
  void exchange(T& value) {
    if constexpr (requires { value.exchange(*this); }) {
      value.exchange(*this);
    } else if constexpr (std::is_trivially_copyable_v<T>) {
      exchange_bytes(&value, sizeof value);
    } else {
      std::apply([&](auto&... parts) { (*this)(parts...); }, value);
    }
  }

  template <class T, class Allocator>
  void exchange(std::vector<T, Allocator>& values) {
    std::size_t size = values.size();
    exchange(size);
    require_left(size);
    if constexpr (std::is_default_constructible_v<T>) {
      values.resize(size);
    } else if (size != values.size()) {
      if (values.empty()) throw std::invalid_argument("the stored state does not fit");
      values.resize(size, T(values.front()));
    }
    if constexpr (std::is_same_v<T, bool>) {
      for (auto&& flag : values) {
        bool copy = flag;
        exchange(copy);
        flag = copy;
      }
    } else if constexpr (std::is_trivially_copyable_v<T>) {
      exchange_bytes(values.data(), size * sizeof(T));
    } else {
      for (T& value : values) exchange(value);
    }
  }

  void exchange_bytes(void* data, std::size_t size) {
    if (size == 0) return;
    if (!is_reading_) return void(written_.append(static_cast<const char*>(data), size));
    require_left(size);
    std::memcpy(data, unread_.data(), size);
    unread_.remove_prefix(size);
  }

  void require_left(std::size_t size) const {
    if (is_reading_ && size > unread_.size())
      throw std::invalid_argument("the stored state is cut short");
  }

  std::string written_;
  std::string_view unread_;
  bool is_reading_ = false;
};

}  // namespace manyfront
