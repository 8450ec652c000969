// Reads the part of SMV that the export writes, so that it can be checked without NuSMV.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace gradus::exports {

/// It throws on anything that it does not know: an undeclared name, or one declared twice.
class SmvReader {
 public:
  using Valuation = std::vector<std::string>;  ///< By variable.

  explicit SmvReader(const std::string& text);

  /// The reachable valuations, each with its successors. Every valuation counts as a candidate.
  [[nodiscard]] const std::map<Valuation, std::set<Valuation>>& steps() const { return steps_; }
  [[nodiscard]] const std::set<Valuation>& initial() const { return initial_; }
  /// By the SMV name of each spec.
  [[nodiscard]] std::map<std::string, bool> verdicts() const;

 private:
  struct Term {
    std::string op;  ///< An operator, `=`, `kept`, `TRUE` or `FALSE`.
    std::vector<const Term*> operands;
    std::size_t variable = 0;
    std::string value;
  };
  using Set = std::set<Valuation>;

  bool accept(const std::string& token);
  void expect(const std::string& token);
  void readVariables();
  const Term* readChain(std::size_t precedence = 0);
  const Term* readUnary();
  const Term* readDefine(const std::string& name);
  const Term* make(Term term);

  /// Nothing if it depends on a variable that a partial valuation lacks.
  static std::optional<bool> value(const Term& term, const Valuation& now, const Valuation& next);
  /// Extends `partial` in every way that satisfies the term: as `next` if there is a `now`.
  void solve(const Term& term, const Valuation* now, Valuation& partial, Set& found) const;
  [[nodiscard]] Set holds(const Term& term) const;
  [[nodiscard]] Set before(const Set& targets, bool all) const;

  std::vector<std::string> tokens_;
  std::size_t at_ = 0;
  std::map<std::string, std::size_t> variables_;
  std::vector<std::set<std::string>> domains_;
  std::map<std::string, std::size_t> defineStarts_;
  std::map<std::string, const Term*> defines_;
  std::map<std::size_t, Term> terms_;
  std::map<std::string, const Term*> specs_;
  Set initial_;
  std::map<Valuation, Set> steps_;
};

}  // namespace gradus::exports
