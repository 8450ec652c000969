// Pairwise distinct witnesses or counterexamples from one state, the most telling first.
#pragma once

#include <cstddef>

#include "gradus/semantics/path.hpp"

namespace gradus::checker {

class TraceSource {
 public:
  virtual ~TraceSource() = default;

  /// Finds one more, or says that there is none. With `mayExtend`, earlier ones may go on further
  /// so that they stay distinct from it.
  virtual bool findNext(bool mayExtend) = 0;
  virtual Path path(std::size_t index) = 0;
  /// For a finite path, the first offset at which it could have ended.
  virtual Natural shownAt(std::size_t index) = 0;
  /// Asks for no more traces that share this one's states up to the offset.
  virtual void avoid(std::size_t /*index*/, const Natural& /*offset*/) {}
};

}  // namespace gradus::checker
