// What an entry says about the state: where it is, or what a variable holds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "alphabet.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::replay {

class Claims {
 public:
  Claims(const checker::System& system, const Alphabet& alphabet)
      : system_(system), alphabet_(alphabet) {}

  /// Whether the model has the places or the variable that an entry names.
  [[nodiscard]] bool isKnown(const Entry& entry);
  /// A box stands for anywhere inside it. A variable of an inactive copy may hold anything.
  [[nodiscard]] bool holds(const Entry& entry, const checker::StateView& view);
  /// "state Try1.Wait" or "tries = 2"
  [[nodiscard]] static std::string describe(const Entry& entry);

 private:
  /// Empty if one of them is unknown.
  const std::vector<checker::Place>& placesOf(const std::string& text);

  const checker::System& system_;
  const Alphabet& alphabet_;
  TextMap<std::vector<checker::Place>> places_;
  TextMap<bool> variables_;
};

}  // namespace gradus::replay
