// What imported statecharts do.
#include <gmock/gmock.h>

#include <random>
#include <set>
#include <string>
#include <vector>

#include "gradus/oracle/random_model.hpp"
#include "importing.hpp"

namespace gradus::importer {
namespace {

using testing::HasSubstr;

TEST(Composites, CompleteOnlyIfTheyCanEnd) {
  const std::string model = imported(mermaid(R"(
    [*] --> A
    state A {
      [*] --> a1
      a1 --> a2 : go
      a2 --> [*]
    }
    state B {
      [*] --> b1
      b1 --> b2 : go
    }
    A --> B
    B --> [*])"));
  EXPECT_TRUE(satisfies(model, "AX @A.a2 & AX AX @B.b1 & AG (@B -> EX @End)"));
}

TEST(Regions, MoveTogetherAndCompleteTogether) {
  const std::string model = imported(mermaid(R"(
    [*] --> P
    state P {
      [*] --> a
      a --> a2 : go [lucky]
      a2 --> [*]
      a --> Out : quit
      --
      [*] --> b
      b --> b2 : go
      b2 --> [*]
    }
    P --> Done
    [*] --> Out : never)"));
  EXPECT_TRUE(satisfies(model, "EF (@P.region1.a2 & @P.region2.b2 & EX @Done)"));
  EXPECT_TRUE(
      satisfies(model, "EF (@P.region1.a & @P.region2.b2) & AG (@P.region1.a -> !EX @Done)"));
  EXPECT_TRUE(satisfies(model, "!EF (@P.region1.a2 & @P.region2.b)"));
  EXPECT_TRUE(satisfies(imported(plantUml("[*] -> a\na -> a2 : go\n--\n[*] -> b\nb -> b2 : go")),
                        "AX (@Regions.region1.a2 & @Regions.region2.b2)"));
}

TEST(Forks, RunTheirBranchesAtOnceUntilTheJoin) {
  const std::string model = imported(mermaid(R"(
    state split <<fork>>
    state merge <<join>>
    [*] --> split
    split --> a
    split --> b
    a --> a2 : x
    a2 --> merge
    b --> merge : y
    merge --> Done)"));
  EXPECT_TRUE(satisfies(model, "AX (@Regions.region1.a & @Regions.region2.b) & AF @Done"));
  EXPECT_TRUE(satisfies(model, "!E[!on(x) U @Done] & !E[!on(y) U @Done]"));
}

TEST(Forks, EnterSeveralRegionsPastTheirEntries) {
  const std::string model = imported(plantUml(R"(
    state P {
      [*] -> a
      state a2
      --
      [*] -> b
      state b2
    }
    [*] -> Idle
    Idle -> P : plain
    Idle -> ==bar== : both
    ==bar== -> a2
    ==bar== -> b2
    P -> Idle : stop)"));
  EXPECT_TRUE(
      satisfies(model, "EF (@P.region1.a2 & @P.region2.b2) & EF (@P.region1.a & @P.region2.b)"));
  EXPECT_TRUE(
      satisfies(model, "AG !(@P.region1.a2 & @P.region2.b | @P.region1.a & @P.region2.b2)"));
}

TEST(History, ReturnsToTheLastStateAtOneLevelOrAll) {
  const std::string model = imported(plantUml(R"(
    [*] -> Off
    state On {
      [*] -> a
      state B {
        [*] -> b1
        b1 -> b2 : next
      }
      a -> B : next
    }
    On -> Off : off
    Off -> On[H] : shallow
    Off -> On[H*] : deep)"));
  const auto resumes = [](const std::string& event, const std::string& state) {
    return "AG (@On.B.b2 -> AX AX (on(" + event +
           ") -> !E[!on(next) & !on(off) U (@On.a | @On.B.b1 | @On.B.b2) & !on(next) & !" + state +
           "] & EF " + state + "))";
  };
  EXPECT_TRUE(satisfies(model, "AX (EX @On.a & !EX @On.B)"));
  EXPECT_TRUE(satisfies(model, resumes("shallow", "@On.B.b1")));
  EXPECT_TRUE(satisfies(model, resumes("deep", "@On.B.b2")));
}

/// A random statechart without regions, and what UML says that it does.
class RandomChart {
 public:
  explicit RandomChart(std::uint64_t seed) : random_(seed), states_(3 + random_() % 7) {
    for (std::size_t i = 1; i < states_.size(); ++i) {
      if (random_() % 4 != 0) states_[i].parent = random_() % i;
    }
    for (State& state : states_) state.hasActions = random_() % 2 == 0;
    for (std::size_t i = 0; i < 12; ++i) {
      arrows_.push_back({random_() % states_.size(), random_() % states_.size(),
                         random_() % 2 == 0 ? "e" : "f", random_() % 3 == 0, random_() % 5 == 0});
    }
  }

  [[nodiscard]] std::string text() const {
    std::string text = declare(kOutside);
    for (std::size_t i = 0; i < arrows_.size(); ++i) {
      const Arrow& arrow = arrows_[i];
      text += name(arrow.source) + (arrow.isInternal ? "" : " --> " + name(arrow.target)) + " : " +
              arrow.event + (arrow.isGuarded ? " [g()]" : "") + " / t" + std::to_string(i) + "()\n";
    }
    return plantUml(text);
  }

  /// Each as `EVENT OUTPUT... TARGET`.
  [[nodiscard]] std::set<std::string> movesOf(std::size_t leaf) const {
    std::set<std::string> moves;
    std::set<std::string> taken;
    for (std::size_t at = leaf; at != kOutside; at = states_[at].parent) {
      const std::set<std::string> takenWithin = taken;
      for (std::size_t i = 0; i < arrows_.size(); ++i) {
        if (arrows_[i].source != at || takenWithin.contains(arrows_[i].event)) continue;
        if (!arrows_[i].isGuarded) taken.insert(arrows_[i].event);
        moves.insert(describe(leaf, i));
      }
    }
    return moves;
  }

 private:
  static constexpr std::size_t kOutside = SIZE_MAX;
  struct State {
    std::size_t parent = kOutside;
    bool hasActions = false;
  };
  struct Arrow {
    std::size_t source;
    std::size_t target;
    std::string event;
    bool isGuarded;
    bool isInternal;
  };

  static std::string name(std::size_t state) { return "s" + std::to_string(state); }

  [[nodiscard]] std::size_t firstIn(std::size_t parent) const {
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (states_[i].parent == parent) return i;
    }
    return kOutside;
  }

  [[nodiscard]] bool isAround(std::size_t outer, std::size_t state) const {
    while (state != kOutside && states_[state].parent != outer) state = states_[state].parent;
    return state != kOutside;
  }

  [[nodiscard]] std::string declare(std::size_t parent) const {
    std::string text;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (states_[i].parent != parent) continue;
      text += "state " + name(i) + " {\n" + declare(i) + "}\n";
      if (states_[i].hasActions)
        text += name(i) + " : entry / in_" + name(i) + "\n" + name(i) + " : exit / out_" + name(i) +
                "\n";
    }
    return text.empty() ? "" : text + "[*] --> " + name(firstIn(parent)) + "\n";
  }

  [[nodiscard]] std::string describe(std::size_t leaf, std::size_t index) const {
    const Arrow& arrow = arrows_[index];
    const std::string own = " t" + std::to_string(index);
    if (arrow.isInternal) return arrow.event + own + " " + name(leaf);
    std::size_t scope = states_[arrow.source].parent;
    while (!isAround(scope, arrow.target)) scope = states_[scope].parent;
    std::size_t target = arrow.target;
    while (firstIn(target) != kOutside) target = firstIn(target);
    std::string left;
    std::string entered;
    for (std::size_t at = leaf; at != scope; at = states_[at].parent) {
      if (states_[at].hasActions) left += " out_" + name(at);
    }
    for (std::size_t at = target; at != scope; at = states_[at].parent) {
      if (states_[at].hasActions) entered.insert(0, " in_" + name(at));
    }
    return arrow.event + left + own + entered + " " + name(target);
  }

  std::mt19937_64 random_;
  std::vector<State> states_;
  std::vector<Arrow> arrows_;
};

TEST(RandomStatecharts, OfferExactlyWhatUmlAllows) {
  const oracle::SeedRange seeds = oracle::seedRange(60);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    const RandomChart chart(seed);
    const std::string model = imported(chart.text());
    const checker::System system = support::systemOf(support::compileProgram(model), "Main");
    const auto leafOf = [&system](const checker::State& state) {
      std::vector<std::string> names = system.names(system.view(state).common);
      std::erase(names, "Active");
      return names.back();
    };
    std::set<checker::State> seen{system.initial()};
    for (std::vector<checker::State> open{system.initial()}; !open.empty();) {
      const checker::State state = open.back();
      open.pop_back();
      std::set<std::string> moves;
      for (const checker::Move& move : system.moves(state)) {
        std::string text = system.program().nameOf(move.input);
        for (const checker::EventId output : move.outputs)
          text += " " + system.program().nameOf(output);
        moves.insert(text + " " + leafOf(move.target));
        if (seen.insert(move.target).second) open.push_back(move.target);
      }
      ASSERT_EQ(moves, chart.movesOf(std::stoul(leafOf(state).substr(1))))
          << "seed " << seed << ", in " << leafOf(state) << " of\n"
          << chart.text() << model;
    }
  }
}

/// One model with the vertices `a` and `b`, which starts in `a`.
std::string graphWalker(const std::string& actions, const std::string& edges) {
  return R"(/* licence */ {"models":[{"name":"M","startElementId":"0","actions":[")" + actions +
         R"("],"vertices":[{"id":"0","name":"a"},{"id":"1","name":"b"}],"edges":[)" + edges +
         "]}]}";
}

std::string edge(const std::string& name, char target, const std::string& guard,
                 const std::string& action) {
  return R"({"sourceVertexId":"0","targetVertexId":")" + std::string(1, target) + R"(","name":")" +
         name + R"(","guard":")" + guard + R"(","actions":[")" + action + "\"]}";
}

TEST(GraphWalker, KeepsNumbersAndTruthValues) {
  const std::string text = graphWalker(
      "n = 0; on = false;", edge("up", '0', "n < 3 && !(on == true)", "n++; on = n >= 2 || on") +
                                "," + edge("out", '1', "on && isReady(n)", "log(n); s = 'x'"));
  const std::string model = imported(text);
  EXPECT_TRUE(satisfies(model, "AG (n <= 2) & AG (@b -> n == 2) & EF @b"));
  EXPECT_EQ(noticesOf(text),
            "1: n has the range 0..5, whose end stands for every value beyond it\n"
            "1: the guard `isReady(n)` may be true or false\n"
            "1: the action `log(n)` is left out\n"
            "1: the action `s = 'x'` is left out\n");
}

TEST(GraphWalker, DropsAVariableThatOtherCodeChanges) {
  const std::string model =
      imported(graphWalker("n = 0; m = 0;", edge("read", '0', "", "if (x) { n += 1 }; m = n + 1") +
                                                "," + edge("out", '1', "m > 5", "")));
  EXPECT_THAT(model, HasSubstr("the guard `m > 5` may be true or false"));
  EXPECT_TRUE(satisfies(model, "EX @b"));
}

TEST(GraphWalker, LetsACounterComeBackFromBeyondItsRange) {
  const std::string model = imported(
      graphWalker("n = 0;", edge("up", '0', "", "n++") + "," + edge("down", '0', "n > 0", "n--")));
  EXPECT_TRUE(satisfies(model, "EF EG on(down) & AG (n >= 0)"));
}

TEST(GraphWalker, KeepsADrawnStartAndVerticesOfOneName) {
  const std::string text = R"({"models":[{"startElementId":"e0",
    "vertices":[{"id":"Start"},{"id":"1","name":"a"},{"id":"2","name":"a"}],
    "edges":[{"id":"e0","name":"go","sourceVertexId":"Start","targetVertexId":"1"},
             {"sourceVertexId":"1","targetVertexId":"2"}]}]})";
  EXPECT_THAT(imported(text), HasSubstr("\n\n  Start -> a on go;\n  a -> a_2;\n}"));
  EXPECT_TRUE(satisfies(imported(text), "@Start"));
  EXPECT_EQ(noticesOf(text), "2: another vertex is named `a` too, so this one is `a_2`\n");
}

TEST(GraphWalker, JoinsModelsAtSharedStatesAndKeepsTheirVariablesApart) {
  const std::string model = imported(R"({"models":[
    {"actions":["x=true"],"vertices":[{"id":"n0","name":"Cart","sharedState":"S"},{"id":"n1","name":"Paid"}],
     "edges":[{"name":"pay","guard":"x","sourceVertexId":"n0","targetVertexId":"n1"}]},
    {"startElementId":"e0","vertices":[{"id":"n0","name":"Home"},{"id":"n1","name":"Basket","sharedState":"S"}],
     "edges":[{"id":"e0","name":"open","actions":["x=false"],"targetVertexId":"n0"},
              {"name":"add","sourceVertexId":"n0","targetVertexId":"n1"}]}]})");
  EXPECT_TRUE(satisfies(model, "AX (on(open) & @Home) & AX AX @Cart & AX AX AX @Paid"));
}

}  // namespace
}  // namespace gradus::importer
