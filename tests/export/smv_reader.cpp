#include "smv_reader.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <stdexcept>
#include <utility>

namespace gradus::exports {
namespace {

std::vector<std::string> smvTokens(const std::string& text) {
  const std::string word = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$#";
  std::vector<std::string> tokens;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    end = text.compare(at, 2, "--") == 0 ? text.find('\n', at) : at;
    if (end == at && (text[at] == ' ' || text[at] == '\n')) ++end;
    if (end > at) continue;
    const bool starts = std::isalpha(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_';
    end = starts ? text.find_first_not_of(word, at) : at + 1;
    for (const std::string symbol : {":=", "->", "<->"}) {
      if (text.compare(at, symbol.size(), symbol) == 0) end = at + symbol.size();
    }
    tokens.push_back(text.substr(at, end - at));
  }
  return tokens;
}

void requireSmv(bool condition, const std::string& problem) {
  if (!condition) throw std::runtime_error("bad SMV: " + problem);
}

/// `->` groups to the right and `<->` to the left.
bool combine(const std::string& op, const std::vector<bool>& values) {
  const auto falses = std::count(values.begin(), values.end(), false);
  if (op == "!") return falses == 1;
  if (op == "&") return falses == 0;
  if (op == "|") return falses < std::ssize(values);
  if (op == "<->") return falses % 2 == 0;
  return values.back() || falses > 1;
}

}  // namespace

SmvReader::SmvReader(const std::string& text) : tokens_(smvTokens(text)) {
  for (const char* token : {"MODULE", "main", "VAR"}) expect(token);
  readVariables();
  while (!accept("INIT")) {
    requireSmv(defineStarts_.emplace(tokens_.at(at_), at_ + 2).second, "twice: " + tokens_[at_]);
    while (!accept(";")) ++at_;
  }
  const Term* init = readChain();
  expect("TRANS");
  const Term* trans = readChain();
  while (at_ < tokens_.size()) {
    expect("CTLSPEC");
    expect("NAME");
    const std::string name = tokens_.at(at_++);
    expect(":=");
    requireSmv(specs_.emplace(name, readChain()).second, "twice: " + name);
    expect(";");
  }
  Valuation partial;
  solve(*init, nullptr, partial, initial_);
  for (std::vector<Valuation> pending(initial_.begin(), initial_.end()); !pending.empty();) {
    const auto [entry, isNew] = steps_.try_emplace(pending.back());
    pending.pop_back();
    if (!isNew) continue;
    solve(*trans, &entry->first, partial, entry->second);
    pending.insert(pending.end(), entry->second.begin(), entry->second.end());
  }
}

bool SmvReader::accept(const std::string& token) {
  const bool found = token == tokens_.at(std::min(at_, tokens_.size() - 1));
  at_ += found ? 1 : 0;
  return found;
}

void SmvReader::expect(const std::string& token) { requireSmv(accept(token), "expected " + token); }

void SmvReader::readVariables() {
  while (!accept("DEFINE")) {
    variables_.emplace(tokens_.at(at_++), domains_.size());
    expect(":");
    expect("{");
    std::set<std::string>& domain = domains_.emplace_back();
    do {
      requireSmv(domain.insert(tokens_.at(at_++)).second, "a value stands twice");
    } while (accept(","));
    expect("}");
    expect(";");
  }
}

const SmvReader::Term* SmvReader::make(Term term) {
  return &terms_.emplace(terms_.size(), std::move(term)).first->second;
}

const SmvReader::Term* SmvReader::readChain(std::size_t precedence) {
  constexpr std::array<const char*, 4> kInfixes{"->", "<->", "|", "&"};
  if (precedence == kInfixes.size()) return readUnary();
  Term chain{kInfixes[precedence]};
  do {
    chain.operands.push_back(readChain(precedence + 1));
  } while (accept(chain.op));
  return chain.operands.size() == 1 ? chain.operands[0] : make(std::move(chain));
}

const SmvReader::Term* SmvReader::readUnary() {
  const std::string token = tokens_.at(at_++);
  if (token == "TRUE" || token == "FALSE") return make({token});
  for (const char* prefix : {"!", "EX", "EF", "EG", "AX", "AF", "AG"}) {
    // SMV's `!` binds tighter than `=`.
    requireSmv(token != "!" || !variables_.contains(tokens_.at(at_)), "a variable is negated");
    if (token == prefix) return make({token, {readUnary()}});
  }
  if (token == "E" || token == "A") {
    expect("[");
    const Term* way = readChain();
    expect("U");
    const Term* goal = readChain();
    expect("]");
    return make({token + "U", {way, goal}});
  }
  if (token == "next" && tokens_.at(at_ + 2) == ")") {
    const std::string variable = tokens_[at_ + 1];
    for (const char* part : {"(", variable.c_str(), ")", "=", variable.c_str()}) expect(part);
    return make({"kept", {}, variables_.at(variable)});
  }
  if (token == "next") return make({token, {readUnary()}});
  if (token == "(") {
    const Term* inner = readChain();
    expect(")");
    return inner;
  }
  if (!variables_.contains(token)) return readDefine(token);
  expect("=");
  const std::size_t variable = variables_[token];
  requireSmv(domains_[variable].contains(tokens_.at(at_)), "no such value: " + tokens_[at_]);
  return make({"=", {}, variable, tokens_[at_++]});
}

const SmvReader::Term* SmvReader::readDefine(const std::string& name) {
  requireSmv(defineStarts_.contains(name), "undefined: " + name);
  if (!defines_.contains(name)) {
    const std::size_t resume = std::exchange(at_, defineStarts_[name]);
    const Term* body = readChain();
    expect(";");
    defines_[name] = body;
    at_ = resume;
  }
  return defines_[name];
}

std::optional<bool> SmvReader::value(const Term& term, const Valuation& now,
                                     const Valuation& next) {
  const char op = term.op[0];
  if (op == 'T' || op == 'F') return op == 'T';
  if (op == 'n') return value(*term.operands[0], next, {});
  if (op == '=' || op == 'k') {
    if (term.variable >= (op == '=' ? now : next).size()) return std::nullopt;
    return now[term.variable] == (op == '=' ? term.value : next[term.variable]);
  }
  bool open = false;
  for (const Term* operand : term.operands) {
    const std::optional<bool> part = value(*operand, now, next);
    if (part && (op == '!' || *part == (op == '|'))) return *part != (op == '!');
    open = open || !part;
  }
  return open ? std::nullopt : std::optional(op == '&');
}

void SmvReader::solve(const Term& term, const Valuation* now, Valuation& partial,
                      Set& found) const {
  if (!(now != nullptr ? value(term, *now, partial) : value(term, partial, {})).value_or(true))
    return;
  if (partial.size() == domains_.size()) {
    found.insert(partial);
    return;
  }
  for (const std::string& choice : domains_[partial.size()]) {
    partial.push_back(choice);
    solve(term, now, partial, found);
    partial.pop_back();
  }
}

SmvReader::Set SmvReader::before(const Set& targets, bool all) const {
  Set sources;
  for (const auto& [state, successors] : steps_) {
    const auto inside =
        std::count_if(successors.begin(), successors.end(),
                      [&](const Valuation& next) { return targets.contains(next); });
    if (all ? inside == std::ssize(successors) : inside > 0) sources.insert(state);
  }
  return sources;
}

SmvReader::Set SmvReader::holds(const Term& term) const {
  std::vector<Set> parts;
  parts.reserve(term.operands.size());
  for (const Term* operand : term.operands) parts.push_back(holds(*operand));
  if (term.op[0] != 'E' && term.op[0] != 'A') {
    Set result;
    for (const auto& entry : steps_) {
      std::vector<bool> values;
      values.reserve(parts.size());
      for (const Set& part : parts) values.push_back(part.contains(entry.first));
      if (parts.empty() ? *value(term, entry.first, {}) : combine(term.op, values)) {
        result.insert(entry.first);
      }
    }
    return result;
  }
  const bool all = term.op[0] == 'A';
  const char kind = term.op[1];
  if (kind == 'X') return before(parts[0], all);
  for (Set result = parts.back();;) {
    Set next = before(result, all);
    if (kind != 'F') std::erase_if(next, [&](const Valuation& s) { return !parts[0].contains(s); });
    if (kind != 'G') next.insert(result.begin(), result.end());
    if (next == result) return result;
    result = std::move(next);
  }
}

std::map<std::string, bool> SmvReader::verdicts() const {
  std::map<std::string, bool> result;
  for (const auto& [name, formula] : specs_)
    result[name] = holds(*formula).contains(*initial_.begin());
  return result;
}

}  // namespace gradus::exports
