// One file as it is written, with its names not yet resolved.
#pragma once

#include <boost/container/deque.hpp>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "gradus/ir/model.hpp"

namespace gradus::compiler::syntax {

struct Name {
  std::uint32_t id = ir::kNone;  ///< In the compilation's Names; kNone if it is absent.
  ir::Span span;
};

struct Vertex {
  Name name;
  Name machine;
  bool isBox = false;
  bool isEntry = false;
  bool isExit = false;
  bool isFinal = false;
  std::uint32_t firstLabel = 0;  ///< With `labelCount`, a range of Machine::labels.
  std::uint32_t labelCount = 0;
  ir::Span extent;
};

struct Comparison {
  Name clock;
  ir::Relation relation = ir::Relation::Less;
  ir::Decimal bound;
  ir::Span span;
};

/// The clauses that large models seldom have.
struct Effects {
  std::vector<Comparison> guard;
  std::vector<Name> emits;
  std::vector<Name> resets;
};

struct Transition {
  ir::SourceKind kind = ir::SourceKind::Node;
  Name source;
  Name exit;
  Name target;
  Name event;
  ir::Span span;
  std::unique_ptr<Effects> effects;
};

/// One name of a `prop` or `clock` declaration.
struct Declared {
  Name name;
  ir::Span extent;
};

struct Machine {
  Name name;
  ir::Span extent;
  bool damaged = false;  ///< A member could not be read.
  // Deques, because one machine can be a whole large file, and a vector is copied as it grows.
  boost::container::deque<Vertex> vertices;
  boost::container::deque<Transition> transitions;
  std::vector<Name> labels;
  std::vector<Declared> clocks;
};

/// Op::Prop stands for any name, a define's too.
struct FormulaNode {
  ir::Op op = ir::Op::True;
  ir::Temporal temporal = ir::Temporal::Next;
  std::uint64_t grade = 0;
  std::vector<std::uint32_t> operands;  ///< Earlier nodes of the same formula.
  std::vector<Name> names;
  ir::Span span;
};

/// A define or a spec.
struct NamedFormula {
  Name name;
  std::optional<Name> root;
  std::vector<FormulaNode> nodes;  ///< The outermost is last.
  ir::Span extent;
};

struct File {
  ir::FileId id = ir::kNone;
  std::vector<Name> imports;
  std::vector<Declared> props;
  std::vector<Declared> clocks;
  std::vector<Machine> machines;
  std::vector<NamedFormula> defines;
  std::vector<NamedFormula> specs;
  std::vector<ir::Suppression> suppressions;
  bool damaged = false;  ///< Some declaration could not be read.
};

}  // namespace gradus::compiler::syntax
