// Small sets, kept as sorted vectors.
#pragma once

#include <algorithm>
#include <vector>

namespace gradus::checker {

template <class Vector>
void sortUnique(Vector& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

template <class T>
bool inSorted(const std::vector<T>& items, const T& item) {
  return std::binary_search(items.begin(), items.end(), item);
}

}  // namespace gradus::checker
