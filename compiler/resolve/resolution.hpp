// What the passes of name resolution share: the tables of names, and the errors about names.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "diagnostics/suggestion.hpp"
#include "gradus/compiler/compile.hpp"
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
  NameTable clocks;
  NameTable values;  ///< Gives places in Resolution::values.
};

/// A constant, member of an enum, parameter, variable or channel.
struct NamedValue {
  SymbolKind kind = SymbolKind::Constant;
  std::uint32_t id = ir::kNone;
  bool isArray = false;
  bool isBroken = false;  ///< An error hides its type or value.
  ir::Span span;
};

struct DefineFacts {
  const syntax::NamedFormula* tree = nullptr;
  std::size_t depth = 0;
  bool dependsOnSight = false;  ///< It is resolved again for each machine or root that uses it.
  bool isTooDeep = false;
  bool isBroken = false;  ///< Too deep, or on a cycle. Its uses stand for nothing.
  bool isUsed = false;
  ir::ExprId firstData = ir::kNone;  ///< Its body at its first use, if that is an expression.
};

/// What a formula speaks of. A connective has the greatest sort of its operands.
enum class Sort : std::uint8_t { Nothing, Data, MoreThanData };

struct EventRoles {
  bool isInput = false;
  bool isOutput = false;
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
  [[nodiscard]] std::string_view textAt(const ir::Span& span) const {
    return std::string_view(model.files[span.file]->text())
        .substr(span.begin, span.end - span.begin);
  }
  /// Whether an error about the name would only echo another, or would not be shown.
  [[nodiscard]] bool isExcused(const syntax::Name& name) const {
    return program.names.isDoubtful(name.id) || sink.closed();
  }

  /// The proposition of that name, which is new if there was none.
  ir::PropId propNamed(const syntax::Name& name);
  ir::ClockId declareClock(const syntax::Declared& clock, ir::MachineId owner, NameTable& table);

  [[nodiscard]] const ir::Vertex& vertexAt(const ir::PathStep& step) const {
    return model.machines[step.machine].vertices[step.vertex];
  }
  /// Each looks in the machine, unless that is kNone, and then in the file.
  [[nodiscard]] ir::ClockId findClock(const syntax::Name& name, ir::MachineId machine) const;
  [[nodiscard]] const NamedValue* findValue(const syntax::Name& name, ir::MachineId machine) const;
  /// Reports a name for a value that would hide another, or that a proposition or define has.
  void checkNewValue(const syntax::Name& name, ir::MachineId machine);
  /// Reports, once, a name that is no type.
  std::optional<ir::ValueType> typeOf(const syntax::Domain& domain);
  /// Reports a text that is too deep with its defines written out.
  bool checkDepth(const syntax::Node& node, const ir::Span& place, const std::string& subject);
  /// `Retry(limit)`
  [[nodiscard]] std::string signatureOf(ir::MachineId machine) const;

  /// Each records the use in the index, or reports the name and gives kNone.
  ir::MachineId useMachine(const syntax::Name& name);
  ir::VertexId useVertex(ir::MachineId machine, const syntax::Name& name);

  /// Offers the names of `things` to the suggestion, while the compilation's allowance lasts.
  template <typename Things, typename NameOf>
  void consider(Suggestion& suggestion, const Things& things, NameOf nameOf) {
    if (things.size() > comparisonsLeft_) return;
    comparisonsLeft_ -= things.size();
    for (const auto& thing : things) {
      if (const std::string_view name = nameOf(thing); !name.empty()) suggestion.consider(name);
    }
  }
  template <typename Things>
  void consider(Suggestion& suggestion, const Things& things) {
    consider(suggestion, things, [](const auto& thing) { return std::string_view(thing.name); });
  }

  void considerValues(Suggestion& suggestion, ir::MachineId machine);
  void considerClocks(Suggestion& suggestion, ir::MachineId machine);

  /// `print` spells the suggested name for the file.
  ir::Diagnostic& reportUnknown(const syntax::Name& name, std::string message,
                                const Suggestion& suggestion,
                                std::string (*print)(std::string_view));
  /// Adds a fix that adds the declaration to the machine, on a line below its entry.
  void offerDeclaration(ir::Diagnostic& error, const std::string& declaration,
                        ir::MachineId machine) const;
  void reportArgumentCount(const syntax::MachineUse& use, ir::MachineId machine);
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
  std::vector<ir::MachineId> innermostFirst;
  std::vector<ir::MachineId> tops;
  NameTable events;
  std::vector<EventRoles> eventRoles;  ///< By EventId.

  NameTable enums;
  NameTable fileValues;  ///< Gives places in `values`.
  NameTable localNames;  ///< Gives the first machine with a value or clock of that name.
  std::vector<NamedValue> values;
  std::vector<const syntax::Variable*> variableTrees;  ///< By VariableId.
  /// By ParameterId: what gave it its type, once something has.
  std::vector<ir::Span> typeOrigins;
  /// Those with a mismatch of type, which is one mistake however often it shows.
  std::set<ir::ParameterId> disputedParameters;
  std::vector<std::uint32_t> exprSizes;  ///< By ExprId, with defines written out.
  boost::unordered_flat_map<const syntax::Binder*, ir::BinderId> binderSymbols;
  std::size_t writtenOut = 0;  ///< Held to kMaxWrittenOut.

  std::vector<DefineFacts> defineFacts;   ///< By DefineId.
  std::vector<ir::DefineId> defineOrder;  ///< Each after those that it uses.
  std::size_t defineDepth = 0;            ///< The defines that are being resolved for a use.
  /// The bodies that are expressions, by define and Sight::key.
  boost::unordered_flat_map<std::pair<ir::DefineId, std::uint32_t>, ir::ExprId> dataBodies;
  boost::unordered_flat_map<std::pair<const void*, ir::MachineId>, Sort> sorts;

 private:
  std::size_t comparisonsLeft_ = 1'000'000;
};

/// The passes, in their order.
void declareMachines(Resolution& resolution);
void checkHierarchy(Resolution& resolution);
void declareDefines(Resolution& resolution);
void declareValues(Resolution& resolution, std::span<const ConstantOverride> overrides);
void orderDefines(Resolution& resolution);
void declareSpecs(Resolution& resolution);
void resolveMachineValues(Resolution& resolution);
void resolveTransitions(Resolution& resolution);
void resolveFormulas(Resolution& resolution);

}  // namespace gradus::compiler
