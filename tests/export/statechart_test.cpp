#include "gradus/output/statechart.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <set>
#include <sstream>

#include "gradus/import/import.hpp"
#include "gradus/oracle/flat.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::exports {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using Titles = std::map<std::string, std::string>;  ///< By id.

Titles titlesIn(const std::string& diagram) {
  Titles titles;
  std::istringstream words(diagram);
  for (std::string title, as, id; words >> title;) {
    if (title.starts_with('"') && words >> as >> id) titles[id] = title.substr(1, title.size() - 2);
  }
  return titles;
}

/// The steps `FROM -INPUT-> TO`, and the initial state. A state is its active paths without their
/// regions and their first `skipped` names.
std::set<std::string> graphOf(const oracle::Flat& flat, const Titles& titles, std::size_t skipped) {
  const auto nameOf = [&](const oracle::State& state) {
    std::string name;
    for (oracle::Place place : state.active) {
      for (name += " "; place->depth > skipped; place = place->parent) {
        if (flat.model().machines[place->owner].isParallel) continue;
        name += (titles.contains(place->name) ? titles.at(place->name) : place->name) + "<";
      }
    }
    return name;
  };
  std::set<std::string> graph{nameOf(flat.states[0])};
  for (std::size_t from = 0; from < flat.size(); ++from) {
    for (const oracle::Move& move : flat.moves[from])
      graph.insert(nameOf(flat.states[from]) + " -" + move.input + "->" + nameOf(move.target));
  }
  return graph;
}

/// Returns how many models it could compare: those that are small, and exported without a note.
std::size_t expectRoundTrips(oracle::RandomOptions options, oracle::SeedRange seeds) {
  options.specs = 1;
  std::size_t compared = 0;
  for (std::uint64_t seed = seeds.first; seed < seeds.last && !testing::Test::HasFailure();
       ++seed) {
    const std::string text = oracle::randomModel(seed, options);
    const support::SharedProgram program = support::compileProgram(text);
    const checker::System system = support::systemOf(program, "Top");
    const Statechart chart = toStatechart(system).value();
    const std::string again = importer::importDiagram(chart.text).model.value();
    SCOPED_TRACE(fmt::format("seed {}\n{}\n{}\n{}", seed, text, chart.text, again));
    const auto imported = support::compileModel(again);
    const checker::Instance& root = (*program)[system.root()];
    const auto before = oracle::flatten(program->model(), root.machine, 200);
    if (!before || !chart.notes.empty()) continue;
    const auto after = oracle::flatten(*imported, imported->specs.at(0).root, 400);
    // The regions of a root are drawn inside one more state.
    EXPECT_EQ(graphOf(after.value(), titlesIn(chart.text), root.isParallel ? 1 : 0),
              graphOf(*before, {}, 0));
    ++compared;
  }
  return compared;
}

TEST(Statechart, ImportsToTheSameGraphOnRandomHierarchies) {
  const oracle::SeedRange seeds = oracle::seedRange(25);
  const std::size_t compared = expectRoundTrips({}, seeds);
  RecordProperty("compared", std::to_string(compared));
  EXPECT_GT(10 * compared, 8 * (seeds.last - seeds.first));
}

TEST(Statechart, ImportsToTheSameGraphOnRandomStatecharts) {
  const oracle::SeedRange seeds = oracle::seedRange(25);
  const std::size_t compared = expectRoundTrips({.charts = true}, seeds);
  RecordProperty("compared", std::to_string(compared));
  EXPECT_GT(3 * compared, seeds.last - seeds.first);
}

Statechart chartOf(const std::string& text) {
  return toStatechart(support::systemOf(support::compileProgram(text))).value();
}

TEST(Statechart, LabelsArrowsAsUmlDoes) {
  const Statechart chart = chartOf(R"(
    var n : 0..3 = 0;
    machine M { clock t; entry a; final "b c"; enter a emit hello;
                a -> "b c" on go when n < 3 emit ok do n = n + 1 reset t; a -> a after 2; })");
  EXPECT_EQ(chart.text, R"(stateDiagram-v2
  [*] --> a
  state "a" as a
  a : entry / hello
  state "b c" as b_c
  b_c --> [*]
  a --> b_c : go [n < 3] / ok, n = n + 1, t = 0
  a --> a : [after 2]
)");
  EXPECT_THAT(chart.notes, ElementsAre());
}

TEST(Statechart, NamesWhatADiagramCannotSay) {
  const std::string boxes = R"(
    machine Leaf { entry i; exit z; i -> z; }
    machine Mid { entry box l : Leaf; state s; l.* -> s on e; }
    parallel Both { box x : Mid; box y : Leaf; })";
  const auto notesOn = [&](const std::string& transition) {
    return chartOf(boxes + "machine Top { entry box b : Both; state t; " + transition + "; }")
        .notes;
  };
  EXPECT_THAT(notesOn("b.x.l.z -> t on f"), ElementsAre());
  EXPECT_THAT(notesOn("b.x.l.z -> t on e"), ElementsAre(HasSubstr("when `b.x.l.z -> t on e`")));
  EXPECT_THAT(notesOn("b.x.l.z -> b.x.s"),
              ElementsAre(HasSubstr("leaves `b` and enters it again")));
  EXPECT_THAT(notesOn("t -> t fair"), ElementsAre(HasSubstr("no fairness")));
}

TEST(Statechart, IsRefusedIfTheBoxesUnfoldTooFar) {
  std::string text = "machine L0 { entry i; }";
  for (int n = 1; n <= 3; ++n) {
    text += fmt::format("parallel L{} {{ box r[i in 1..101] : L{}; }}", n, n - 1);
  }
  EXPECT_FALSE(toStatechart(support::systemOf(support::compileProgram(text))));
}

}  // namespace
}  // namespace gradus::exports
