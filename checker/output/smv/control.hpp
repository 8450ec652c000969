// Which moves a state offers in SMV, and which vertices they lead to.
#pragma once

#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "data.hpp"

namespace gradus::exports {

/// A transition of a module, with its `for` names bound.
struct Choice {
  Scope scope;
  const ir::Transition* transition = nullptr;
  std::string input;  ///< With its index, if it has one.
  Term ready;
  Term offered;  ///< It is ready, and no nearer transition hides it.
};

/// If the vertices are all of the state, the TRANS section is one case for each transition. With
/// data, regions or fairness, each thread also has an input variable, which says which of its
/// choices it takes: they count from 1, and 0 is none.
class Control {
 public:
  Control(const ir::Model& model, Layout& layout, Data& data, Terms& terms);

  /// In order of level.
  [[nodiscard]] const std::vector<Choice>& choicesOf(const Thread& thread) const {
    return threads_.at(&thread).choices;
  }
  /// The thread takes its choice with this index.
  [[nodiscard]] Term takes(const Thread& thread, std::size_t choice) const;
  /// It takes one of a module that is at this level or further out.
  Term leaves(const Thread& thread, std::uint32_t level);

  /// The IVAR section, which may be empty.
  [[nodiscard]] std::string inputs() const;
  /// The INIT, TRANS and JUSTICE sections. It defines `deadlock`.
  std::string constraints();
  /// The premises of an LTL formula that speaks of fair paths, each with its `->`. Ask only once.
  std::string strongFairness();

 private:
  /// By input: the conditions under which some transition is sure to take it.
  using Handlers = std::map<std::string, std::vector<Term>>;

  struct ThreadMoves {
    std::vector<Choice> choices;
    Handlers handlers;  ///< With those of its regions.
    Term canMove;
  };

  void survey(const Thread& thread);
  Choice choiceOf(const ir::Transition& transition, const Scope& scope);
  Term handled(const std::string& input, std::vector<Term>& handlers);
  Term isDone(const Module& module);
  Term mayStop(const Thread& thread);

  /// What the module's slots hold once it has been entered at its entry.
  Term entering(const Module& module);
  /// The same for the module of the path's first spot, entered along that path.
  Term arrival(const std::vector<Spot>& path);
  [[nodiscard]] static std::string entryName(const Module& module);

  Term stepOf(const Thread& thread);
  Term moved(const std::vector<const Thread*>& threads);
  [[nodiscard]] Term inputIs(const Choice* choice) const;
  std::vector<Term> jointRules();
  std::string justiceOf(const Thread& thread);

  const ir::Model& model_;
  Layout& layout_;
  Data& data_;
  Terms& terms_;
  bool hasRegions_;
  bool hasChoices_;  ///< Whether there are input variables.
  std::map<const Thread*, ThreadMoves> threads_;
  std::set<std::string> inputs_;
};

/// Works out what a step does to the data, in the order of the language.
void applySteps(const Layout& layout, Control& control, Data& data, Terms& terms);

}  // namespace gradus::exports
