// The generated parser, run on one declaration at a time. Only its .cpp files know ANTLR.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "diagnostics/sink.hpp"
#include "syntax/names.hpp"
#include "syntax/scanner.hpp"
#include "syntax/tree.hpp"

namespace gradus::compiler {

/// The grammar's `item`, or its `member`.
enum class Scope : std::uint8_t { File, Machine };

/// The part of the grammar in which a parse failed.
enum class Construct : std::uint8_t {
  Other,
  Start,
  Labels,
  Transition,
  Formula,
  Grade,
  Domain,
  Location
};

struct Attempt {
  enum class Outcome : std::uint8_t { Parsed, Failed, TooDeep };

  Outcome outcome = Outcome::Parsed;
  std::size_t stop = 0;  ///< The first token that it did not take.
  Construct construct = Construct::Other;
  std::vector<Tok> expected;  ///< What had to come there; optional parts are not listed.

  [[nodiscard]] bool parsed() const { return outcome == Outcome::Parsed; }
};

/// What the declarations of one file are added to.
struct Destination {
  std::string_view text;
  syntax::File& file;
  Names& names;
  Sink& sink;
  /// For the formatter, which cannot tell a keyword from a name: where each token starts that the
  /// syntax joins to the one before it, as the `(` of `min(` or the `1` of `-1`.
  std::vector<std::uint32_t>* joined = nullptr;
};

class PieceParser {
 public:
  PieceParser();
  ~PieceParser();

  /// Parses a declaration from the start of the tokens. A name without text stands for a missing
  /// one.
  Attempt parse(std::span<const Lexeme> tokens, Scope scope);

  /// Each adds what was last parsed, whose tokens must still be there.
  void addItem(const Destination& destination);
  void addMember(const Destination& destination, syntax::Machine& machine);

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace gradus::compiler
