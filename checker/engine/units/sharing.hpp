// Which boxes get units of their own.
#pragma once

#include <optional>

#include "gradus/semantics/layout.hpp"

namespace gradus::checker {

class Sharing {
 public:
  explicit Sharing(const Program& program) : program_(program) {}

  /// The copy that fills the outermost active box with a unit of its own, within a copy.
  [[nodiscard]] std::optional<Copy> sharedBox(const State& state, const Copy& copy) const;

 private:
  const Program& program_;
};

}  // namespace gradus::checker
