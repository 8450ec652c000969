// Resolves the names of expressions, checks their types, and adds them to the model.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "gradus/ir/evaluate.hpp"
#include "resolve/resolution.hpp"

namespace gradus::compiler {

inline constexpr ir::ValueType kBool{ir::ValueKind::Bool};
inline constexpr ir::ValueType kNumber{ir::ValueKind::Number};
inline constexpr ir::ValueType kTime{ir::ValueKind::Time};

/// The type that a place needs, if it needs one.
using Wanted = std::optional<ir::ValueType>;

/// Where a text stands, and so which names are in sight.
struct Sight {
  enum class Kind : std::uint8_t {
    Declaration,   ///< In `machine`, or in the file if that is kNone.
    Spec,          ///< `machine` is the root.
    SharedDefine,  ///< In a define that means the same everywhere, but for its `@` paths.
    Unsure,        ///< As Spec, but the root is a guess or unknown, so what it lacks is no error.
  };

  Kind kind = Kind::Declaration;
  ir::MachineId machine = ir::kNone;
  std::vector<ir::Value> arguments;  ///< Of the root.
  std::uint32_t key = ir::kNone;     ///< Equal for sights in which every define means the same.
};

/// Each function that gives an id gives kNone after an error, or where an earlier one hides it.
class Expressions {
 public:
  Expressions(Resolution& resolution, Sight sight) : r_(resolution), sight_(std::move(sight)) {}

  [[nodiscard]] const Sight& sight() const { return sight_; }

  ir::ExprId resolve(const syntax::Node& node, const Wanted& wanted);
  /// `what` names the place, as in "the size of an array".
  ir::ExprId constant(const syntax::Node& node, const Wanted& wanted, std::string_view what);
  /// A constant that is worked out, as a Literal.
  ir::ExprId literal(const syntax::Node& node, const Wanted& wanted, std::string_view what);
  /// Reports a fault, unless it is only that the root's arguments are unknown.
  std::optional<ir::Value> valueOf(ir::ExprId id);
  std::optional<ir::Decimal> timeBoundOf(ir::ExprId id);
  /// Refuses a decimal as the index of an event.
  ir::ExprId eventIndex(ir::ExprId id);
  /// Whether it is a bare name that nothing in sight declares.
  [[nodiscard]] bool isUndeclared(const syntax::Node& node) const;
  /// An element of the variables, or of the channels.
  ir::ExprId variable(const syntax::Node& node, bool isChannel);
  /// An operator from Not to Iff over some of a node's operands.
  ir::ExprId connective(ir::ExprOp op, std::vector<ir::ExprId> operands, const ir::Span& span);
  /// The body of a define that speaks only of data.
  ir::ExprId bodyOf(ir::DefineId define);
  /// Gives the parameters their types. None if any is wrong.
  std::vector<ir::ExprId> arguments(const syntax::MachineUse& use, ir::MachineId machine);

  std::optional<ir::Domain> domain(const syntax::Domain& tree);
  /// Brings the name into sight until `unbind`, even if it gives kNone.
  ir::BinderId bind(const syntax::Binder& tree, const ir::Span& scope);
  void unbind() { bound_.pop_back(); }
  /// Calls `each` with the name standing for each of its values. It gives false to stop after an
  /// error. With no values, it is called once, only to have its names checked. Gives the number of
  /// values, or nothing after an error.
  std::optional<std::size_t> writeOut(const syntax::Node& quantifier,
                                      const std::function<bool()>& each);

  Sort sortOf(const syntax::Node& node);
  /// Whether it is a relation with a clock on its left.
  [[nodiscard]] bool comparesClock(const syntax::Node& node) const;
  /// For a node that compares a clock. In a spec, `path` gets the way to the clock's owner.
  std::optional<ir::Comparison> comparison(const syntax::Node& node,
                                           std::vector<ir::PathStep>& path);

  /// A vertex of the machine, with the index that it needs if it is an array.
  std::optional<ir::PathStep> step(ir::MachineId machine, const syntax::Step& tree);
  /// In a spec: the vertices that the steps name from the root, with Literal indexes that their
  /// arrays have. With `toBox`, the last must be a box too.
  std::optional<std::vector<ir::PathStep>> pathFromRoot(std::span<const syntax::Step> steps,
                                                        bool toBox);

 private:
  struct BoundName {
    NameId name = ir::kNone;
    ir::BinderId binder = ir::kNone;
    ir::BinderId symbol = ir::kNone;  ///< The first binder made from the same text.
    ir::Span span;
    std::optional<std::int64_t> value;  ///< While it is written out.
  };

  ir::ExprId add(ir::Expr expr);
  ir::ExprId add(ir::ExprOp op, const ir::ValueType& type, std::vector<ir::ExprId> operands,
                 const ir::Span& span, std::uint32_t ref = ir::kNone);
  ir::ExprId addLiteral(const ir::ValueType& type, const ir::Value& value, const ir::Span& span);
  ir::ExprId check(ir::ExprId id, const Wanted& wanted);
  [[nodiscard]] bool isOpen(ir::ExprId id) const;
  ir::ExprId operation(const syntax::Node& node, const Wanted& wanted);
  ir::ExprId arithmetic(const syntax::Node& node, const Wanted& wanted);
  ir::ExprId equality(const syntax::Node& node);
  ir::ExprId quantifier(const syntax::Node& node);
  ir::ExprId atom(const syntax::Node& node);

  // References
  ir::ExprId reference(const syntax::Node& node, const Wanted& wanted);
  ir::ExprId bound(const BoundName& name, const syntax::Node& node);
  ir::ExprId named(const NamedValue& value, const syntax::Node& node);
  ir::ExprId element(const NamedValue& value, const syntax::Node& node,
                     std::vector<ir::PathStep> path);
  ir::ExprId ofCopy(const syntax::Node& node);
  ir::ExprId useDefine(ir::DefineId define, const syntax::Node& node);
  bool refuseIndex(const syntax::Step& step, std::string_view kind);
  [[nodiscard]] const BoundName* findBound(const syntax::Name& name) const;
  [[nodiscard]] ir::ClockId findClock(const syntax::Node& node) const;
  bool hasIndex(const ir::PathStep& step, std::span<const ir::Value> arguments);

  // Errors
  void reportUnknown(const syntax::Node& node, const Wanted& wanted);
  void reportUnknownAtom(const syntax::Node& node);
  void reportUnknownValue(const syntax::Node& node, const Wanted& wanted);
  /// Whether it is as `Msg.syn`.
  bool reportQualifiedMember(const syntax::Node& node);
  void reportMismatch(ir::ExprId id, const ir::ValueType& wanted);
  void reportMoreThanData(const syntax::Node& node);
  void reportClock(const syntax::Node& node);
  void reportFault(ir::Fault fault, ir::ExprId at);
  [[nodiscard]] std::string shown(const ir::Span& span) const;
  [[nodiscard]] std::string describe(const ir::ValueType& type) const;

  Resolution& r_;
  Sight sight_;
  std::vector<BoundName> bound_;
  std::string_view constantFor_;  ///< The place, while a constant is resolved.
  bool channelWanted_ = false;    ///< By the next reference.
  bool clockMisplaced_ = false;   ///< In the outermost operation that is being resolved.
  std::size_t operationDepth_ = 0;
  bool checkingOnly_ = false;               ///< Within a `forall` or `exists` that has no values.
  const syntax::Node* relation_ = nullptr;  ///< The innermost that is being resolved.
};

}  // namespace gradus::compiler
