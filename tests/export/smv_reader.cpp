#include "smv_reader.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>
#include <utility>

namespace gradus::exports {
namespace {

/// Symbols are numbers from here up.
constexpr std::int64_t kFirstSymbol = std::int64_t{1} << 40U;

std::vector<std::string> smvTokens(const std::string& text) {
  const std::string word = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$#";
  std::vector<std::string> tokens;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end) {
    end = text.compare(at, 2, "--") == 0 ? text.find('\n', at) : at;
    if (end == at && (text[at] == ' ' || text[at] == '\n')) ++end;
    if (end > at) continue;
    const bool starts = std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_';
    end = starts ? text.find_first_not_of(word, at) : at + 1;
    for (const std::string symbol : {":=", "->", "<=", ">=", "!=", "..", "<->"}) {
      if (text.compare(at, symbol.size(), symbol) == 0) end = at + symbol.size();
    }
    tokens.push_back(text.substr(at, end - at));
  }
  tokens.emplace_back("end of file");
  return tokens;
}

void requireSmv(bool condition, const std::string& problem) {
  if (!condition) throw std::runtime_error("bad SMV: " + problem);
}

/// `/` and `mod` round towards zero, as in NuSMV.
std::int64_t applySmv(const std::string& op, std::int64_t a, std::int64_t b) {
  if (op == "=" || op == "<->") return a == b ? 1 : 0;
  if (op == "!=") return a != b ? 1 : 0;
  if (op == "->") return a <= b ? 1 : 0;
  if (op == "&") return std::min(a, b);
  if (op == "|") return std::max(a, b);
  requireSmv(a < kFirstSymbol && b < kFirstSymbol, "a symbol is no number");
  if (op == "+") return a + b;
  if (op == "-") return a - b;
  if (op == "*") return a * b;
  if (op[0] == '<' || op[0] == '>')
    return (a == b ? op.size() == 2 : (a < b) == (op[0] == '<')) ? 1 : 0;
  requireSmv(b != 0, "a division by 0");
  return op == "/" ? a / b : a % b;
}

std::vector<bool> complement(std::vector<bool> set) {
  set.flip();
  return set;
}

std::vector<bool> combine(const std::string& op, std::vector<bool> a, const std::vector<bool>& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = applySmv(op, a[i] ? 1 : 0, b[i] ? 1 : 0) != 0;
  return a;
}

}  // namespace

// Reading

SmvReader::SmvReader(const std::string& text) : tokens_(smvTokens(text)) {
  for (const char* token : {"MODULE", "main"}) expect(token);
  for (bool isInput = accept("IVAR"); !accept("DEFINE");) {
    if (accept("VAR")) isInput = false;
    const std::string name = tokens_.at(at_++);
    expect(":");
    readType(name, isInput);
    expect(";");
  }
  while (tokens_.at(at_ + 1) == ":=") {
    requireSmv(defineStarts_.emplace(tokens_[at_], at_ + 2).second, "twice: " + tokens_[at_]);
    for (int cases = 0; cases > 0 || !accept(";"); ++at_) {
      cases += tokens_.at(at_) == "case" ? 1 : (tokens_[at_] == "esac" ? -1 : 0);
    }
  }
  for (const bool assigns = accept("ASSIGN"); assigns && tokens_.at(at_) != "INIT"; expect(";")) {
    const bool isStart = tokens_[at_++] == "init";
    expect("(");
    Variable& variable = variables_[variableNumbers_.at(readName())];
    expect(")");
    expect(":=");
    (isStart ? variable.start : variable.next) = readChain();
  }
  expect("INIT");
  const Term* init = readChain();
  Term trans{"&"};
  while (accept("TRANS")) trans.operands.push_back(readChain());
  while (accept("JUSTICE")) duties_.emplace_back(make({"constant", {}, 1}), readChain());
  while (!accept("end of file")) {
    if (!accept("LTLSPEC")) expect("CTLSPEC");
    expect("NAME");
    const std::string name = tokens_.at(at_++);
    expect(":=");
    while (at_ + 3 < tokens_.size() && tokens_[at_ + 3].starts_with("offered#")) {
      const Term& premise = *readUnary();
      expect("->");
      const auto pastGf = [&](std::size_t i) {
        return premise.operands[i]->operands.at(0)->operands.at(0);
      };
      duties_.emplace_back(pastGf(0), pastGf(1));
    }
    requireSmv(specs_.emplace(name, readChain()).second, "twice: " + name);
    expect(";");
  }
  for (const auto& entry : defineStarts_) readDefine(entry.first);
  explore(*init, trans);
}

bool SmvReader::accept(const std::string& token) {
  const bool found = token == tokens_.at(at_);
  at_ += found ? 1 : 0;
  return found;
}

void SmvReader::expect(const std::string& token) {
  requireSmv(token == tokens_.at(at_), "expected " + token + " before " + tokens_.at(at_));
  ++at_;
}

std::int64_t SmvReader::symbol(const std::string& name) {
  return symbols_.try_emplace(name, kFirstSymbol + std::ssize(symbols_)).first->second;
}

std::int64_t SmvReader::readNumber() {
  const bool isNegative = accept("-");
  return (isNegative ? -1 : 1) * std::stoll(tokens_.at(at_++));
}

void SmvReader::readType(const std::string& name, bool isInput) {
  Variable variable{name, {}, isInput};
  if (accept("boolean")) {
    variable.domain = {0, 1};
  } else if (accept("{")) {
    do {
      const std::int64_t member = symbol(tokens_.at(at_++));
      requireSmv(std::count(variable.domain.begin(), variable.domain.end(), member) == 0,
                 "a value stands twice");
      variable.domain.push_back(member);
    } while (accept(","));
    expect("}");
  } else {
    const bool isArray = accept("array");
    const std::int64_t low = readNumber();
    expect("..");
    for (std::int64_t high = readNumber(); high >= low; --high) variable.domain.push_back(high);
    if (isArray) {
      expect("of");
      const std::size_t start = at_;
      for (const std::int64_t index : variable.domain) {
        at_ = start;
        readType(name + "[" + std::to_string(index) + "]", isInput);
      }
      return;
    }
  }
  requireSmv(variableNumbers_.emplace(name, variables_.size()).second, "twice: " + name);
  variables_.push_back(std::move(variable));
}

std::string SmvReader::readName() {
  std::string name = tokens_.at(at_++);
  for (; accept("["); expect("]")) name += "[" + tokens_.at(at_++) + "]";
  return name;
}

const SmvReader::Term* SmvReader::readChain(std::size_t precedence) {
  static const std::vector<std::set<std::string>> kInfixes{
      {"->"},     {"<->"},          {"?"}, {"|"}, {"&"}, {"=", "!=", "<", "<=", ">", ">="},
      {"+", "-"}, {"*", "/", "mod"}};
  if (precedence == kInfixes.size()) return readUnary();
  const Term* left = readChain(precedence + 1);
  while (kInfixes[precedence].contains(tokens_.at(at_))) {
    Term term{tokens_[at_++], {left}};
    if (term.op == "?") {
      term.op = "case";
      term.operands.push_back(readChain());
      expect(":");
      term.operands.push_back(make({"constant", {}, 1}));
    }
    const bool groupsRight = term.op == "->" || term.op == "case";
    term.operands.push_back(readChain(groupsRight ? precedence : precedence + 1));
    left = make(std::move(term));
  }
  return left;
}

const SmvReader::Term* SmvReader::readUnary() {
  const std::string token = tokens_.at(at_);
  if (token == "-" || std::isdigit(token[0]) != 0) return make({"constant", {}, readNumber()});
  if (accept("TRUE") || accept("FALSE")) return make({"constant", {}, token == "TRUE" ? 1 : 0});
  for (const char* prefix : {"!", "next", "EX", "EF", "EG", "AX", "AF", "AG"}) {
    if (accept(prefix)) return make({token, {readUnary()}});
  }
  if (accept("X") || accept("F") || accept("G")) return make({"A" + token, {readUnary()}});
  if (accept("E") || accept("A")) {
    expect("[");
    const Term* way = readChain();
    expect("U");
    const Term* goal = readChain();
    expect("]");
    return make({token + "U", {way, goal}});
  }
  if (accept("case")) {
    Term cases{token};
    for (; !accept("esac"); expect(";")) {
      cases.operands.push_back(readChain());
      expect(":");
      cases.operands.push_back(readChain());
    }
    return make(std::move(cases));
  }
  if (accept("(")) {
    const Term* inner = readChain();
    if (accept("U")) inner = make({"AU", {inner, readChain()}});
    expect(")");
    return inner;
  }
  const std::string name = readName();
  if (symbols_.contains(name)) return make({"constant", {}, symbols_[name]});
  if (!variableNumbers_.contains(name)) return readDefine(name);
  return make({"variable", {}, static_cast<std::int64_t>(variableNumbers_[name])});
}

const SmvReader::Term* SmvReader::readDefine(const std::string& name) {
  requireSmv(defineStarts_.contains(name), "undefined: " + name);
  if (!defines_.contains(name)) {
    const std::size_t resume = std::exchange(at_, defineStarts_[name]);
    const Term* body = readChain();
    expect(";");
    defines_[name] = make({"define", {body}});
    at_ = resume;
  }
  return defines_[name];
}

// Steps

SmvReader::Value SmvReader::value(const Term& term, Step& step, bool inNext) {
  const std::string& op = term.op;
  const auto operand = [&](std::size_t i) { return value(*term.operands[i], step, inNext); };
  if (op[0] == '&' || op[0] == '|') {
    const std::int64_t deciding = op[0] == '|' ? 1 : 0;
    bool isOpen = false;
    for (std::size_t i = 0; i < term.operands.size(); ++i) {
      const Value part = operand(i);
      if (part == deciding) return part;
      isOpen = isOpen || !part;
    }
    return isOpen ? Value() : 1 - deciding;
  }
  if (op[0] == 'v') return (inNext ? step.next : step.now)[static_cast<std::size_t>(term.value)];
  if (term.operands.empty()) return term.value;
  if (op[0] == 'n') return value(*term.operands[0], step, true);
  if (op[0] == 'd') {
    if (!step.known.contains({&term, inNext}))
      step.known.emplace(std::pair(&term, inNext), operand(0));
    return step.known[{&term, inNext}];
  }
  for (std::size_t i = 0; op[0] == 'c'; i += 2) {
    requireSmv(i < term.operands.size(), "no case holds");
    if (const Value holds = operand(i); holds != 0) return holds ? operand(i + 1) : holds;
  }
  const Value a = operand(0);
  if (term.operands.size() == 1) {
    requireSmv(op == "!" && a.value_or(0) < 2, "not a truth value under " + op);
    return a ? 1 - *a : a;
  }
  const Value b = operand(1);
  return a && b ? applySmv(op, *a, *b) : Value();
}

void SmvReader::solve(const Term& term, const std::vector<Value*>& open, std::size_t index,
                      Step& step, std::vector<Step>& found) const {
  step.known.clear();
  if (value(term, step) == 0) return;
  while (index < open.size() && open[index] == nullptr) ++index;
  if (index == open.size()) return found.push_back(step);
  for (const std::int64_t choice : variables_[index].domain) {
    *open[index] = choice;
    solve(term, open, index + 1, step, found);
  }
  open[index]->reset();
}

std::size_t SmvReader::numberOf(const Values& state) {
  for (std::size_t v = 0; v < state.size(); ++v) {
    const std::vector<std::int64_t>& domain = variables_[v].domain;
    requireSmv(variables_[v].isInput || std::count(domain.begin(), domain.end(), state[v]) == 1,
               "a value outside the type of " + variables_[v].name);
  }
  const auto [entry, isNew] = stateNumbers_.try_emplace(state, states_.size());
  if (isNew) states_.push_back(state);
  return entry->second;
}

void SmvReader::explore(const Term& init, const Term& trans) {
  const std::size_t count = variables_.size();
  Step step{Values(count), Values(count)};
  std::vector<Value*> open(count);
  for (std::size_t v = 0; v < count; ++v) {
    if (variables_[v].start != nullptr) {
      step.now[v] = value(*variables_[v].start, step);
    } else if (!variables_[v].isInput) {
      open[v] = &step.now[v];
    }
  }
  std::vector<Step> found;
  solve(init, open, 0, step, found);
  requireSmv(found.size() == 1, "there is not exactly one initial state");
  numberOf(found[0].now);

  for (std::size_t v = 0; v < count; ++v) {
    if (variables_[v].next == nullptr)
      open[v] = variables_[v].isInput ? &step.now[v] : &step.next[v];
  }
  while (edges_.size() < states_.size()) {
    std::copy_n(states_[edges_.size()].begin(), count, step.now.begin());
    found.clear();
    solve(trans, open, 0, step, found);
    requireSmv(!found.empty(), "a state has no successor");
    edges_.emplace_back();
    for (Step& taken : found) {
      for (std::size_t v = 0; v < count; ++v) {
        if (variables_[v].next != nullptr) taken.next[v] = value(*variables_[v].next, taken);
      }
      Edge& edge = edges_.back().emplace_back(Edge{numberOf(taken.next)});
      for (const auto& duty : duties_) edge.fulfils.push_back(value(*duty.second, taken) == 1);
    }
  }
}

std::vector<SmvReader::Valuation> SmvReader::states() const {
  std::map<std::int64_t, std::string> names;
  for (const auto& [name, number] : symbols_) names[number] = name;
  std::vector<Valuation> result;
  for (const Values& state : states_) {
    Valuation& valuation = result.emplace_back();
    for (std::size_t v = 0; v < state.size(); ++v) {
      if (const Value& held = state[v]) {
        valuation[variables_[v].name] =
            names.contains(*held) ? names[*held] : std::to_string(*held);
      }
    }
  }
  return result;
}

std::vector<std::set<std::size_t>> SmvReader::successors() const {
  std::vector<std::set<std::size_t>> result(edges_.size());
  for (std::size_t from = 0; from < edges_.size(); ++from) {
    for (const Edge& edge : edges_[from]) result[from].insert(edge.target);
  }
  return result;
}

// Specs

SmvReader::Set SmvReader::before(const Set& targets, std::optional<std::size_t> duty) const {
  Set sources;
  for (const std::vector<Edge>& edges : edges_) {
    sources.push_back(std::any_of(edges.begin(), edges.end(), [&](const Edge& edge) {
      return targets[edge.target] && (!duty || edge.fulfils[*duty]);
    }));
  }
  return sources;
}

SmvReader::Set SmvReader::until(const Set& way, Set goal) const {
  for (Set last; goal != last;) {
    last = goal;
    goal = combine("|", goal, combine("&", way, before(goal)));
  }
  return goal;
}

SmvReader::Set SmvReader::always(const Set& way) const {
  Set core = way;
  for (Set last; core != last;) {
    last = core;
    core = combine("&", core, before(core));
    for (std::size_t duty = 0; duty < duties_.size(); ++duty) {
      const Set canFulfil = until(core, combine("&", core, before(core, duty)));
      core = combine("&", core, combine("->", holds(*duties_[duty].first), canFulfil));
    }
  }
  return until(way, core);
}

SmvReader::Set SmvReader::holds(const Term& term) const {
  const std::string& op = term.op;
  const auto operand = [&](std::size_t i) { return holds(*term.operands[i]); };
  const Set all(states_.size(), true);
  if (op == "!") return complement(operand(0));
  if (op == "&" || op == "|" || op == "->" || op == "<->")
    return combine(op, operand(0), operand(1));
  if (op == "EX") return before(operand(0));
  if (op == "EF") return until(all, operand(0));
  if (op == "EG") return always(operand(0));
  if (op == "EU") return until(operand(0), operand(1));
  if (op == "AX") return complement(before(complement(operand(0))));
  if (op == "AG") return complement(until(all, complement(operand(0))));
  if (op == "AF") return complement(always(complement(operand(0))));
  if (op == "AU") {
    const Set waiting = complement(operand(1));
    const Set lost = combine("&", waiting, complement(operand(0)));
    return complement(combine("|", until(waiting, lost), always(waiting)));
  }
  Set result;
  for (const Values& state : states_) {
    Step step{state, Values(state.size())};
    const Value found = value(term, step);
    requireSmv(found.has_value(), "a spec reads an input or the next state");
    result.push_back(found == 1);
  }
  return result;
}

std::map<std::string, bool> SmvReader::verdicts() const {
  std::map<std::string, bool> result;
  for (const auto& [name, formula] : specs_) result[name] = holds(*formula)[0];
  return result;
}

}  // namespace gradus::exports
