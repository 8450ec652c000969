// The syntax of each format, labels, Markdown, and the command.
#include <gmock/gmock.h>

#include <string>
#include <utility>
#include <vector>

#include "gradus/compiler/encoding.hpp"
#include "gradus/support/files.hpp"
#include "gradus/support/process.hpp"
#include "importing.hpp"

namespace gradus::importer {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

TEST(Mermaid, GivesAReadableModelWithStarterSpecs) {
  EXPECT_EQ(imported("---\ntitle: front door\n---\n%%{init: {\n'theme': 'dark'}}%%\n" + mermaid(R"(
    direction LR
    classDef hot fill:#f00,color:white
    state "It is shut" as Shut
    [*] --> Shut
    Shut:::hot --> Open : push %% by hand
    Open-->Shut
    Open --> Broken: kick#59; twice
    Broken --> [*]
    note left of Open
      Mind the --> draught
    end note
    class Open hot)")),
            R"(machine FrontDoor {
  // Shown as: It is shut
  entry Shut;
  // Note: Mind the --> draught
  state Open;
  final Broken;

  Shut -> Open on push;
  Open -> Shut;
  Open -> Broken on "kick; twice";
}

// No run gets stuck where stopping is not intended.
spec no_deadlock: AG !deadlock;
// There is no trap: every run can still finish.
spec can_finish: AG EF @Broken;
// Every state can be reached.
spec all_reachable: EF @Shut & EF @Open & EF @Broken;
)");
}

TEST(Mermaid, EndsATextWhereItsGrammarDoes) {
  EXPECT_THAT(imported(mermaid("state \"two\n lines\" as A\nA --> B : x#59; y; B --> A : z;\n"
                               "note left of B\nnot the end note\nend note")),
              AllOf(HasSubstr("// Shown as: two lines\n"), HasSubstr("// Note: not the end note\n"),
                    HasSubstr("  A -> B on \"x; y\";\n  B -> A on z;\n")));
}

TEST(Labels, AreProseUnlessTheyLookLikeCode) {
  for (const auto& [label, clauses] : std::vector<std::pair<std::string, std::string>>{
           {"POST /api/ack", R"( on "POST /api/ack")"},
           {"/api/session returns", R"( on "/api/session returns")"},
           {"yes/no", R"( on "yes/no")"},
           {"Power on / Errors cleared", R"( on "Power on / Errors cleared")"},
           {"Request (A/B)", R"-( on "Request (A/B)")-"},
           {"onChange [update text]", R"( on "onChange [update text]")"},
           {R"(first\nsecond<br/>third)", R"( on "first second third")"},
           {"insert[2]", R"( on "insert[2]")"},
           {R"(say "a\b")", R"( on "say \"a\\b\"")"},
           {"coin / unlock, beep", " on coin emit unlock, beep"},
           {"EV1/a(1, 2); b()", R"-( on EV1 emit "a(1, 2)", b)-"},
           {"go [n / 2 < 3] / tell the user", R"( on go emit "tell the user")"},
           {"[ready()]/ start()", " emit start"}}) {
    EXPECT_THAT(imported(mermaid("[*] --> A\nA --> B : " + label)),
                HasSubstr("  A -> B" + clauses + ";\n"));
  }
}

TEST(Labels, KeepAndListWhatTheyCannotTranslate) {
  const std::string text = plantUml("[*] -> A\nA -> B : go [ok(x)] / n++; beep()\nB : do / spin()");
  EXPECT_EQ(noticesOf(text),
            "3: the guard `ok(x)` may be true or false\n"
            "3: the assignment `n++` is left out\n"
            "4: `do / spin()` is left out\n");
  EXPECT_THAT(
      imported(text),
      HasSubstr(
          "  // Not translated: the assignment `n++` is left out\n  A -> B on go emit beep;\n"));
}

TEST(PlantUml, ReadsEveryArrowAndPassesOverStyles) {
  const std::string model = imported("` text before\n" + plantUml(R"(
    skinparam state {
      BackgroundColor<<x>> #fff
    }
    <style>
      stateDiagram { FontColor red }
    </style>
    /' A --> Lost
    '/ hide empty description
    title
      A --> Lost
    end title
    state "Long name" as B <<x>> #pink ##[dotted]red
    note "floating" as N
    N .. A
    A <- [*]
    A -down-> B : one
    B -[#red,dashed]le-> C : two
    D <<y>> #red <-up- C #blue : three
    D x-->o r : four
    r -[hidden]-> A
    A<--r:five
    note on link : the way back
    center footer text)"));
  EXPECT_THAT(
      model,
      AllOf(HasSubstr("  entry A;\n"), Not(HasSubstr("Lost;")),
            HasSubstr(
                "\n\n  A -> B on one;\n  B -> C on two;\n  C -> D on three;\n  D -> r on four;\n"
                "  // Note: the way back\n  r -> A on five;\n}")));
}

TEST(Entries, AreGuessedAloudOrStartFromANewState) {
  EXPECT_EQ(noticesOf(mermaid("B --> C\nA --> B")),
            "3: the diagram has no initial state, so it starts in A\n");
  EXPECT_THAT(noticesOf(mermaid("[*] --> A\n[*] --> B")),
              StartsWith("2: the diagram has 2 initial arrows"));
  EXPECT_THAT(
      imported(mermaid("[*] --> Start : new\n[*] --> B")),
      AllOf(HasSubstr("entry Start_2;"), HasSubstr("Start_2 -> Start on new;\n  Start_2 -> B;")));
}

TEST(StarterSpecs, AskForTheWayBackOnlyToAStateOnACycle) {
  const std::string start = mermaid("[*] --> A\nA --> B\nA --> C\nB --> C\nC --> D\n");
  EXPECT_THAT(imported(start), Not(HasSubstr("can_return")));
  EXPECT_THAT(imported(start + "D --> C"), HasSubstr("spec can_return: AG EF @C;"));
}

TEST(Names, ThatAreKeywordsOrOddStillCompile) {
  const std::string model = imported(mermaid(
      "[*] --> box\nbox --> exit : on\nexit --> a.b\"c\\ : when\nstate enter {\n[*] --> done\n"
      "done --> [*] : emit / do\n}\na.b\"c\\ --> enter\nenter --> caf\xC3\xA9\ncafe\xCC\x81 --> "
      "1st\n"
      "enter : entry / for\nnote --> box\n1st --> note"));
  EXPECT_TRUE(satisfies(model, "AG EF @box"));
}

TEST(BadFiles, GetTheirLineAndTheCause) {
  std::string deep;
  for (std::size_t i = 0; i <= kMaxDepth + 1; ++i) deep += "state s" + std::to_string(i) + " {\n";
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "1: found no state diagram"},
           {"sequenceDiagram\nA->>B: hi", "1: this is a `sequenceDiagram`"},
           {plantUml("A -> B : hi"), "1: this has no `[*]` and no `state`"},
           {mermaid(""), "1: the diagram has no states"},
           {mermaid("A -> B"),
            "2: expected the name of a state or the arrow `-->`, but found `-> B`"},
           {mermaid("A -->"), "2: expected the name of a state at the end"},
           {mermaid("A\nstate B {\nC"), "3: the `{` on this line is never closed"},
           {mermaid("A\n}"), "3: this `}` closes nothing"},
           {mermaid("A\nnote left of A\nx"), "3: what starts here is never closed by `end note`"},
           {plantUml("[*] -> A\nA => B"), "3: expected a state, an arrow"},
           {plantUml("[*] -> A\n/' x"), "3: this comment is never closed"},
           {mermaid(deep + std::string(kMaxDepth + 2, '}')),
            "1003: states are nested more than 1000 deep"},
           {"{\n\"models\": [}", "2: this is not valid JSON"},
           {"{}", "1: this is not a GraphWalker file"},
           {"{\"models\":[{\"vertices\":[{\"id\":\"a\"}],\n\"edges\":[{\"id\":\"e\","
            "\"targetVertexId\":\"b\"}]}]}",
            "2: the \"targetVertexId\" of the edge `e` is no vertex"}}) {
    EXPECT_FALSE(importDiagram(text).model) << text;
    EXPECT_THAT(noticesOf(text), StartsWith(message));
  }
}

constexpr const char* kMarkdown = R"(# Design

```mermaid
flowchart LR
  X --> Y
```

- In a list:
  ~~~mermaid
  stateDiagram
    [*] --> A
  ~~~

````markdown
```mermaid
stateDiagram
  [*] --> Quoted
```
````

```plantuml
[*] -> B : [go()]
```
)";

TEST(Markdown, GivesItsStateDiagramsOrTheOneAtALine) {
  EXPECT_THAT(
      imported(kMarkdown, {.name = "design"}),
      AllOf(HasSubstr("machine Design {\n  entry A;"),
            HasSubstr("spec Design_2_no_deadlock for Design_2:"), Not(HasSubstr("Quoted"))));
  EXPECT_THAT(noticesOf(kMarkdown), StartsWith("22: the guard"));
  EXPECT_THAT(imported(kMarkdown, {.line = 21}),
              AllOf(HasSubstr("-> B;"), Not(HasSubstr("entry A"))));
  EXPECT_THAT(noticesOf(kMarkdown, {.line = 4}), StartsWith("3: this is a `flowchart`"));
  EXPECT_THAT(noticesOf(kMarkdown, {.line = 1}), StartsWith("1: no diagram holds this line"));
}

TEST(ImportCommand, ReadsAnyEncodingAndListsNoticesApart) {
  const std::string text = "stateDiagram\r\n[*] --> A\r\nA --> \xC3\x89 : [ok]\r\n";
  const support::RunResult result =
      support::run({GRADUS_PROGRAM, "import", "-"},
                   {.input = compiler::encode(text, {compiler::Charset::Utf16Le, true})});
  EXPECT_EQ(result.status, 0);
  EXPECT_EQ(result.out, imported(text));
  EXPECT_EQ(result.err,
            "<stdin>:3: warning: not translated: the guard `ok` may be true or false\n");
  EXPECT_EQ(support::run({GRADUS_PROGRAM, "import", "-"}, {.input = "A --> B"}).status, 2);
  EXPECT_EQ(support::run({GRADUS_PROGRAM, "import", "--from", "mermaid", "-"}, {.input = "A --> B"})
                .status,
            0);
}

TEST(ImportCommand, ReplacesAFileOnlyIfForced) {
  const support::TempFolder folder;
  const std::string diagram = folder.write("door-lock.mmd", mermaid("[*] --> A"));
  const std::string model = folder.write("door.shsm", "edited");
  EXPECT_EQ(support::run({GRADUS_PROGRAM, "import", diagram, "-o", model}).status, 2);
  EXPECT_EQ(support::run({GRADUS_PROGRAM, "import", diagram, "-o", diagram, "--force"}).status, 2);
  EXPECT_EQ(folder.read("door.shsm"), "edited");
  EXPECT_EQ(support::run({GRADUS_PROGRAM, "import", diagram, "-o", model, "--force"}).status, 0);
  EXPECT_THAT(folder.read("door.shsm"), StartsWith("machine DoorLock {"));
}

}  // namespace
}  // namespace gradus::importer
