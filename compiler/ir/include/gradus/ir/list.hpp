// A vector that takes one word while it is empty. A model may have millions of transitions, and
// most of their lists are empty.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace gradus::ir {

template <typename T>
class List {
 public:
  using value_type = T;
  using const_iterator = typename std::vector<T>::const_iterator;

  List() = default;
  List(const List& other) : items_(other.empty() ? nullptr : new std::vector<T>(other.all())) {}
  List(List&&) noexcept = default;
  List& operator=(List other) noexcept {
    items_ = std::move(other.items_);
    return *this;
  }
  ~List() = default;

  [[nodiscard]] const std::vector<T>& all() const { return items_ ? *items_ : kEmpty; }
  operator const std::vector<T>&() const { return all(); }

  [[nodiscard]] bool empty() const { return !items_; }
  [[nodiscard]] std::size_t size() const { return all().size(); }
  [[nodiscard]] const_iterator begin() const { return all().begin(); }
  [[nodiscard]] const_iterator end() const { return all().end(); }
  [[nodiscard]] const T& front() const { return all().front(); }
  [[nodiscard]] const T& back() const { return all().back(); }
  const T& operator[](std::size_t index) const { return all()[index]; }

  void push_back(T item) {
    if (!items_) items_ = std::make_unique<std::vector<T>>();
    items_->push_back(std::move(item));
  }

 private:
  static inline const std::vector<T> kEmpty;
  std::unique_ptr<std::vector<T>> items_;
};

}  // namespace gradus::ir
