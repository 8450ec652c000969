// Reads the part of SMV that the export writes, so that it can be checked without NuSMV.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace gradus::exports {

/// It throws on anything that it does not know: an undeclared name, one declared twice, a value
/// outside its type, a division by 0. It reads an LTL formula as if each operator had an `A`, and
/// its premises as fairness.
class SmvReader {
 public:
  using Valuation = std::map<std::string, std::string>;  ///< By variable.

  explicit SmvReader(const std::string& text);

  /// The reachable valuations; the one initial valuation comes first.
  [[nodiscard]] std::vector<Valuation> states() const;
  /// By state.
  [[nodiscard]] std::vector<std::set<std::size_t>> successors() const;
  /// By the SMV name of each spec.
  [[nodiscard]] std::map<std::string, bool> verdicts() const;

 private:
  using Value = std::optional<std::int64_t>;  ///< Nothing while it is still open.
  using Values = std::vector<Value>;          ///< By variable.
  using Set = std::vector<bool>;              ///< By state.

  struct Term {
    std::string op;  ///< An operator, `constant`, `variable` or `define`.
    std::vector<const Term*> operands;
    std::int64_t value = 0;
  };
  struct Variable {
    std::string name;
    std::vector<std::int64_t> domain;
    bool isInput = false;
    const Term* start = nullptr;
    const Term* next = nullptr;
  };
  struct Edge {
    std::size_t target = 0;
    std::vector<bool> fulfils;  ///< By duty.
  };
  /// Inputs are among the values of `now`.
  struct Step {
    Values now;
    Values next;
    std::map<std::pair<const Term*, bool>, Value> known;
  };

  bool accept(const std::string& token);
  void expect(const std::string& token);
  std::int64_t symbol(const std::string& name);
  std::int64_t readNumber();
  void readType(const std::string& name, bool isInput);
  std::string readName();
  const Term* readChain(std::size_t precedence = 0);
  const Term* readUnary();
  const Term* readDefine(const std::string& name);
  const Term* make(Term term) { return &terms_.emplace_back(std::move(term)); }

  static Value value(const Term& term, Step& step, bool inNext = false);
  /// Gives the open variables from `index` on their values, in every way that the term allows.
  void solve(const Term& term, const std::vector<Value*>& open, std::size_t index, Step& step,
             std::vector<Step>& found) const;
  std::size_t numberOf(const Values& state);
  void explore(const Term& init, const Term& trans);

  [[nodiscard]] Set holds(const Term& term) const;
  [[nodiscard]] Set before(const Set& targets, std::optional<std::size_t> duty = {}) const;
  [[nodiscard]] Set until(const Set& way, Set goal) const;
  [[nodiscard]] Set always(const Set& way) const;

  std::vector<std::string> tokens_;
  std::size_t at_ = 0;
  std::map<std::string, std::int64_t> symbols_;
  std::vector<Variable> variables_;
  std::map<std::string, std::size_t> variableNumbers_;
  std::map<std::string, std::size_t> defineStarts_;
  std::map<std::string, const Term*> defines_;
  std::deque<Term> terms_;
  /// If the first is true again and again, so is the second.
  std::vector<std::pair<const Term*, const Term*>> duties_;
  std::map<std::string, const Term*> specs_;
  std::vector<Values> states_;
  std::map<Values, std::size_t> stateNumbers_;
  std::vector<std::vector<Edge>> edges_;
};

}  // namespace gradus::exports
