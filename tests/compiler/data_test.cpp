// What data, statecharts, fairness and time compile to.
#include <fmt/format.h>
#include <limits>
#include <random>

#include "fixture.hpp"
#include "gradus/compiler/limits.hpp"
#include "gradus/ir/evaluate.hpp"
#include "gradus/ir/queries.hpp"

namespace gradus::compiler {
namespace {

using testing::ElementsAre;
using testing::IsSupersetOf;

TEST(Data, DeclarationsComeInAnyOrderAndClausesToo) {
  EXPECT_THAT(
      describe(R"(
        machine Retry(limit) {
          Wait -> Wait fair do tries = tries + 1, fork[tries] = true send link(syn), wire[1](tries)
                       emit shown[tries] when t > LONG & tries < limit & (ok & t <= 9) on insert[c] for c in 1..2;
          Wait -> Wait receive link(ack) urgent;
          Wait -> Wait after 1..LONG;
          entry Wait; var tries : 0..limit = 0; clock t; enter Wait reset t emit hello;
        }
        spec s for Retry(N - 1): AG tries < N;
        define ok = !fork[0];
        var fork[N] : bool = false; channel link : Msg size 2; channel wire[2] : 0..N size N;
        const LONG = N * 1.5; const N = 3; enum Msg { syn, ack })"),
      IsSupersetOf(
          {"const LONG = 4.5", "var fork[N] : bool = false", "channel wire[2] : 0..N size N",
           "var tries : 0..limit = 0", "Wait enter emit hello reset t",
           ("Wait -> Wait for c in 1..2 on insert[c] when tries < limit & ok & t > LONG & t <= 9 "
            "emit shown[tries] send link(syn), wire[1](tries) do tries = tries + 1, fork[tries] = "
            "true fair"),
           "Wait -> Wait receive link(ack) urgent", "Wait -> Wait after 1..LONG",
           "spec s for Retry: AG (tries < N)"}));
}

TEST(Data, NoNewWordIsReserved) {
  for (const std::string word :
       {"receive", "send",    "do",     "after", "urgent",   "fair",  "const", "enum",
        "var",     "channel", "size",   "in",    "parallel", "timed", "enter", "leave",
        "forall",  "exists",  "within", "min",   "max",      "len",   "bool",  "done"}) {
    const auto spelled = [&](std::string text) {
      for (std::size_t at = 0; (at = text.find('#')) != std::string::npos;)
        text.replace(at, 1, word);
      return text;
    };
    EXPECT_THAT(
        describe(spelled(
            "machine # { entry #; exit z {#}; clock #; # -> z on # when # > 1 emit # reset #; }"
            "machine M { entry box # : #; #.z -> #; } spec # for M: AF # & E[# U @#.#];")),
        IsSupersetOf({spelled("# -> z on # when # > 1 emit # reset #"), spelled("#.z -> #"),
                      spelled("spec # for M: AF # & E[# U @#.#]")}));
    EXPECT_THAT(describe(spelled(
                    "var # : 0..1 = 0; machine M { entry a; a -> a when # < 1 do # = # fair; }")),
                testing::Contains(spelled("a -> a when # < 1 do # = # fair")));
  }
}

TEST(Data, InAGuardANameBeforeARelationIsAClockIfThereIsOne) {
  for (const std::string name : {"E", "A", "X", "U", "AG", "true", "deadlock", "p", "d", "K"}) {
    const auto model = support::compileModel(
        fmt::format("const K = 2; define d = p; machine M {{ entry a {{p}}; clock {0};"
                    "a -> a when {0} > 1 & {0} <= K reset {0}; }}",
                    name));
    const ir::Transition& transition = model->machines[0].transitions[0];
    EXPECT_EQ(transition.guard.size(), 2U) << name;
    EXPECT_EQ(transition.condition, ir::kNone) << name;
  }
}

std::string valueOf(const std::string& expression) {
  const Compilation compilation = compileText("const c = " + expression + ";");
  if (!compilation.ok) return compilation.diagnostics.at(0).message;
  const ir::Constant& constant = compilation.model->constants[0];
  return ir::printValue(*compilation.model, constant.type, constant.value);
}

TEST(Constants, AreWorkedOutExactly) {
  for (const Strings& row : std::vector<Strings>{
           {"1 + 2 * 3 - 4", "3"},
           {"10 - 3 - 2", "5"},
           {"2 * 7 % 4 / 2", "1"},
           {"-1 % 3", "2"},
           {"1 % -3", "-2"},
           {"-7 / 2", "-4"},
           {"7 / -2", "-4"},
           {"-7 / -2", "3"},
           {"- -2", "2"},
           {"min(1, -2) + max(3, 4)", "2"},
           {"0.1 + 0.2", "0.3"},
           {"1.5 * 2", "3"},
           {"0.5 * 0.5 - 1", "-0.75"},
           {"max(1.25, 1.3)", "1.3"},
           {"!1 < 2 | 2 != 2", "false"},
           {"false -> false -> false", "true"},
           {"true -> true -> false", "false"},
           {"false <-> false <-> true", "true"},
           {"(1 < 2) == true", "true"},
           {"false & 1 / 0 == 0", "false"},
           {"true | 1 / 0 == 0", "true"},
           {"false -> 1 / 0 == 0", "true"},
           {"forall i in 1..3 : exists j in 0..i - 1 : j + 1 == i", "true"},
           {"exists i in 1..0 : true", "false"},
           {"forall b in bool : b | false", "false"},
           {"9223372036854775807", "9223372036854775807"},
           {"9223372036854775807 + 1", "`9223372036854775807 + 1` does not fit in 64 bits"},
           {"(-9223372036854775807 - 1) % -1", "0"},
           {"(-9223372036854775807 - 1) / -1",
            "`(-9223372036854775807 - 1) / -1` does not fit in 64 bits"},
           {"1 + 5 % (2 - 2)", "`5 % (2 - 2)` divides by 0"}}) {
    EXPECT_EQ(valueOf(row[0]), row[1]) << row[0];
  }
}

TEST(Constants, DivisionAndRemainderFitTogether) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 2000; ++i) {
    const auto a = static_cast<std::int64_t>(random() % 2001) - 1000;
    const auto b = static_cast<std::int64_t>(random() % 20 + 1) * (i % 2 == 0 ? 1 : -1);
    std::int64_t quotient = 0;
    std::int64_t remainder = 0;
    ir::applyOperator(ir::ExprOp::Divide, a, b, quotient);
    ir::applyOperator(ir::ExprOp::Remainder, a, b, remainder);
    ASSERT_EQ(quotient * b + remainder, a);
    ASSERT_TRUE(b > 0 ? remainder >= 0 && remainder < b : remainder <= 0 && remainder > b);
  }
}

TEST(Constants, AnOverrideReachesAllThatUsesIt) {
  const auto with = [](std::vector<ConstantOverride> overrides) {
    return compileText(
        "const N = 1; const M = N * 2; const ON = false; const é = 1.5; var x : 0..M = 0;",
        {.constants = std::move(overrides)});
  };
  EXPECT_THAT(
      describe(
          *with({{"N", "9"}, {"N", "-4"}, {"ON", "true"}, {"e\u0301", "0.250"}, {"other", "1"}})
               .model),
      IsSupersetOf({"const N = -4", "const M = -8", "const ON = true", "const é = 0.25"}));
  for (const std::string wrong :
       {"", "true", "1x", "1.", ".5", "1.-5", "--1", "99999999999999999999"}) {
    EXPECT_THAT(codesOf(with({{"N", wrong}})), ElementsAre("invalid-constant")) << wrong;
  }
  EXPECT_THAT(codesOf(with({{"ON", "1"}})), ElementsAre("invalid-constant"));
  EXPECT_THAT(codesOf(with({{"N", "1.5"}})), ElementsAre("type-mismatch"));
}

TEST(Parameters, HaveTheTypeOfTheirArgumentsOrElseOfTheirUses) {
  const auto model = support::compileModel(
      "enum T { u } machine In(a, b, c) { entry z; z -> z after b; }"
      "machine Out(m) { entry box x : In(m, 1, true); box y : In(u, 0.5, false); }"
      "machine Unused(f, g) { entry z; z -> z when f & g == u; } spec s for Out(u): true;");
  std::vector<ir::ValueKind> kinds;
  for (const ir::Parameter& parameter : model->parameters) kinds.push_back(parameter.type.kind);
  using enum ir::ValueKind;
  EXPECT_THAT(kinds, ElementsAre(Enum, Time, Bool, Enum, Bool, Enum));
}

constexpr const char* kTable = R"(
  const N = 2; enum Msg { syn, ack } var g[N] : bool = false; clock total;
  machine Guest(me) { var n : 0..3 = 0; clock t; entry Think {p}; exit Ill; Think -> Ill on e[me] emit o; }
  machine Waiter { entry box Rush : Guest(7); }
  parallel Table(k) { box waiter : Waiter {staff}; fair box seat[i in 0..k - 1] : Guest(i); box by[m in Msg] : Waiter; }
  machine Day(k) {
    var own : 0..k = 0;
    entry box Dinner : Table(k); final Night; leave Dinner do own = 1;
    Dinner.done -> Night; Dinner.seat[k - 1].Ill -> Night; Dinner.waiter.Rush.* -> Night;
    Night -> Dinner.by[ack].Rush.Ill;
  })";

TEST(Charts, PathsGoInAndOutAtAnyDepth) {
  const auto model = support::compileModel(kTable);
  EXPECT_THAT(describe(*model),
              IsSupersetOf({"parallel Table", "seat[i in 0..k - 1] : Guest(i) fair",
                            "machine Day from Dinner", "Dinner : Table(k) leave do own = 1",
                            "Dinner.done -> Night", "Dinner.seat[k - 1].Ill -> Night",
                            "Dinner.waiter.Rush.* -> Night", "Night -> Dinner.by[ack].Rush.Ill"}));
  std::vector<std::size_t> lengths;
  for (const ir::Transition& transition : model->machines[3].transitions) {
    lengths.push_back(ir::sourcePath(*model, 3, transition).size());
    lengths.push_back(ir::targetPath(3, transition).size());
  }
  EXPECT_THAT(lengths, ElementsAre(1, 1, 3, 1, 3, 1, 1, 4));
}

std::shared_ptr<const ir::Model> aboutDay(const std::string& formula,
                                          const std::string& kind = "spec") {
  return support::compileModel(kTable + (kind + " s for Day(N): " + formula + ";"));
}

TEST(Specs, AreClosedAndPrintAsTheyParse) {
  for (const Strings& row : std::vector<Strings>{
           {"forall i in 0..k - 1 : EF @Dinner.seat[i].Ill",
            "EF @Dinner.seat[0].Ill & EF @Dinner.seat[1].Ill"},
           {"p & exists m in Msg : @Dinner.by[m] | p",
            "p & (@Dinner.by[syn] | p | (@Dinner.by[ack] | p))"},
           {"forall i in 1..1 : E>i X on(e[i - 2])", "true & E>1 X on(e[-1])"},
           {"exists i in 1..0 : @Dinner.seat[i + 9]", "false"},
           {"A<=N [emit(o) U own + 1 >= k * (own - -1)]",
            "A<=2 [emit(o) U own + 1 >= k * (own - -1)]"},
           {"AG forall i in 0..1 : g[i] -> own > i", "AG (forall i in 0..1 : g[i] -> own > i)"},
           {"AG exists i in 0..1 : Dinner.seat[i].n == i",
            "AG (Dinner.seat[0].n == 0 | Dinner.seat[1].n == 1)"},
           {"!own < 1 <-> (!g[0]) == g[1]", "!(own < 1) <-> (!g[0]) == g[1]"},
           {"own - (1 - own) < own / (2 * -(1 + k))", "own - (1 - own) < own / (2 * -(1 + k))"}}) {
    const auto model = aboutDay(row[0]);
    EXPECT_EQ(ir::printFormula(*model, model->specs[0].formula), row[1]);
    const auto again = aboutDay(row[1]);
    EXPECT_EQ(ir::printFormula(*again, again->specs[0].formula), row[1]);
  }
}

TEST(Specs, EachLargestSubformulaAboutDataIsOneAtom) {
  for (const Strings& row :
       std::vector<Strings>{{"AG (own > 0 & g[own - 1])", "own > 0 & g[own - 1]"},
                            {"own > 0 & true & g[1] & p & g[0] & own < 2", "own > 0 & true & g[1]",
                             "g[0]", "own < 2"},
                            {"g[0] -> p -> own > 0 -> g[own - 1]", "g[0]", "own > 0 -> g[own - 1]"},
                            {"!true | p"}}) {
    const auto model = aboutDay(row[0]);
    Strings atoms = {row[0]};
    for (const ir::Formula& formula : model->formulas) {
      if (formula.op == ir::Op::Data) atoms.push_back(ir::printExpr(*model, formula.ref));
    }
    EXPECT_EQ(atoms, row);
  }
}

TEST(Defines, ThatNameAMachinesOwnAreReadWhereTheyAreUsed) {
  const auto model = support::compileModel(
      "define full = n == most; define stuck = AG full;"
      "machine A1(most) { var n : 0..most = 0; entry a; a -> a when !full; }"
      "machine B1(most) { var n : bool = false; entry b; }"
      "spec s for A1(2): stuck; spec t for B1(true): stuck;");
  for (const ir::Spec& spec : model->specs) {
    const ir::Formula& atom = model->formulas[ir::pastDefines(*model, spec.formula).operands[0]];
    const ir::Expr& body = model->exprs[model->exprs[atom.ref].operands[0]];
    EXPECT_EQ(model->variables[model->exprs[body.operands[0]].ref].owner, spec.root);
  }
}

TEST(TimedSpecs, HaveTheirFormOperandsAndBound) {
  const auto shapeOf = [](const std::string& formula, const std::string& kind) {
    const auto model = aboutDay(formula, kind);
    const ir::Spec& spec = model->specs[0];
    EXPECT_EQ(spec.timed.has_value(), kind != "spec");
    const auto shape = spec.timed ? spec.timed : ir::timedShapeOf(*model, spec.formula);
    if (!shape) return std::string("none");
    return std::to_string(static_cast<int>(shape->form)) + ", " +
           ir::printFormula(*model, shape->condition) + ", " +
           ir::printFormula(*model, shape->operand) +
           (shape->bound ? ", " + ir::printDecimal(*shape->bound) : "");
  };
  EXPECT_EQ(shapeOf("AG (p -> Dinner.seat[k - 1].t <= k * 1.5)", "timed spec"),
            "0, ?, p -> Dinner.seat[1].t <= k * 1.5");
  EXPECT_EQ(shapeOf("EF (deadlock & total < 4)", "timed spec"), "1, ?, deadlock & total < 4");
  EXPECT_EQ(shapeOf("AF own > 0 within k + 0.5", "timed spec"), "2, ?, own > 0, 2.5");
  EXPECT_EQ(shapeOf("AG (on(e[0]) -> AF !p within 5)", "timed spec"), "3, on(e[0]), !p, 5");
  EXPECT_EQ(shapeOf("AG (p -> AF staff)", "spec"), "3, p, staff");
  EXPECT_EQ(shapeOf("E>1 F p", "spec"), "none");
  EXPECT_EQ(shapeOf("AG EF p", "spec"), "none");
}

TEST(Limits, AnExpressionMayBeAsDeepAsTheLimitAndNoDeeper) {
  for (const Strings& row :
       std::vector<Strings>{{"-", ""}, {"(1 + ", ")"}, {"min(1, ", ")"}, {"", " + 1"}}) {
    const auto nested = [&](std::size_t depth) {
      return compileText("const c = " + repeated(row[0], depth) + "1" + repeated(row[1], depth) +
                         ";");
    };
    EXPECT_TRUE(nested(kMaxFormulaDepth).ok) << row[0];
    EXPECT_THAT(codesOf(nested(kMaxFormulaDepth + 1)), ElementsAre("limit-exceeded"));
  }
}

TEST(Limits, DefinesAboutDataMayNotDoubleWithoutEnd) {
  std::string text = "var x : bool = true; define d0 = x;";
  for (int i = 0; i < 80; ++i) {
    text += "define d" + std::to_string(i + 1) + " = d" + std::to_string(i) + " & d" +
            std::to_string(i) + ";";
  }
  EXPECT_THAT(codesOf(compileText(text)), ElementsAre("limit-exceeded"));
}

}  // namespace
}  // namespace gradus::compiler
