// Gets past a mistake with one error, and keeps as much of the declaration as it can.
#pragma once

#include <cstddef>
#include <optional>

#include "syntax/failure.hpp"

namespace gradus::compiler {

class Recovery {
 public:
  explicit Recovery(PieceParser& parser) : parser_(parser) {}

  /// Reports the mistake and changes the tokens, so that another parse gets further. False if what
  /// is left may not be what the user meant; its names are then marked as doubtful.
  bool recover(const Failure& failure);

 private:
  bool dropForeignComment(const Failure& failure);
  std::optional<bool> followBestGuess(const Failure& failure);
  bool endEarly(const Failure& failure, std::size_t end);
  void skipRest(const Failure& failure, ir::Diagnostic error);
  /// The fewest tokens that finish the declaration after its first `count`, if there are a few.
  std::optional<std::vector<Lexeme>> completion(const Failure& failure, std::size_t count);
  /// Parses the first `count` tokens as the splice would change them, while the allowance lasts.
  std::optional<Attempt> tryOut(const Failure& failure, std::size_t count, const Splice& splice);

  PieceParser& parser_;
  std::size_t allowance_ = 100'000;  ///< Tokens that may still be parsed on trial.
};

/// Marks the names in a stretch of text as doubtful, also those behind an unclosed quote or
/// comment.
void doubtNames(const Destination& destination, std::uint32_t begin, std::uint32_t end);

}  // namespace gradus::compiler
