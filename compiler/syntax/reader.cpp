#include "syntax/reader.hpp"

#include "gradus/ir/codes.hpp"

namespace gradus::compiler {

void readFile(const Destination& to) {
  Scanner scanner(to.text);
  PieceParser parser;
  std::vector<Lexeme> tokens;
  bool inside = false;
  while (!to.sink.closed()) {
    while (tokens.empty() || (tokens.back().type != Tok::Semicolon && tokens.back().type != Tok::End)) {
      if (const Lexeme next = scanner.next(); !isComment(next.type)) tokens.push_back(next);
    }
    if (tokens[0].type == Tok::End && !inside) return;
    std::size_t used = 1;
    if (inside && tokens[0].type == Tok::CloseBrace) {
      to.file.machines.back().extent.end = tokens[0].end;
      inside = false;
    } else {
      const Attempt attempt = parser.parse(tokens, inside ? Scope::Machine : Scope::File);
      if (!attempt.parsed()) {
        const Lexeme& at = tokens[attempt.stop];
        to.sink.error(ir::codes::kSyntax, {to.file.id, at.begin, at.end}, "unexpected " + code(at.in(to.text)));
        to.file.damaged = true;
        return;
      }
      used = attempt.stop;
      if (inside) parser.addMember(to, to.file.machines.back());
      if (!inside) parser.addItem(to);
      inside = inside || tokens[0].type == Tok::Machine;
    }
    tokens.erase(tokens.begin(), tokens.begin() + static_cast<std::ptrdiff_t>(used));
  }
}

}  // namespace gradus::compiler
