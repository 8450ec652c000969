// What the passes of name resolution share: the tables of names, and the errors about names.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <string>
#include <vector>

#include "diagnostics/suggestion.hpp"
#include "resolve/dependencies.hpp"
#include "resolve/indexer.hpp"
#include "source/loader.hpp"

namespace gradus::compiler {

/// The ids of one kind of thing, by name. It gives kNone for a name that it lacks.
class NameTable {
 public:
  [[nodiscard]] std::uint32_t find(const syntax::Name& name) const {
    const auto entry = ids_.find(name.id);
    return entry == ids_.end() ? ir::kNone : entry->second;
  }
  /// Gives the id that the name has already, or adds it and gives kNone.
  std::uint32_t add(const syntax::Name& name, std::size_t id) {
    if (name.id == ir::kNone) return ir::kNone;
    const auto [entry, added] = ids_.try_emplace(name.id, static_cast<std::uint32_t>(id));
    return added ? ir::kNone : entry->second;
  }
  void reserve(std::size_t count) { ids_.reserve(count); }

 private:
  boost::unordered_flat_map<NameId, std::uint32_t> ids_;
};

struct MachineScope {
  syntax::Machine* tree = nullptr;
  NameTable vertices;
};

class Resolution {
 public:
  Resolution(Program& input, ir::Model& output, Sink& diagnostics, SymbolIndex* symbols)
      : program(input), model(output), sink(diagnostics), index(symbols, input.names) {}

  [[nodiscard]] std::string text(const syntax::Name& name) const {
    return std::string(program.names[name.id]);
  }
  /// The name as a message shows it.
  [[nodiscard]] std::string shown(const syntax::Name& name) const {
    return codeName(program.names[name.id]);
  }
  /// Whether an error about the name would only echo another, or would not be shown.
  [[nodiscard]] bool isExcused(const syntax::Name& name) const {
    return program.names.isDoubtful(name.id) || sink.closed();
  }

  /// The proposition of that name, which is new if there was none.
  ir::PropId propNamed(const syntax::Name& name);
  ir::ClockId declareClock(const syntax::Declared& clock, ir::MachineId owner, NameTable& table);

  /// Each records the use in the index, or reports the name and gives kNone.
  ir::MachineId useMachine(const syntax::Name& name);
  ir::VertexId useVertex(ir::MachineId machine, const syntax::Name& name);

  /// Offers the names of `things` to the suggestion, while the compilation's allowance lasts.
  template <typename Things, typename NameOf>
  void consider(Suggestion& suggestion, const Things& things, NameOf nameOf) {
    if (things.size() > comparisonsLeft_) return;
    comparisonsLeft_ -= things.size();
    for (const auto& thing : things) suggestion.consider(nameOf(thing));
  }
  template <typename Things>
  void consider(Suggestion& suggestion, const Things& things) {
    consider(suggestion, things, [](const auto& thing) { return std::string_view(thing.name); });
  }

  /// `print` spells the suggested name for the file.
  ir::Diagnostic& reportUnknown(const syntax::Name& name, std::string message,
                                const Suggestion& suggestion,
                                std::string (*print)(std::string_view));
  /// Adds a fix that declares the name in the machine, on a line below its entry.
  void offerDeclaration(ir::Diagnostic& error, std::string_view keyword, const syntax::Name& name,
                        ir::MachineId machine) const;
  void reportDuplicate(const syntax::Name& name, std::string_view kind, const ir::Span& first);
  void reportNotABox(const syntax::Name& name, const ir::Vertex& node);
  /// `nameOf` gives the name of a dependency's target.
  void reportCycle(std::string_view diagnosticCode, std::string_view kind, std::string_view verb,
                   std::span<const Dependency> cycle,
                   const std::function<std::string_view(std::uint32_t)>& nameOf);

  Program& program;
  ir::Model& model;
  Sink& sink;
  Indexer index;
  NameTable machines;
  NameTable props;
  NameTable defines;
  NameTable fileClocks;
  std::vector<ir::Span> propSpans;   ///< By PropId: where each first stands.
  std::vector<MachineScope> scopes;  ///< By MachineId.
  bool hierarchyInDoubt = false;     ///< Errors hide which machines the boxes use.

 private:
  std::size_t comparisonsLeft_ = 1'000'000;
};

/// The passes, in their order.
void declareMachines(Resolution& resolution);
void checkHierarchy(Resolution& resolution);
void resolveTransitions(Resolution& resolution);
void resolveFormulas(Resolution& resolution);

}  // namespace gradus::compiler
