#include "syntax/token_window.hpp"

#include <algorithm>

#include "gradus/compiler/limits.hpp"

namespace gradus::compiler {

std::optional<std::string_view> directiveText(std::string_view comment) {
  constexpr std::string_view kMark = "gradus:";
  comment =
      withoutLeadingSpace(comment.substr(std::min(comment.find_first_not_of('/'), comment.size())));
  if (!comment.starts_with(kMark)) return std::nullopt;
  return withoutLeadingSpace(comment.substr(kMark.size()));
}

void TokenWindow::scanOne() {
  const std::size_t known = directives_.size();
  Lexeme next = scanner_.next();
  for (; isComment(next.type); next = scanner_.next()) {
    if (next.type == Tok::LineComment && directiveText(next.in(text_))) {
      directives_.push_back({next, lastScanned_, {}});
    }
  }
  for (std::size_t i = known; i < directives_.size(); ++i) directives_[i].after = next;
  tokens_.push_back(lastScanned_ = next);
}

std::span<const Lexeme> TokenWindow::declaration() {
  for (searched_ = std::max(searched_, first_); searched_ - first_ <= kMaxDeclarationTokens;
       ++searched_) {
    if (searched_ == tokens_.size()) scanOne();
    if (tokens_[searched_].type == Tok::Semicolon || tokens_[searched_].type == Tok::End) break;
  }
  return std::span(tokens_).subspan(first_, std::min(searched_ + 1, tokens_.size()) - first_);
}

void TokenWindow::drop(std::size_t count) {
  droppedEnd_ = endBefore(count);
  first_ += count;
  if (first_ == tokens_.size()) {
    tokens_.clear();
    first_ = searched_ = 0;
  }
}

void TokenWindow::discard(std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) splicedBraces_ -= braceStep((*this)[i].type);
  drop(count);
}

void TokenWindow::apply(const Splice& splice) {
  for (std::size_t i = 0; i < splice.removed; ++i) {
    splicedBraces_ -= braceStep((*this)[splice.index + i].type);
  }
  for (const Lexeme& lexeme : splice.inserted) splicedBraces_ += braceStep(lexeme.type);
  const auto from = tokens_.begin() + static_cast<std::ptrdiff_t>(first_ + splice.index);
  tokens_.insert(tokens_.erase(from, from + static_cast<std::ptrdiff_t>(splice.removed)),
                 splice.inserted.begin(), splice.inserted.end());
  searched_ = first_;
}

bool TokenWindow::startsLine(std::size_t index) {
  const std::uint32_t from = endBefore(index);
  return hasLineBreak(text_.substr(from, (*this)[index].begin - from));
}

bool TokenWindow::startsItem(std::size_t index) {
  if (!isName((*this)[index + 1].type)) return false;
  const Tok third = (*this)[index + 2].type;
  switch ((*this)[index].type) {
    case Tok::Machine:
    case Tok::Parallel:
      return third == Tok::OpenBrace || third == Tok::OpenParen;
    case Tok::Enum:
      return third == Tok::OpenBrace;
    case Tok::Timed:
      return (*this)[index + 1].type == Tok::Spec && isName(third);
    case Tok::Spec:
      return third == Tok::Colon || third == Tok::For;
    case Tok::Var:
    case Tok::Channel:
      return third == Tok::Colon || third == Tok::OpenBracket;
    case Tok::Define:
    case Tok::Const:
      return third == Tok::Assign;
    case Tok::Import:
      return (*this)[index + 1].type == Tok::Quoted;
    case Tok::Prop:
    case Tok::Clock:
      return third == Tok::Comma || third == Tok::Semicolon || startsLine(index + 2);
    default:
      return false;
  }
}

bool TokenWindow::startsMember(std::size_t index) {
  const Tok first = (*this)[index].type;
  const Tok second = (*this)[index + 1].type;
  if (!isName(first)) return false;
  if (isName(second)) {
    return first == Tok::Clock || first == Tok::Var || isBetween(first, Tok::Entry, Tok::Box) ||
           isBetween(first, Tok::Enter, Tok::Leave) || (first == Tok::Fair && second == Tok::Box);
  }
  const Tok fourth = (*this)[index + 3].type;
  return second == Tok::Arrow ||
         (second == Tok::Dot &&
          (fourth == Tok::Arrow || fourth == Tok::Dot || fourth == Tok::OpenBracket));
}

std::ptrdiff_t TokenWindow::unclosedBraces() {
  if (!writtenBraces_) {
    writtenBraces_ = 0;
    Scanner all(text_);
    for (Lexeme next = all.next(); next.type != Tok::End; next = all.next()) {
      *writtenBraces_ += braceStep(next.type);
    }
  }
  return *writtenBraces_ + splicedBraces_;
}

}  // namespace gradus::compiler
