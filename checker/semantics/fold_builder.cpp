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

void FoldBuilder::findRest(const State& state, const Copy& copy, const Copy& inner) {
  const Layout layout(program_);
  // Each part of the header belongs to the innermost level that uses it.
  rest_ =
      inner.instance == ir::kNone ? layout.within(state, copy) : layout.around(state, copy, inner);
  if (inner.instance != ir::kNone) Bits::copyMasked({}, program_[inner.instance].used, rest_);
  Bits::set(rest_, {program_.headerBits(), program_[copy.instance].vertexBits}, 0);
}

bool FoldBuilder::staysIn(const Copy& copy, VertexId box) const {
  if (open_.size() <= copy.depth + 1) return false;
  const Fold& fold = open_[copy.depth];
  return fold.items.back().vertex == box && fold.restOf(fold.items.back()) == rest_;
}

void FoldBuilder::add(std::span<const State::Limb> state, std::uint32_t depth, const Fold* visit) {
  const Layout layout(program_);
  const State whole = hasRests_ ? State(state) : State();
  for (Copy copy = layout.root(open_[0].instance), inner;; copy = inner) {
    const VertexId vertex = layout.activeVertex(state, copy);
    inner = vertex == ir::kNone ? Copy{ir::kNone, copy.depth + 1} : layout.inner(copy, vertex);
    if (hasRests_) findRest(whole, copy, inner);
    const bool isLast = inner.instance == ir::kNone || inner.depth == depth;
    if (!isLast && staysIn(copy, vertex)) continue;
    if (open_.size() > inner.depth) closeDownTo(inner.depth);
    Fold& fold = open_.back();
    Fold::Item& item = fold.items.emplace_back();
    item.vertex = vertex;
    if (hasRests_ && !rest_.significant().empty()) {
      item.rest = static_cast<std::uint32_t>(fold.rests.size());
      fold.rests.push_back(rest_);
    }
    if (isLast) {
      item.inner = visit;
      return;
    }
    open_.emplace_back().instance = inner.instance;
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
