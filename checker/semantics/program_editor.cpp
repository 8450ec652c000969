#include "gradus/semantics/program_editor.hpp"

namespace gradus::checker {

ProgramEditor::ProgramEditor(const Program& original)
    : program_(std::make_shared<Program>(original)),
      instances_(program_->instances_),
      terms_(program_->terms_) {
  for (const Instance& instance : original.instances()) {
    for (const Transition& t : instance.transitions) saturate(t.clauses);
    for (const Vertex& vertex : instance.vertices) {
      saturate(vertex.enter);
      saturate(vertex.leave);
    }
  }
  ownTerms_ = terms_.size();
}

TermId ProgramEditor::add(const Term& term) {
  terms_.push_back(term);
  return static_cast<TermId>(terms_.size() - 1);
}

void ProgramEditor::saturate(const Effects* effects) {
  if (effects == nullptr) return;
  for (const auto* updates : {&effects->assignments, &effects->sends}) {
    for (const Update& update : *updates) {
      const Variable& variable = program_->variables()[terms_[update.cell].variable];
      for (const ir::ExprOp op : {ir::ExprOp::Min, ir::ExprOp::Max}) {
        const TermId value = add(Term(terms_[update.value]));
        const TermId end = add({.value = op == ir::ExprOp::Min ? variable.high : variable.low});
        terms_[update.value] = {
            .kind = Term::Kind::Operator, .op = op, .first = value, .second = end};
      }
    }
  }
}

Transition& ProgramEditor::transition(InstanceId instance, std::uint32_t number) {
  std::vector<Transition>& all = instances_[instance].transitions;
  undo_.emplace_back([&all, number, old = all[number]] { all[number] = old; });
  return all[number];
}

Clauses& ProgramEditor::clauses(InstanceId instance, std::uint32_t number) {
  Transition& own = transition(instance, number);
  own.clauses = &clauses_.emplace_back(*own.clauses);
  return clauses_.back();
}

Effects& ProgramEditor::action(InstanceId instance, VertexId vertex,
                               const Effects* Vertex::*which) {
  const Effects*& own = instances_[instance].vertices[vertex].*which;
  undo_.emplace_back([&own, old = own] { own = old; });
  Effects& copy = clauses_.emplace_back();
  copy = *own;
  own = &copy;
  return copy;
}

void ProgramEditor::disable(InstanceId instance, std::uint32_t number) {
  clauses(instance, number).condition = add({});
  transition(instance, number).dependsOnData = true;
}

void ProgramEditor::shift(TermId comparison, std::int64_t amount) {
  const TermId old = terms_[comparison].second;
  const TermId constant = add({.value = amount});
  const TermId sum =
      add({.kind = Term::Kind::Operator, .op = ir::ExprOp::Add, .first = old, .second = constant});
  terms_[comparison].second = sum;
  undo_.emplace_back([this, comparison, old] { terms_[comparison].second = old; });
}

Clauses& ProgramEditor::addTransition(InstanceId instance, VertexId source, VertexId target,
                                      EventId input) {
  Instance& own = instances_[instance];
  const auto number = static_cast<std::uint32_t>(own.transitions.size());
  own.transitions.push_back({.machine = own.machine,
                             .number = number,
                             .source = source,
                             .target = target,
                             .input = input,
                             .clauses = &clauses_.emplace_back()});
  undo_.emplace_back([&own, old = own.leaving] {
    own.transitions.pop_back();
    own.leaving = old;
  });
  own.leaving.cells.insert(own.leaving.cells.begin() + own.leaving.starts[source + 1], number);
  for (std::size_t row = source + 1; row < own.leaving.starts.size(); ++row)
    ++own.leaving.starts[row];
  return clauses_.back();
}

void ProgramEditor::restore() {
  for (; !undo_.empty(); undo_.pop_back()) undo_.back()();
  clauses_.clear();
  terms_.resize(ownTerms_);
}

}  // namespace gradus::checker
