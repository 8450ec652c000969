#include "syntax/allow.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "diagnostics/suggestion.hpp"
#include "gradus/ir/codes.hpp"

namespace gradus::compiler {
namespace {

class DirectiveReader {
 public:
  DirectiveReader(const Outline& outline, const Destination& to) : outline_(outline), to_(to) {}

  void read(const Directive& directive) {
    const std::string_view comment = directive.comment.in(to_.text);
    const std::string_view text = *directiveText(comment);
    const std::size_t open = text.find('(');
    const std::size_t close = text.find(')', open);
    const std::string_view verb = trimmed(text.substr(0, open));
    const bool isProse = open == std::string_view::npos || verb.find(' ') != std::string_view::npos;
    if (isProse && !text.starts_with("allow")) return;
    if (verb != "allow" || close == std::string_view::npos) {
      warn(comment, "this comment is not of the form `// gradus: allow(CODE)`");
      return;
    }
    const ir::Span declaration = subjectOf(directive);
    if (declaration.file == ir::kNone) {
      if (!to_.file.damaged) {
        warn(comment, "this comment is neither above a declaration nor beside one");
      }
      return;
    }
    for (std::size_t from = open + 1; from <= close;) {
      const std::size_t to = std::min(text.find(',', from), close);
      allow(trimmed(text.substr(from, to - from)), declaration);
      from = to + 1;
    }
  }

 private:
  static std::string_view trimmed(std::string_view text) {
    text = withoutLeadingSpace(text);
    return text.substr(0, text.find_last_not_of(" \t") + 1);
  }

  ir::Diagnostic& warn(std::string_view part, std::string message) {
    const auto begin = static_cast<std::uint32_t>(part.data() - to_.text.data());
    const ir::Span span{to_.file.id, begin, begin + static_cast<std::uint32_t>(part.size())};
    return to_.sink.warning(ir::codes::kInvalidAllow, span, std::move(message));
  }

  /// The first machine that ends at the offset or after it.
  [[nodiscard]] ir::Span machineReaching(std::uint32_t offset) const {
    const auto& all = outline_.machines;
    const auto found = std::partition_point(all.begin(), all.end(),
                                            [&](const ir::Span& s) { return s.end < offset; });
    return found == all.end() ? ir::Span() : *found;
  }

  /// The declaration that the comment is inside or beside, or else the one below it.
  [[nodiscard]] ir::Span subjectOf(const Directive& directive) const {
    const Lexeme& before = directive.before;
    const bool beside =
        before.type != Tok::End &&
        !hasLineBreak(to_.text.substr(before.end, directive.comment.begin - before.end));
    if (const ir::Span closed = machineReaching(before.end); beside && closed.end == before.end) {
      return closed;
    }

    const std::uint32_t anchor = beside ? before.begin : directive.after.begin;
    const auto& all = outline_.declarations;
    const auto found = std::partition_point(all.begin(), all.end(),
                                            [&](const ir::Span& s) { return s.end <= anchor; });
    if (found == all.end() || found->begin > anchor) return {};
    const ir::Span machine = machineReaching(found->end);
    return machine.file != ir::kNone && machine.begin == found->begin ? machine : *found;
  }

  void allow(std::string_view name, const ir::Span& declaration) {
    Suggestion suggestion(name);
    std::vector<std::string> silenceable;
    bool known = false;
    for (const ir::codes::Entry& entry : ir::codes::kCatalogue) {
      known |= entry.code == name;
      if (!entry.silenceable) continue;
      if (entry.code == name) {
        to_.file.suppressions.push_back({std::string(name), declaration});
        return;
      }
      suggestion.consider(entry.code);
      silenceable.push_back(code(entry.code));
    }
    ir::Diagnostic& warning = warn(name, known ? code(name) + " cannot be silenced"
                                               : "there is no warning with the code " + code(name));
    if (const auto best = suggestion.best()) {
      warning.fixes = {didYouMean(warning.span, *best)};
    } else {
      warning.notes = {{fmt::format("a comment can silence {}", fmt::join(silenceable, ", ")), {}}};
    }
  }

  const Outline& outline_;
  const Destination& to_;
};

}  // namespace

void applyDirectives(const std::vector<Directive>& directives, const Outline& outline,
                     const Destination& destination) {
  DirectiveReader reader(outline, destination);
  for (const Directive& directive : directives) reader.read(directive);
}

}  // namespace gradus::compiler
