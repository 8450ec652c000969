#include "values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>

#include "gradus/ir/characters.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"

namespace gradus::replay {
namespace {

/// A log may write a truth value as `True` or `1`, and a whole number as `2.0`.
bool spells(std::string_view text, const ir::Model& model, const ir::ValueType& type,
            std::int64_t value) {
  const std::string name = ir::nameOfValue(model, type, {value});
  if (text == name) return true;
  if (type.kind == ir::ValueKind::Enum) return ir::sameName(text, name);
  if (text.ends_with(".0")) text.remove_suffix(2);
  return text == std::to_string(value) || boost::iequals(text, name);
}

bool holdsText(const ir::Model& model, const checker::Binding& binding, std::string_view text) {
  if (!binding.isChannel) return spells(text, model, binding.type, binding.contents[0]);
  text = ir::trimmed(text, "[] ");
  for (const std::int64_t value : binding.contents) {
    const std::string_view item = text.substr(0, text.find(','));
    if (!spells(ir::trimmed(item, " "), model, binding.type, value)) return false;
    text.remove_prefix(std::min(item.size() + 1, text.size()));
  }
  return text.empty();
}

}  // namespace

std::string listText(const Names& items) { return fmt::format("[{}]", fmt::join(items, ", ")); }

std::string_view withoutPath(std::string_view name) { return name.substr(name.rfind('.') + 1); }

std::optional<bool> hasValue(const checker::System& system, const checker::StateView& view,
                             std::string_view name, std::string_view text) {
  std::optional<bool> inSomeCopy;
  for (const checker::Binding& binding : view.values) {
    if (ir::sameName(binding.name, name)) return holdsText(system.model(), binding, text);
    if (ir::sameName(withoutPath(binding.name), name)) {
      inSomeCopy = inSomeCopy.value_or(false) || holdsText(system.model(), binding, text);
    }
  }
  return inSomeCopy;
}

std::string printWithValues(const checker::System& system, const checker::State& state) {
  const std::string values = checker::printChanges(system.model(), {}, system.values(state));
  return checker::printBriefly(system, state) + (values.empty() ? "" : " (" + values + ")");
}

}  // namespace gradus::replay
