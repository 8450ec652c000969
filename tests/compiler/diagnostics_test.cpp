#include "gradus/ir/codes.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/support/files.hpp"
#include "mistakes.hpp"

namespace gradus::compiler {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::string inMachine(const std::string& line) {
  return "machine In { entry i; exit done, lost; state w; }\n"
         "machine M {\n  entry a {p};\n  state b {ready};\n  box in : In;\n  clock t;\n  " +
         line + "\n  b -> a on back;\n}\nspec last: AG p;\n";
}

std::string inFile(const std::string& line) {
  return "machine In { entry i; exit done; }\n"
         "machine M { entry a {p}; state b {q, ready}; box in : In; }\n" +
         line + "\nspec last for M: AG p;\n";
}

TEST(Diagnostics, SyntaxInAMachine) {
  expectEach(
      inMachine,
      {
          {"a -> b«»", "syntax", "expected `;` after `b`", "a -> b;"},
          {"state c«» state d;", "syntax", "expected `;`", "state c; state d;"},
          {"a ->«» ;", "syntax", "expected a state or box after `->`"},
          {"a ->«»", "syntax", "expected a state or box after `->`"},
          {"a -> b on«»;", "syntax", "expected an event"},
          {"a «=>» b;", "syntax", "did you mean `->`", "a -> b;"},
          {"a «-->» b;", "syntax", "did you mean `->`", "a -> b;"},
          {"a«» b;", "syntax", "expected `->`", "a -> b;"},
          {"a -> b «»go;", "syntax", "expected `on`", "a -> b on go;"},
          {"a -> b«:» go;", "syntax", "expected `on`", "a -> b on go;"},
          {"a -> b on x«,» y;", "syntax", "at most one event"},
          {"a -> b «emits» x;", "syntax", "did you mean `emit`", "a -> b emit x;"},
          {"a -> b when t «=» 2;", "syntax", "`==`", "a -> b when t == 2;"},
          {"a -> b when t > 2«s»;", "syntax", "no unit"},
          {"a -> b when t > «-1»;", "invalid-number", "0 or more"},
          {"a -> b when «t > 1» | t < 0;", "misplaced-clock", "one transition for each"},
          {"a -> b when 2 < «t»;", "misplaced-clock", "clock first", "a -> b when t > 2;"},
          {"a -> b when t > «1234567890.123456789»;", "invalid-number", "18 digits"},
          {"a -> b on x «on y»;", "duplicate-clause", "second `on`"},
          {"a -> in.«*»;", "syntax", "expected a state or box"},
          {"«stat» c; c -> a;", "syntax", "did you mean `state`", "state c; c -> a;"},
          {"state c«» d; d -> c;", "syntax", "expected `,`", "state c, d; d -> c;"},
          {"state c«,»;", "syntax", "unexpected `,`", "state c;"},
          {"state c {p«»;", "syntax", "expected `}`", "state c {p};"},
          {"state c {p«;» q};", "syntax", "expected `,`", "state c {p, q};"},
          {"state c {p}«}»;", "syntax", "unexpected `}`", "state c {p};"},
          {"state c {«A»};", "keyword-as-name", "needs quotes", "state c {\"A\"};"},
          {"state c { entry «x»; x -> y; }", "syntax", "use a `box`"},
          {"state «half-open»;", "invalid-character", "needs quotes", "state \"half-open\";"},
          {"state «2nd»;", "syntax", "starts with a digit", "state \"2nd\";"},
          {"state «“x y”»; a -> \"x y\";", "invalid-character", "straight",
           "state \"x y\"; a -> \"x y\";"},
          {"state «\"x y;»\n a -> \"x y\";", "syntax", "no closing"},
          {R"(state "a«\b»";)", "invalid-escape", "not an escape", R"(state "a\\b";)"},
          {"state «😀»;", "invalid-character", "U+1F600"},
          {"«#» a note; {", "invalid-character", "a comment starts with", "// a note; {"},
          {"«/*» a note", "syntax", "no closing `*/`"},
          {"a -> b;«;»", "syntax", "unexpected `;`", "a -> b;"},
          {"«spec» s: p;", "misplaced-declaration", "outside any machine"},
          {"«machine» N { entry x; }", "misplaced-declaration", "use `box"},
      });
}

TEST(Diagnostics, SyntaxInAFile) {
  expectEach(
      inFile,
      {
          {"spec s: AG (p -> AF q«»;", "syntax", "to close this `(`", "spec s: AG (p -> AF q);"},
          {"spec s: AG (p ->\n q«»", "syntax", "expected `)`", "spec s: AG (p ->\n q);"},
          {"spec s: AG p«)»;", "syntax", "unexpected `)`", "spec s: AG p;"},
          {"spec s«» AG p;", "syntax", "expected `:`", "spec s: AG p;"},
          {"spec«:» AG p;", "syntax", "spec name: FORMULA"},
          {"spec s: «G» p;", "syntax", "need a quantifier"},
          {"spec s: AG (p «U» q);", "syntax", "until is written"},
          {"spec s: A«>»1 F p;", "syntax", "a grade is written"},
          {"spec s: E>«1.5» F p;", "syntax", "a whole number"},
          {"spec s: E>«1000000000000000001» F p;", "invalid-number", "10^18"},
          {"spec s: E>«99999999999999999999999» F p;", "invalid-number", "10^18"},
          {"spec s: p «q»;", "syntax", "an operator or `;`"},
          {"spec s: p «and» q;", "syntax", "did you mean `&`", "spec s: p & q;"},
          {"spec s: p «<=>» q;", "syntax", "did you mean `<->`", "spec s: p <-> q;"},
          {"spec s: «ag» p;", "syntax", "did you mean `AG`", "spec s: AG p;"},
          {"spec s: AG«»;", "syntax", "expected a formula"},
          {"define d «:=» p;", "syntax", "expected `=`", "define d = p;"},
          {"define «E» = p;", "keyword-as-name", "needs quotes", "define \"E\" = p;"},
          {"«stray» words", "syntax", "expected a declaration"},
          {"«b» -> a;\na -> a;\n}", "misplaced-declaration", "inside a machine"},
          {"machine N { entry x; }«;»", "syntax", "unexpected", "machine N { entry x; }"},
          {"machine N { entry x;«»", "syntax", "to close machine `N`", "machine N { entry x; }"},
          {"machine N«»\n entry x; }", "syntax", "expected `{`", "machine N {\n entry x; }"},
          {"«machin» N { entry x; }", "syntax", "`machine`", "machine N { entry x; }"},
          {R"(import "lib«\l»ink.shsm";)", "invalid-escape", "not an escape"},
      });
}

TEST(Diagnostics, NamesInAMachine) {
  expectEach(
      inMachine,
      {
          {"a -> «B»;", "unknown-name", "did you mean `b`", "a -> b;"},
          {"a -> «Far»;", "unknown-name", "declare it: `state Far;`"},
          {"a -> b when «u» > 1 reset u;", "unknown-name", "declare it: `clock u;`"},
          {"in.«dnoe» -> b;", "unknown-name", "exits of `In` are `done`, `lost`", "in.done -> b;"},
          {"box c : «Inn»; c.done -> a;", "unknown-name", "did you mean `In`",
           "box c : In; c.done -> a;"},
          {"state «a»;", "duplicate-name", "first declared here"},
          {"clock «t»;", "duplicate-name", "already a clock"},
          {"entry «c»;", "multiple-entries", "its first entry is here"},
          {"«in» -> b;", "missing-exit", "`in.*`", "in.done -> b;"},
          {"in.«w» -> b;", "not-an-exit", "not an exit of machine `In`"},
          {"«a».* -> b;", "not-a-box", "not a box"},
          {"box c : «M»;", "recursive-machine", "contains itself"},
          {"a -> b when t>1 & t<2.0; «a -> b when t<2 & t>1»;", "repeated-transition",
           "first written", "a -> b when t>1 & t<2.0; "},
      });
}

TEST(Diagnostics, NamesInAFile) {
  expectEach(
      inFile,
      {
          {"spec s: AG «raedy»;", "unknown-name", "did you mean `ready`", "spec s: AG ready;"},
          {"spec s: EF «b»;", "unknown-name", "to mean the state", "spec s: EF @b;"},
          {"spec s: EF @«done»;", "unknown-name", "any copy", "spec s: EF @In::done;"},
          {"spec s: «TRUE»;", "unknown-name", "`true`", "spec s: true;"},
          {"spec s: @in.«don»;", "unknown-name", "machine `In`", "spec s: @in.done;"},
          {"spec s: @«Out»::i;", "unknown-name", "no machine named `Out`"},
          {"spec s for «Out»: @x;", "unknown-name", "no machine named `Out`"},
          {"spec s: @«a».b;", "not-a-box", "not a box"},
          {"define d = @«a»; spec s: d; spec t for In: d; spec u for In: !d;", "unknown-name",
           "this spec uses it"},
          {"spec s: p; spec «s»: q;", "duplicate-name", "already a spec"},
          {"define d = p; define «d» = q;", "duplicate-name", "already a define"},
          {"prop r, «r»;", "duplicate-name", "already a proposition"},
          {"machine «In» { entry i; } spec s: p;", "duplicate-name", "already a machine"},
          {"clock c; machine N { clock «c»; entry i; }", "duplicate-name", "file's clock"},
          {"machine N { entry i; i -> i reset «c»; } machine O { entry i; clock c; }",
           "unknown-name", "no clock"},
          {"define «p» = q;", "ambiguous-name", "both a define and a proposition"},
          {"define d = «e»; define e = AG d; spec s: d;", "recursive-define", "`e` uses `d` here"},
          {"machine «N» { state x; }", "missing-entry", "no entry", "machine N { entry x; }"},
          {"machine N { entry x; } spec «s»: p;", "ambiguous-root", "`M`, `N`",
           "machine N { entry x; } spec s for M: p;"},
          {"// gradus: allow(«dedlock»)", "invalid-allow", "no warning",
           "// gradus: allow(deadlock)"},
          {"// gradus: allow(«unknown-name»)", "invalid-allow", "cannot be silenced"},
          {"«// gradus: allow deadlock»", "invalid-allow", "not of the form"},
          {"machine N { entry x;\n«// gradus: allow(deadlock)»\n}", "invalid-allow",
           "neither above"},
      });
}

TEST(Habits, InAMachineGetTheGradusSpelling) {
  expectEach(
      inMachine,
      {
          {"a -> b when «retries» < 3;", "unknown-name",
           "declare it: `var retries : 0..3 = 0;`\n  = help: declare it: `clock retries;`"},
          {"a -> b when !«armed»;", "unknown-name", "`var armed : bool = false;`"},
          {"a -> b when «u» < 2.5;", "unknown-name", "`clock u;`"},
          {"a -> b on «user.cancel»;", "syntax", "needs quotes", "a -> b on \"user.cancel\";"},
          {"a -> b emit x, «ui.beep.on»;", "syntax", "needs quotes",
           "a -> b emit x, \"ui.beep.on\";"},
          {"a -> b «else»;", "syntax", "opposite guard"},
          {"a -> b [«else»];", "syntax", "opposite guard"},
          {"a -> b when «else»;", "unknown-name", "opposite guard"},
          {"«[*]» --> b", "syntax", "`entry b;`"},
          {"a --> «[*]»", "syntax", "`final Done;`"},
          {"a -> «[*]»;", "syntax", "`final Done;`"},
          {"a -> b after 5«s»;", "syntax", "no unit", "a -> b after 5;"},
          {"a -> b after 1..2.5 «ms» emit x;", "syntax", "no unit", "a -> b after 1..2.5 emit x;"},
          {"a -> b for i in 0..10«^»12;", "syntax", "no operator for powers"},
          {"a -> b after 2«**»8;", "syntax", "no operator for powers"},
          {"«*» -> b on x;", "syntax", "`Box.* -> b;`"},
          {"«a, b» -> in on x;", "syntax", "one source", "a -> in on x; b -> in on x;"},
          {"a -> b «[t > 1]» emit x;", "syntax", "follows `when`", "a -> b when t > 1 emit x;"},
          {"a -> b on x «[t > 1]»;", "not-constant", "not a guard", "a -> b on x when t > 1;"},
          {"var n : 0..3 = 0; a -> b do n«++»;", "syntax", "no `++`",
           "var n : 0..3 = 0; a -> b do n = n + 1;"},
          {"var n : 0..3 = 0; a -> b do n «-=» 2;", "syntax", "no `-=`",
           "var n : 0..3 = 0; a -> b do n = n - 2;"},
      });
}

TEST(Habits, InASpecGetTheGradusSpelling) {
  expectEach(
      inFile,
      {
          {"spec s: p «-->» q;", "syntax", "leads to", "spec s: AG (p -> AF q);"},
          {"spec s: @a «-->» q | p;", "syntax", "leads to", "spec s: AG (@a -> AF (q | p));"},
          {"spec s: AG (p «-->» q);", "syntax", "implies", "spec s: AG (p -> AF q);"},
          {"spec s: AF«<=5» q;", "syntax", "`within 5`", "timed spec s: AF q within 5;"},
          {"spec s: AG (p -> AF«<=2.5» (q | p));", "syntax", "`timed spec`",
           "timed spec s: AG (p -> AF (q | p) within 2.5);"},
          {"spec s: «A[]» p;", "syntax", "`AG`", "spec s: AG p;"},
          {"spec s: «E<>»p;", "syntax", "`EF`", "spec s: EF p;"},
          {"spec s: q & «E<>» p;", "syntax", "`EF`", "spec s: q & EF p;"},
          {"spec s: «A<>» p;", "syntax", "`AF`", "spec s: AF p;"},
          {"«FAIRNESS» p;", "syntax", "on ack fair;"},
          {"machine N { entry x; x -> x on go emit ok; } spec s for N: EF «go»;", "unknown-name",
           "the input", "machine N { entry x; x -> x on go emit ok; } spec s for N: EF on(go);"},
          {"machine N { entry x; x -> x on go emit ok; } spec s for N: EF «ok»;", "unknown-name",
           "the output", "machine N { entry x; x -> x on go emit ok; } spec s for N: EF emit(ok);"},
      });
}

TEST(Habits, AWholeDiagramIsOneErrorThatNamesTheImporter) {
  for (const auto& [text, format] : std::vector<std::pair<std::string, std::string>>{
           {"---\ntitle: Door\n---\nstateDiagram-v2\n  [*] --> Open\n  Open --> Shut : push\n",
            "Mermaid"},
           {"%% A door\nstateDiagram\n  state Open {\n [*] --> Wide\n }\n", "Mermaid"},
           {"@startuml\n[*] --> Open\nOpen -> Shut : push\n@enduml\n", "PlantUML"},
           {R"({"models": [{"edges": [{"sourceVertexId": "v0"}]}]})", "GraphWalker"}}) {
    const Compilation compilation = compileText(text);
    EXPECT_THAT(codesOf(compilation), ElementsAre("syntax"));
    EXPECT_THAT(rendered(compilation),
                testing::AllOf(HasSubstr(format), HasSubstr("gradus import")));
  }
}

TEST(Diagnostics, IndependentErrorsAllComeInSourceOrder) {
  EXPECT_THAT(
      codesOf(compileText("spec s: AG nope;\nmachine M {\n entry a\n state b c;\n a -> zzz;\n"
                          " state d, d;\n}\nspec t: (;")),
      ElementsAre("unknown-name", "syntax", "syntax", "unknown-name", "duplicate-name", "syntax"));
}

TEST(Diagnostics, NeighbouringMistakesGetOneErrorEach) {
  EXPECT_THAT(codesOf(compileText(inMachine("state c {A; q}, d {F};"))),
              ElementsAre("keyword-as-name", "syntax", "keyword-as-name"));
}

TEST(Diagnostics, TransitionsThatDifferInAnyClauseAreNoRepeats) {
  EXPECT_THAT(codesOf(compileText(
                  inMachine("a -> b; a -> b on x; a -> b emit x; a -> b reset t; a -> b when t > 1;"
                            "a -> b when t >= 1; in.done -> b; in.lost -> b; in.* -> b;"))),
              IsEmpty());
}

TEST(Diagnostics, ADeclaringFixTakesTheIndentAndLineEndingOfTheFile) {
  const std::string text = "machine M {\r\n\tentry a;\r\n\ta -> Far;\r\n}\r\n";
  EXPECT_EQ(applied(text, compileText(text).diagnostics.at(0).fixes.at(0)),
            "machine M {\r\n\tentry a;\r\n\tstate Far;\r\n\ta -> Far;\r\n}\r\n");
}

TEST(Allow, CoversTheDeclarationBelowAroundOrBesideIt) {
  const auto model = support::compileModel(
      "// gradus: a comment (that is prose)\n"
      "machine M { // gradus: allow(unreachable-state)\n"
      "  entry a; state b; // gradus: allow(deadlock, unreachable-state) b is a trap\n"
      "  //gradus:allow( deadlock )\n  // More about c.\n  state c;\n}\n"
      "machine N { entry a; } // gradus: allow(deadlock)\n"
      "spec s for M: true\n  // gradus: allow(vacuous-spec)\n  | false;");
  Strings covered;
  for (const ir::Suppression& allow : model->suppressions) {
    covered.push_back(allow.code + ' ' + textAt(*model, allow.declaration).substr(0, 9));
  }
  EXPECT_THAT(covered, ElementsAre("deadlock state b;", "deadlock state c;", "deadlock machine N",
                                   "unreachable-state machine M", "vacuous-spec spec s fo"));
  const auto silenced = [&](std::string_view code, std::size_t machine, std::size_t vertex) {
    return ir::isSilenced(
        *model, {ir::Severity::Warning, code, "", model->machines[machine].vertices[vertex].span});
  };
  EXPECT_FALSE(silenced("deadlock", 0, 0));
  EXPECT_TRUE(silenced("deadlock", 0, 1));
  EXPECT_TRUE(silenced("unreachable-state", 0, 2));
  EXPECT_FALSE(silenced("unreachable-state", 1, 0));
}

TEST(Allow, SilencesTheCompilersOwnWarning) {
  EXPECT_THAT(
      codesOf(compileText(inMachine("a -> b; a -> b; // gradus: allow(repeated-transition)"))),
      IsEmpty());
}

TEST(Render, ShowsTheLineTheFixesAndTheNotes) {
  EXPECT_EQ(
      rendered(compileText("machine M {\n\tentry 状態;" + repeated("\n", 8) + "  state 状態;\n}")),
      "error[duplicate-name]: there is already a state named `状態`\n"
      "  --> model.shsm:10:9\n"
      "   |\n"
      "10 |   state 状態;\n"
      "   |         ^^^^\n"
      "note: it is first declared here\n"
      "  --> model.shsm:2:8\n"
      "   |\n"
      " 2 |     entry 状態;\n"
      "   |           ----\n");
}

TEST(Render, CutsLongLinesAndKeepsControlCharactersFromTheTerminal) {
  const std::string text =
      rendered(compileText("machine M { entry a {p}; } spec s: " + repeated("p & ", 500) +
                           "\"\x1b[2J\"" + repeated(" & p", 500) + ";"));
  EXPECT_LT(text.size(), 600U);
  EXPECT_THAT(text, HasSubstr("p & \"\uFFFD[2J\" & p"));
  EXPECT_EQ(text.find('\x1b'), std::string::npos);
}

TEST(Catalogue, TheManualHasASectionForEveryCode) {
  const std::string manual = support::readFile(GRADUS_SOURCE_DIR "/docs/diagnostics.md");
  for (const ir::codes::Entry& entry : ir::codes::kCatalogue) {
    EXPECT_NE(manual.find("\n### " + std::string(entry.code) + '\n'), std::string::npos)
        << entry.code;
  }
}

}  // namespace
}  // namespace gradus::compiler
