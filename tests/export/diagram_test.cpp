#include "gradus/output/diagram.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "gradus/engine/checker.hpp"
#include "gradus/engine/steps.hpp"
#include "gradus/oracle/flat.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/process.hpp"
#include "gradus/support/programs.hpp"

namespace gradus::exports {
namespace {

using testing::HasSubstr;

/// With the first trace of the first spec marked.
Diagram drawMarked(const std::shared_ptr<const ir::Model>& model, bool flat = false) {
  const ir::Spec& spec = model->specs[0];
  const support::SharedProgram program = support::programOf(model);
  const checker::SpecResult result = checker::Checker(program).check(spec);
  const ChosenTrace chosen{&spec, &result, &result.evidence.at(0), 0};
  const checker::System system(program, spec);
  return flat ? drawFlat(system, chosen) : drawHierarchy(system, chosen);
}

/// The edges that are marked, or those that are not, as `from -> to: label`.
std::vector<std::string> edgesOf(const Diagram& diagram, bool marked) {
  std::vector<std::string> edges;
  for (const Diagram::Edge& edge : diagram.edges) {
    if (edge.marked != marked) continue;
    edges.push_back(fmt::format("{} -> {}: {}", diagram.nodes[edge.from].label[0],
                                diagram.nodes[edge.to].label[0], fmt::join(edge.label, "; ")));
  }
  return edges;
}

TEST(Hierarchy, DrawsEachMachineOnceAndMarksTheWholeStory) {
  const Diagram diagram = drawMarked(support::loadModel(GRADUS_SOURCE_DIR "/examples/retry.shsm"));
  ASSERT_EQ(diagram.groups.size(), 2U);
  EXPECT_EQ(diagram.groups[0].title, "Sender");
  EXPECT_THAT(edgesOf(diagram, false),
              testing::ElementsAre("Try1 : Attempt -> Success: .Ack; emit delivered",
                                   "Try2 : Attempt -> Abort: .Fail; emit gave_up"));
  EXPECT_THAT(edgesOf(diagram, true),
              testing::Contains("Send -> Wait: emit message; reset t; steps 3, 7"));
  for (const Diagram::Node& node : diagram.nodes) EXPECT_EQ(node.marked, node.label[0] != "Abort");
}

TEST(Hierarchy, MarksATraceFarTooLongToUnfoldAndNoHiddenWildcard) {
  std::string text = "machine L0 { entry i; exit z; i -> z; }";
  for (int n = 1; n <= 100; ++n) {
    text += fmt::format(
        "machine L{0} {{ entry i; exit z; box a : L{1}; box b : L{1}; i -> a; a.z -> b; b.z -> z; "
        "}}",
        n, n - 1);
  }
  text += R"(machine Busy { entry i; i -> i on e; }
             machine Top { entry i; box long : L100; box busy : Busy; final bad;
                           i -> long; long.z -> busy; busy.* -> bad on e; busy.* -> bad on f; }
             spec s: AG !@bad;)";
  EXPECT_THAT(edgesOf(drawMarked(support::compileModel(text)), false),
              testing::ElementsAre("busy : Busy -> bad: .*; on e", "i -> i: on e"));
}

TEST(Flat, HasTheFourteenStatesOfFigureTwo) {
  const auto model = support::loadModel(GRADUS_SOURCE_DIR "/examples/scopes.shsm");
  const Diagram diagram = drawFlat({support::programOf(model), model->specs[0]}, std::nullopt);
  EXPECT_EQ(diagram.nodes.size(), 14U);
  EXPECT_THAT(diagram.nodes,
              testing::Contains(testing::Field(&Diagram::Node::label,
                                               testing::ElementsAre("b1.b0.z1", "{p1, p3}"))));
}

TEST(Flat, HasTheStepsOfTheOracleOnRandomModels) {
  const oracle::SeedRange seeds = oracle::seedRange(20);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const auto model = support::compileModel(oracle::randomModel(seed));
    const ir::MachineId root = model->specs[0].root;
    const auto flat = oracle::flatten(*model, root);
    if (!flat) continue;
    std::multiset<std::pair<std::string, std::string>> expected;
    for (std::size_t from = 0; from < flat->size(); ++from) {
      for (const std::size_t to : flat->successors[from]) {
        expected.emplace(oracle::describe(flat->states[from]), oracle::describe(flat->states[to]));
      }
    }
    const Diagram diagram = drawFlat({support::programOf(model), model->specs[0]}, std::nullopt);
    decltype(expected) found;
    for (const Diagram::Edge& edge : diagram.edges) {
      found.emplace(diagram.nodes[edge.from].label[0], diagram.nodes[edge.to].label[0]);
    }
    EXPECT_EQ(found, expected) << "seed " << seed;
  }
}

TEST(Flat, MarksALassoAndShowsADeadlock) {
  const auto model = support::compileModel(R"(
    machine M { entry a; state b, c, d; a -> b on x; a -> b on y; b -> c; c -> b; c -> d; }
    spec s: AF @d;)");
  const Diagram diagram = drawMarked(model, true);
  EXPECT_THAT(edgesOf(diagram, true),
              testing::ElementsAre("a -> b: x, y; step 2", "b -> c: step 3", "c -> b: loops back"));
  EXPECT_THAT(edgesOf(diagram, false), testing::ElementsAre("c -> d: ", "d -> d: deadlock"));
}

Diagram oneNode(const std::string& label) { return {{}, {{"M", 0, 1, 0}}, {{{label}}}}; }

TEST(Dot, ShowsOddTextAsItIsInGraphviz) {
  const support::RunResult svg =
      support::run({"dot", "-Tsvg"}, {.input = toDot(oneNode("<b>\"\\N\" &amp; \x1b é\\"))});
  EXPECT_EQ(svg.status, 0) << svg.err;
  EXPECT_THAT(svg.out, HasSubstr(R"(>&lt;b&gt;&quot;\N&quot; &amp;amp; \x1b é\</text>)"));
}

TEST(Dot, CutsAHugeNameBetweenCharacters) {
  std::string name;
  for (int i = 0; i < 20000; ++i) name += "状";
  const support::RunResult svg = support::run({"dot", "-Tsvg"}, {.input = toDot(oneNode(name))});
  EXPECT_EQ(svg.status, 0) << svg.err;
  EXPECT_THAT(svg.out, HasSubstr("状...</text>"));
  EXPECT_THAT(svg.out, testing::Not(HasSubstr("\xEF\xBF\xBD")));
}

TEST(Mermaid, IsToldNotToWrapItsLabels) {
  EXPECT_THAT(toMermaid(oneNode("a")), HasSubstr("wrappingWidth: 1200\n---\nflowchart TB\n"));
}

TEST(Mermaid, EscapesAllThatItWouldRead) {
  EXPECT_THAT(
      toMermaid(oneNode("<i>\"`$$ _a_b_ %% direction TB#1;")),
      HasSubstr(
          R"(n0("#60;i#62;#34;#96;#36;#8288;#36; #95;a_b#95; #37;#37; direction#32;TB#35;1#59;"))"));
}

TEST(Mermaid, SplitsWhatItWouldReadEvenAsEntities) {
  EXPECT_THAT(toMermaid(oneNode("fa:fa-x \\n ﬂ° ¶ß")),
              HasSubstr("fa#58;#8288;fa#45;x #92;#8288;n ﬂ#8288;° ¶#8288;ß"));
}

TEST(Mermaid, JoinsANodesLoopsAndStylesTheMarkedLinksByPosition) {
  Diagram diagram{{}, {{"M", 0, 2, 0}}, {{{"a"}}, {{"b"}}}};
  diagram.edges = {{0, 0, {"on x"}}, {0, 0, {"on y"}}, {0, 1, {}, true, true}};
  EXPECT_THAT(toMermaid(diagram),
              HasSubstr("end\n  n0 -->|\"on x<br>or<br>on y\"| n0\n  n0 -.-> n1\n"));
  EXPECT_THAT(toMermaid(diagram), HasSubstr("linkStyle 1 stroke"));
}

}  // namespace
}  // namespace gradus::exports
