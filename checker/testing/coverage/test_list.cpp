#include "test_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "gradus/output/phrases.hpp"

namespace gradus::testgen {

TestList::TestList(const Goals& goals, checker::Budget& budget)
    : goals_(goals),
      budget_(budget),
      pacer_(goals.hierarchy().system()),
      covered_(goals.size()),
      preempted_(goals.size()) {}

std::vector<suite::Hit> TestList::hitsAlong(const Graph& graph, const Walk& walk,
                                            const checker::State& end) const {
  std::vector<suite::Hit> hits;
  std::size_t step = 0;
  for (const EdgeId edge : walk) {
    graph.unfold(edge, [&](const Graph::Edge& plain) {
      step += plain.isStep() ? 1 : 0;
      if (plain.goal != ir::kNone && !covered_[plain.goal]) hits.push_back({plain.goal, step});
    });
  }
  if (goals_.cover() != Cover::States) return hits;
  // A walk that ends at a box is at the entry inside too, though no edge says so yet.
  for (const VertexNumber vertex : goals_.hierarchy().activeIn(end)) {
    if (!covered_[vertex]) hits.push_back({vertex, step});
  }
  return hits;
}

void TestList::add(const Graph& graph, const Walk& walk, std::vector<checker::Step> steps) {
  std::vector<suite::Hit> hits = hitsAlong(graph, walk, steps.back().state);
  if (hits.empty()) return;
  suite::Test test{.root = goals_.hierarchy().system().root(), .steps = std::move(steps)};
  for (std::size_t followed = pacer_.fit(test, budget_); test.isPreempted;
       followed = pacer_.fit(test, budget_)) {
    if (budget_.exhausted()) return;
    const auto late = std::partition_point(
        hits.begin(), hits.end(), [&](const suite::Hit& hit) { return hit.step < followed; });
    suite::Test whole = test;
    for (auto hit = late; hit != hits.end(); ++hit) {
      if (!preempted_[hit->goal]) whole.hits.push_back(*hit);
      preempted_[hit->goal] = true;
    }
    if (!whole.hits.empty()) preemptedTests_.push_back(std::move(whole));
    hits.erase(late, hits.end());
    if (hits.empty()) return;
    test.steps.resize(hits.back().step + 1);
  }
  for (const suite::Hit& hit : hits) {
    if (!covered_[hit.goal]) test.hits.push_back(hit);
    covered_[hit.goal] = true;
  }
  std::string noun = "new " + coverNames()[static_cast<std::size_t>(goals_.cover())];
  noun.pop_back();
  std::string description =
      fmt::format("covers {}, ending with {}", checker::countOf(test.hits.size(), noun),
                  goals_.print(test.hits.back().goal));
  append(std::move(test), std::move(description));
}

void TestList::append(suite::Test test, std::string description) {
  test.name = fmt::format("{}_{}", coverNames()[static_cast<std::size_t>(goals_.cover())],
                          tests_.size() + 1);
  test.description = std::move(description);
  tests_.push_back(std::move(test));
}

std::vector<suite::Test> TestList::finish() {
  for (suite::Test& test : preemptedTests_) {
    std::erase_if(test.hits, [this](const suite::Hit& hit) { return covers(hit.goal); });
    if (test.hits.empty()) continue;
    const suite::Hit last = test.hits.back();
    test.hits.clear();
    test.steps.resize(last.step + 1);
    append(std::move(test), "only the model gets to " + goals_.print(last.goal));
  }
  return std::move(tests_);
}

}  // namespace gradus::testgen
