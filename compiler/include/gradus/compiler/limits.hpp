// The largest input that the compiler takes.
#pragma once

#include <cstddef>
#include <cstdint>

namespace gradus::compiler {

inline constexpr std::size_t kMaxFileBytes = std::size_t{64} << 20U;
/// The main file and all that it imports.
inline constexpr std::size_t kMaxFiles = 10'000;
/// Names, numbers and symbols from one `;` to the next.
inline constexpr std::size_t kMaxDeclarationTokens = 2'000'000;
/// Operators and parentheses around an atom, through defines too. A chain such as `a & b & c` is
/// one level. Code may therefore recurse on a formula.
inline constexpr std::size_t kMaxFormulaDepth = 1'000;
/// Operators and atoms of one expression, with its defines written out.
inline constexpr std::size_t kMaxExpressionSize = 1'000'000;
/// Operators and atoms that writing out `forall` and `exists` in specs may make, in all.
inline constexpr std::size_t kMaxWrittenOut = 500'000;
inline constexpr std::int64_t kMaxGrade = 1'000'000'000'000'000'000;
/// Boxes around a node.
inline constexpr std::size_t kMaxHierarchyDepth = 100'000;
/// Errors, and likewise warnings, that one compilation reports.
inline constexpr std::size_t kMaxDiagnostics = 100;

}  // namespace gradus::compiler
