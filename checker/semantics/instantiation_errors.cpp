// The constants of an instance, and the errors that they can lead to.
#include <fmt/format.h>

#include "gradus/ir/codes.hpp"
#include "gradus/ir/print.hpp"
#include "instantiator.hpp"

namespace gradus::checker {

void Instantiator::fail(std::string_view code, const ir::Span& span, std::string message) {
  if (!errors_.empty()) return;
  std::vector<std::string> values;
  const auto note = [&](const std::string& name, const ir::ValueType& type,
                        const ir::Value& value) {
    values.push_back(
        fmt::format("`{}` is {}", ir::printPropName(name), ir::printValue(model_, type, value)));
  };
  for (std::size_t i = 0; use_ != nullptr && i < use_->arguments.size(); ++i) {
    const ir::Parameter& parameter =
        model_.parameters[model_.machines[use_->machine].parameters[i]];
    note(parameter.name, parameter.type, use_->arguments[i]);
  }
  for (const auto& [binder, value] : bindings_.bound) {
    note(model_.binders[binder].name, model_.binders[binder].domain.type, {value});
  }
  ir::Diagnostic& error =
      errors_.emplace_back(ir::Diagnostic{ir::Severity::Error, code, std::move(message), span});
  if (!values.empty()) error.notes.push_back({fmt::format("here {}", fmt::join(values, ", "))});
}

ir::Value Instantiator::evaluate(ir::ExprId expression) {
  const ir::Evaluated result = ir::evaluate(model_, expression, bindings_);
  if (!result.ok()) {
    fail(ir::codes::kInvalidConstant, model_.exprs[result.at].span,
         ir::describeFault(model_, result.fault, result.at));
  }
  return result.value;
}

ir::EvaluatedDomain Instantiator::evaluate(const ir::Domain& domain) {
  const ir::EvaluatedDomain result = ir::evaluateDomain(model_, domain, bindings_);
  if (!result.ok()) {
    fail(ir::codes::kInvalidConstant, model_.exprs[result.at].span,
         ir::describeFault(model_, result.fault, result.at));
  }
  return result;
}

std::uint32_t Instantiator::countValues(ir::BinderId binder, std::int64_t& low) {
  const ir::Domain& written = model_.binders[binder].domain;
  const ir::EvaluatedDomain domain = evaluate(written);
  low = domain.low;
  const std::uint64_t span =
      static_cast<std::uint64_t>(domain.high) - static_cast<std::uint64_t>(domain.low);
  if (domain.high >= low && span >= kMaxBoundValues) {
    fail(ir::codes::kLimitExceeded, written.span,
         fmt::format("`{}` runs from {} to {}, and a name may take at most {} values",
                     ir::printPropName(model_.binders[binder].name), low, domain.high,
                     kMaxBoundValues));
  }
  // An empty domain writes nothing out, and yet costs time.
  const bool isEmpty = domain.high < low && writeOut(written.span);
  return isEmpty || !errors_.empty() ? 0 : static_cast<std::uint32_t>(span + 1);
}

bool Instantiator::writeOut(const ir::Span& span) {
  if (roomForParts_ == 0) {
    fail(ir::codes::kLimitExceeded, span,
         fmt::format("parameters, `for` and arrays of regions add more than {} vertices and "
                     "transitions to the model",
                     kMaxWrittenOut));
  } else {
    --roomForParts_;
  }
  return errors_.empty();
}

}  // namespace gradus::checker
