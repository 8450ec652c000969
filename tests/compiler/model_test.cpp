// What valid text compiles to.
#include <thread>

#include "fixture.hpp"
#include "gradus/compiler/limits.hpp"
#include "gradus/oracle/random_model.hpp"

namespace gradus::compiler {
namespace {

using testing::ElementsAre;

TEST(Model, HoldsEveryKindOfDeclarationInAnyOrder) {
  EXPECT_THAT(
      describe(
          R"(spec s: stuck; define stuck = busy & AG later; define later = @Try.Ack | @Attempt::Ack;
        machine Top {
          Idle -> Try reset t, total emit a, b when t > 2 & total <= 010.500 on go;
          Try.Ack -> Done;  Try.* -> Idle on cancel;
          entry Idle {busy, busy}; final Done {}; box Try : Attempt {first}; clock t;
        }
        machine Attempt { entry exit Ack; }
        prop error; clock total;)"),
      ElementsAre("prop error", "prop busy", "prop first", "clock total", "clock t of Top",
                  "machine Top from Idle", "Idle +busy", "Done final", "Try : Attempt +first",
                  "Idle -> Try on go when t > 2 & total <= 10.5 emit a, b reset t, total",
                  "Try.Ack -> Done", "Try.* -> Idle on cancel", "machine Attempt from Ack",
                  "Ack exit", "define stuck = busy & AG later",
                  "define later = @Try.Ack | @Attempt::Ack", "spec s for Top: stuck"));
}

TEST(Model, NoWordIsReserved) {
  EXPECT_THAT(
      describe(
          R"(machine machine { entry exit; state on, A, état, "a \"b\" \\"; exit final {state, "AG"};
                            clock when; on -> A on on emit emit, reset when when < 1; exit -> "on"; }
                          spec for for machine: state & "AG" & @A & @machine::final;)"),
      ElementsAre("prop state", "prop AG", "clock when of machine", "machine machine from exit",
                  "exit", "on", "A", "état", R"(a "b" \)", "final exit +state +AG",
                  "on -> A on on when when < 1 emit emit, reset", "exit -> on",
                  R"(spec for for machine: state & "AG" & @A & @machine::final)"));
}

TEST(Model, BoundsAreExact) {
  for (const auto& [written, printed] : std::vector<std::pair<std::string, std::string>>{
           {"0", "0"},
           {"0.0", "0"},
           {"100", "100"},
           {"100.00", "100"},
           {"0.050", "0.05"},
           {"999999999999999999", "999999999999999999"},
           {"0.000000000000000001", "0.000000000000000001"}}) {
    EXPECT_EQ(describe("clock t; machine M { entry a; a -> a when t ≥ " + written + "; }").back(),
              "a -> a when t >= " + printed);
  }
}

std::shared_ptr<const ir::Model> withFormula(const std::string& formula) {
  return support::compileModel("machine M { entry a {p, q, r}; } spec s: " + formula + ";");
}

/// The shape of the tree, which printing cannot hide.
std::string shapeOf(const ir::Model& model, ir::FormulaId id) {
  const ir::Formula& formula = model.formulas[id];
  if (formula.operands.empty()) return ir::printFormula(model, id);
  const Strings ops = {"not", "and", "or", "implies", "iff", "E", "A"};
  std::string text =
      '(' + ops[static_cast<std::size_t>(formula.op) - static_cast<std::size_t>(ir::Op::Not)];
  if (formula.isQuantified()) {
    text += std::to_string(formula.grade) + "XFGU"[static_cast<std::size_t>(formula.temporal)];
  }
  for (const ir::FormulaId operand : formula.operands) text += ' ' + shapeOf(model, operand);
  return text + ')';
}

TEST(Formulas, ParseAndPrintWithTheirPrecedence) {
  for (const Strings& row : std::vector<Strings>{
           {"AG p -> q", "(implies (A0G p) q)", "AG p -> q"},
           {"¬p ∧ q ∨ r ↔ p → q", "(implies (iff (or (and (not p) q) r) p) q)",
            "!p & q | r <-> p -> q"},
           {"p -> q <-> r || p && q", "(implies p (iff q (or r (and p q))))",
            "p -> q <-> r | p & q"},
           {"p -> q -> r", "(implies p q r)", "p -> q -> r"},
           {"(p -> q) -> r", "(implies (implies p q) r)", "(p -> q) -> r"},
           {"p <-> (q <-> r)", "(iff p (iff q r))", "p <-> (q <-> r)"},
           {"!((p | q)) & (EX p)", "(and (not (or p q)) (E0X p))", "!(p | q) & EX p"},
           {"E X A F E>0 G p", "(E0X (A0F (E0G p)))", "EX AF EG p"},
           {"EF AX deadlock", "(E0F (A0X deadlock))", "EF AX deadlock"},
           {"A≤2[p|q U E[true U false]]", "(A2U (or p q) (E0U true false))",
            "A<=2 [p | q U E[true U false]]"},
           {"E>1000000000000000000X@a", "(E1000000000000000000X @a)",
            "E>1000000000000000000 X @a"}}) {
    const auto model = withFormula(row[0]);
    EXPECT_EQ(shapeOf(*model, model->specs[0].formula), row[1]);
    EXPECT_EQ(ir::printFormula(*model, model->specs[0].formula), row[2]);
  }
}

TEST(Formulas, SpansLeaveOutOnlyTheirOwnParentheses) {
  const auto model = withFormula("AG ((p | q) & (r))");
  Strings texts;
  for (const ir::Formula& formula : model->formulas) texts.push_back(textAt(*model, formula.span));
  EXPECT_THAT(texts, ElementsAre("p", "q", "p | q", "r", "(p | q) & (r)", "AG ((p | q) & (r))"));
}

TEST(Print, QuotesOnlyTheNamesThatNeedIt) {
  EXPECT_EQ(ir::printName("AG"), "AG");
  EXPECT_EQ(ir::printName("状態_2"), "状態_2");
  EXPECT_EQ(ir::printName("2nd"), "\"2nd\"");
  EXPECT_EQ(ir::printName("a→b"), "\"a→b\"");
  EXPECT_EQ(ir::printName(""), "\"\"");
  EXPECT_EQ(ir::printName(R"(a"\)"), R"("a\"\\")");
  EXPECT_EQ(ir::printPropName("AG"), "\"AG\"");
  EXPECT_EQ(ir::printPropName("state"), "state");
}

/// Each occurrence as `text:kind`, with `!` if it declares.
std::string occurrencesIn(const std::string& text) {
  const Compilation compilation = compileText(text, {.indexSymbols = true});
  std::string all;
  for (const Occurrence& occurrence : compilation.index.occurrences) {
    const Symbol& symbol = compilation.index.symbols.at(occurrence.symbol);
    EXPECT_TRUE(symbol.extent.contains(symbol.span));
    EXPECT_EQ(textAt(*compilation.model, occurrence.span), symbol.name);
    all += symbol.name + ':' + "MVPECDSTKmvcpb"[static_cast<std::size_t>(symbol.kind)] +
           (occurrence.declares ? "! " : " ");
  }
  return all;
}

TEST(Index, RecordsEveryDeclarationAndReference) {
  EXPECT_EQ(
      occurrencesIn(
          "machine I { entry exit z {p}; } prop p; define unused = @b.z; define d = @b;"
          "machine M { entry a; box b : I; clock t; b.z -> a on e when t > 1 emit e reset t; }"
          "spec s for M: d & p & @I::z; spec u: d;"),
      "I:M! z:V! p:P p:P! unused:D! b:V z:V d:D! b:V M:M! a:V! b:V! I:M t:C! b:V z:V a:V e:E t:C "
      "e:E t:C "
      "s:S! M:M d:D p:P I:M z:V u:S! d:D ");
}

TEST(Index, RecordsTheNamesOfData) {
  EXPECT_EQ(
      occurrencesIn(
          "const N = 1; enum T { u } channel c : T size N;"
          "machine I(k) { var x : 0..k = 0; entry z; z -> z for i in T send c(i) do x = k; }"
          "parallel P { box r[j in 0..N] : I(j); } define unused = r[0].x == N;"
          "spec s: forall n in 0..N : EF (@r[n] & r[n].x > 0 & len(c) > 0);"),
      "N:K! T:T! u:m! c:c! T:T N:K I:M! k:p! x:v! k:p z:V! z:V z:V i:b! T:T c:c i:b x:v k:p "
      "P:M! r:V! j:b! N:K I:M j:b unused:D! r:V x:v N:K s:S! n:b! N:K r:V n:b r:V n:b x:v c:c ");
}

TEST(Index, KeepsTheNamesOfBrokenDeclarations) {
  EXPECT_EQ(
      occurrencesIn("machine M {\n entry a {p}\n state b;\n a ->\n b -> a on e;\nspec s: AG (p &"),
      "M:M! a:V! p:P b:V! a:V b:V a:V e:E s:S! p:P ");
}

TEST(Limits, AFormulaMayBeAsDeepAsTheLimitAndNoDeeper) {
  const auto nested = [](const std::string& open, const std::string& close, std::size_t depth) {
    return compileText("machine M { entry a {p}; } spec s: " + repeated(open, depth) + "p" +
                       repeated(close, depth) + ";");
  };
  for (const Strings& row :
       std::vector<Strings>{{"(", ")"}, {"!", ""}, {"E[p U ", "]"}, {"(p & ", ")"}}) {
    // On a thread, whose stack may be smaller.
    std::jthread([&] { EXPECT_TRUE(nested(row[0], row[1], kMaxFormulaDepth).ok); }).join();
    EXPECT_THAT(codesOf(nested(row[0], row[1], kMaxFormulaDepth + 1)),
                ElementsAre("limit-exceeded"));
  }
}

TEST(Limits, DepthCountsThroughDefines) {
  const auto chained = [](std::size_t count) {
    std::string text = "machine M { entry a {d0}; }";
    for (std::size_t i = count; i > 0; --i) {
      text += "define d" + std::to_string(i) + " = d" + std::to_string(i - 1) + ";";
    }
    return compileText(text + "spec s: d" + std::to_string(count) + ";");
  };
  EXPECT_TRUE(chained(kMaxFormulaDepth).ok);
  EXPECT_THAT(codesOf(chained(kMaxFormulaDepth + 1)), ElementsAre("limit-exceeded"));
}

TEST(Limits, DefinesThatDoubleAreShared) {
  std::string text = "machine M { entry a; } define d0 = @a; spec s: d80;";
  for (int i = 0; i < 80; ++i) {
    text += "define d" + std::to_string(i + 1) + " = d" + std::to_string(i) + " & d" +
            std::to_string(i) + ";";
  }
  EXPECT_EQ(support::compileModel(text)->formulas.size(), 1 + 80 * 3 + 1U);
}

TEST(Limits, ErrorsAndWarningsAreCapped) {
  for (const Strings& row : std::vector<Strings>{{"a -> ;", "too-many-errors"},
                                                 {"a -> b;", "too-many-errors"},
                                                 {"a -> a;", "too-many-warnings"}}) {
    const Compilation compilation =
        compileText("machine M { entry a;" + repeated(row[0], 300) + "}");
    EXPECT_EQ(compilation.diagnostics.size(), kMaxDiagnostics + 1);
    EXPECT_EQ(compilation.diagnostics.back().code, row[1]);
  }
}

TEST(Compile, AStoppedCompilationIsNotOk) {
  std::stop_source source;
  source.request_stop();
  EXPECT_FALSE(compileText("machine M { entry a; }", {.stop = source.get_token()}).ok);
}

TEST(Compile, ThreadsGetTheSameModel) {
  const std::string text = oracle::randomModel(7, {.timed = true});
  std::vector<Strings> results(4);
  {
    std::vector<std::jthread> threads;
    threads.reserve(results.size());
    for (Strings& result : results) threads.emplace_back([&] { result = describe(text); });
  }
  EXPECT_THAT(results, testing::Each(describe(text)));
}

}  // namespace
}  // namespace gradus::compiler
