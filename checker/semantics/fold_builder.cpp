#include "gradus/semantics/fold_builder.hpp"

#include <algorithm>
#include <utility>

#include "bits.hpp"

namespace gradus::checker {

void FoldBuilder::begin(InstanceId instance, std::size_t expectedItems) {
  open_.assign(1, {instance});
  open_[0].items.reserve(expectedItems);
}

std::shared_ptr<const State> FoldBuilder::restOf(const State& state, const Copy& copy,
                                                 const Copy& inner) const {
  const Layout layout(program_);
  // Each part of the header belongs to the innermost level that uses it.
  State rest =
      inner.instance == ir::kNone ? layout.within(state, copy) : layout.around(state, copy, inner);
  if (inner.instance != ir::kNone) Bits::copyMasked({}, program_[inner.instance].used, rest);
  Bits::set(rest, {program_.headerBits(), program_[copy.instance].vertexBits}, 0);
  return rest.significant().empty() ? nullptr : std::make_shared<const State>(std::move(rest));
}

void FoldBuilder::add(const State& state, std::uint32_t depth, const Fold* visit) {
  const Layout layout(program_);
  for (Copy copy = layout.root(open_[0].instance);;) {
    Fold::Item item{layout.activeVertex(state, copy)};
    const Copy inner = item.vertex == ir::kNone ? Copy{ir::kNone, copy.depth + 1}
                                                : layout.inner(copy, item.vertex);
    if (program_.hasVariables() || program_.hasRegions() || program_.observations() > 0) {
      item.rest = restOf(state, copy, inner);
    }
    const bool isLast = inner.instance == ir::kNone || inner.depth == depth;
    const bool goesOn =
        !isLast && open_.size() > inner.depth && open_[copy.depth].items.back().isAt(item);
    if (!goesOn) {
      closeDownTo(inner.depth);
      if (isLast) item.inner = visit;
      open_.back().items.push_back(std::move(item));
      if (isLast) return;
      open_.push_back({inner.instance});
    }
    copy = inner;
  }
}

void FoldBuilder::closeDownTo(std::size_t levels) {
  while (open_.size() > levels) {
    const Fold* inner = close(nullptr);
    open_.back().items.back().inner = inner;
  }
}

const Fold* FoldBuilder::close(const Natural* length) {
  Fold& fold = store_.emplace_back(std::move(open_.back()));
  open_.pop_back();
  const Instance& instance = program_[fold.instance];
  for (const Fold::Item& item : fold.items) {
    fold.isTimed = fold.isTimed || (instance.isParallel ? instance.isTimed
                                                        : instance.vertices[item.vertex].isTimed);
    if (length == nullptr) fold.length += item.length();
    if (item.inner == nullptr) continue;
    fold.depth = std::max(fold.depth, item.inner->depth + 1);
    fold.isTimed = fold.isTimed || item.inner->isTimed;
  }
  if (length != nullptr) fold.length = *length;
  return &fold;
}

const Fold* FoldBuilder::finish(const Natural* length) {
  closeDownTo(1);
  return close(length);
}

}  // namespace gradus::checker
