// The values in a state, as a front end sees them, and what it is told when one is out of range.
#include <fmt/format.h>

#include <algorithm>

#include "bits.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/semantics/layout.hpp"
#include "gradus/semantics/system.hpp"

namespace gradus::checker {
namespace {

/// Calls `visit(binding, variable, offset)` for each cell of the file and of the active copies,
/// with a binding that lacks only its contents.
template <class Visit>
void forCells(const System& system, const State& state, const Visit& visit) {
  const Program& program = system.program();
  const auto visitAll = [&](VariableId first, VariableId end, const Place& owner,
                            std::uint32_t start) {
    if (first == end) return;
    std::string prefix;
    for (const std::string& name : system.names(owner)) prefix += name + '.';
    for (VariableId id = first; id < end; ++id) {
      const Variable& variable = program.variables()[id];
      const ir::Variable& definition = program.model().variables[variable.definition];
      for (std::uint32_t cell = 0; cell < variable.cells; ++cell) {
        visit(Binding{prefix + program.nameOfCell(id, cell), variable.definition, owner,
                      definition.domain.type, definition.isChannel()},
              variable, start + variable.offset + cell * variable.cellBits());
      }
    }
  };
  if (!program.hasVariables()) return;
  const Layout layout(program);
  const Copy root = layout.root(system.root());
  Place place;
  visitAll(0, program.fileVariables(), place, 0);
  visitAll(program[root.instance].firstVariable, program[root.instance].endOfVariables, place,
           root.offset);
  layout.forActive(state, root, [&](const Copy& copy, VertexId vertex) {
    place.resize(copy.depth);
    place.push_back(vertex);
    if (const Copy inner = layout.inner(copy, vertex); inner.instance != ir::kNone) {
      visitAll(program[inner.instance].firstVariable, program[inner.instance].endOfVariables, place,
               inner.offset);
    }
    return true;
  });
}

}  // namespace

std::vector<Binding> System::values(const State& state) const {
  std::vector<Binding> values;
  forCells(*this, state, [&](Binding binding, const Variable& variable, std::uint32_t cell) {
    const std::uint64_t count =
        binding.isChannel ? Bits::get(state, {cell, variable.lengthBits}) : 1;
    for (std::uint64_t i = 0; i < count; ++i) {
      binding.contents.push_back(static_cast<std::int64_t>(
          Bits::get(state, variable.slot(cell, i)) + static_cast<std::uint64_t>(variable.low)));
    }
    values.push_back(std::move(binding));
  });
  return values;
}

bool System::setValues(const std::vector<Binding>& values, State& state) const {
  std::size_t used = 0;
  bool fits = true;
  const State places = state;
  forCells(
      *this, places, [&](const Binding& binding, const Variable& variable, std::uint32_t cell) {
        const auto isNamed = [&](const Binding& other) {
          return ir::sameName(other.name, binding.name);
        };
        // They usually come in order.
        auto given = values.begin() + static_cast<std::ptrdiff_t>(used);
        if (given == values.end() || !isNamed(*given)) {
          given = std::find_if(values.begin(), values.end(), isNamed);
        }
        std::span<const std::int64_t> contents(&variable.initial, binding.isChannel ? 0 : 1);
        if (given != values.end()) {
          contents = given->contents;
          used = std::min(used + 1, values.size());
        }
        fits = fits &&
               (binding.isChannel ? contents.size() <= variable.capacity : contents.size() == 1) &&
               std::all_of(contents.begin(), contents.end(), [&](std::int64_t value) {
                 return value >= variable.low && value <= variable.high;
               });
        if (!fits) return;
        if (binding.isChannel) Bits::set(state, {cell, variable.lengthBits}, contents.size());
        for (std::size_t i = 0; i < contents.size(); ++i) {
          Bits::set(
              state, variable.slot(cell, i),
              static_cast<std::uint64_t>(contents[i]) - static_cast<std::uint64_t>(variable.low));
        }
      });
  return fits && used == values.size();
}

std::string printContents(const ir::Model& model, const Binding& binding) {
  std::string text;
  for (const std::int64_t value : binding.contents) {
    text += (text.empty() ? "" : ", ") + ir::printValue(model, binding.type, {value});
  }
  return binding.isChannel ? '[' + text + ']' : text;
}

ir::Diagnostic System::diagnose(const Fault& fault) const {
  ir::Diagnostic error{
      ir::Severity::Error, ir::codes::kOutOfRange, {}, model().exprs[fault.source].span};
  const std::string text = ir::printExpr(model(), fault.source);
  if (fault.variable == ir::kNone) {
    error.message = fmt::format(fault.kind == Fault::Kind::Overflow
                                    ? fmt::runtime("`{}` does not fit in 64 bits")
                                    : fmt::runtime("`{}` divides by 0"),
                                text);
    return error;
  }
  const Variable& variable = program_->variables()[fault.variable];
  const ir::Variable& definition = model().variables[variable.definition];
  const std::string name = ir::printPropName(definition.name);
  if (fault.kind == Fault::Kind::Index) {
    error.message = fmt::format("the index of `{}` can be {}, but `{}` has only the indexes 0..{}",
                                text, fault.value, name, variable.cells - 1);
  } else if (fault.kind == Fault::Kind::FullChannel) {
    error.message = fmt::format("one step can send more to `{}` than fits in its size of {}", text,
                                variable.capacity);
  } else {
    error.message = fmt::format("`{}` can be {} {}, outside its range {}..{}", name,
                                definition.isChannel() ? "sent" : "set to", fault.value,
                                variable.low, variable.high);
  }
  error.notes.push_back({fmt::format("`{}` is declared here", name), definition.span});
  return error;
}

}  // namespace gradus::checker
