// From the generated parser's contexts to the syntax tree.
#pragma once

#include "syntax/formula_lowering.hpp"

namespace gradus::compiler {

void lowerItem(const Grammar::ItemContext& item, std::span<const Lexeme> tokens,
               const Destination& destination);
void lowerMember(const Grammar::MemberContext& member, std::span<const Lexeme> tokens,
                 const Destination& destination, syntax::Machine& machine);

}  // namespace gradus::compiler
