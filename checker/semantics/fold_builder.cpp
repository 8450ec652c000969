#include "gradus/semantics/fold_builder.hpp"

#include <algorithm>
#include <utility>

#include "bits.hpp"

namespace gradus::checker {

void FoldBuilder::begin(InstanceId instance, std::size_t expectedItems) {
  open_.clear();
  open_.emplace_back().instance = instance;
  open_[0].items.reserve(expectedItems);
}

State FoldBuilder::restOf(const State& state, const Copy& copy, const Copy& inner) const {
  const Layout layout(program_);
  // Each part of the header belongs to the innermost level that uses it.
  State rest =
      inner.instance == ir::kNone ? layout.within(state, copy) : layout.around(state, copy, inner);
  if (inner.instance != ir::kNone) Bits::copyMasked({}, program_[inner.instance].used, rest);
  Bits::set(rest, {program_.headerBits(), program_[copy.instance].vertexBits}, 0);
  return rest;
}

void FoldBuilder::add(const State& state, std::uint32_t depth, const Fold* visit) {
  const Layout layout(program_);
  for (Copy copy = layout.root(open_[0].instance);;) {
    Fold::Item item{layout.activeVertex(state, copy)};
    const Copy inner = item.vertex == ir::kNone ? Copy{ir::kNone, copy.depth + 1}
                                                : layout.inner(copy, item.vertex);
    const State rest = hasRests_ ? restOf(state, copy, inner) : State();
    const bool isLast = inner.instance == ir::kNone || inner.depth == depth;
    const auto isAsBefore = [&](const Fold& fold) {
      return fold.items.back().vertex == item.vertex && fold.restOf(fold.items.back()) == rest;
    };
    if (isLast || open_.size() <= inner.depth || !isAsBefore(open_[copy.depth])) {
      closeDownTo(inner.depth);
      Fold& fold = open_.back();
      if (isLast) item.inner = visit;
      if (!rest.significant().empty()) {
        item.rest = static_cast<std::uint32_t>(fold.rests.size());
        fold.rests.push_back(rest);
      }
      fold.items.push_back(item);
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
