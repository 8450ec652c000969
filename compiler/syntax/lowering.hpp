// From the generated parser's contexts to the syntax tree.
#pragma once

#include <GradusParser.h>

#include <span>

#include "syntax/piece_parser.hpp"

namespace gradus::compiler {

using Grammar = grammar::GradusParser;

/// A context's tokens know only their index in `tokens`.
void lowerItem(const Grammar::ItemContext& item, std::span<const Lexeme> tokens,
               const Destination& destination);
void lowerMember(const Grammar::MemberContext& member, std::span<const Lexeme> tokens,
                 const Destination& destination, syntax::Machine& machine);

}  // namespace gradus::compiler
