// "Did you mean": the candidate that a misspelled word is closest to.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace gradus::compiler {

bool equalIgnoringCase(std::string_view a, std::string_view b);

class Suggestion {
 public:
  explicit Suggestion(std::string_view word);

  /// Of equally close candidates, the first wins. The text must outlive this object.
  void consider(std::string_view candidate);
  /// Nothing unless one is close enough to be a likely slip.
  [[nodiscard]] std::optional<std::string_view> best() const { return best_; }

 private:
  std::string_view word_;
  std::size_t toBeat_;
  std::optional<std::string_view> best_;
};

}  // namespace gradus::compiler
