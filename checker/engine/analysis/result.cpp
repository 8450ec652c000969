#include "gradus/engine/result.hpp"

namespace gradus::checker {

const char* nameOf(Verdict verdict) {
  if (verdict == Verdict::Unknown) return "unknown";
  return verdict == Verdict::Holds ? "holds" : "fails";
}

}  // namespace gradus::checker
