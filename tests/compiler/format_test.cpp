#include "gradus/compiler/format.hpp"

#include <random>

#include "fixture.hpp"
#include "gradus/compiler/tokens.hpp"
#include "gradus/oracle/random_model.hpp"

namespace gradus::compiler {
namespace {

void expectFormat(const std::string& text, const std::string& expected) {
  EXPECT_EQ(formatText(text), expected);
  EXPECT_EQ(formatText(expected), expected);
}

TEST(Format, SpacesAndIndentsEveryDeclaration) {
  expectFormat(
      "\n\nimport\"a\" ;prop p ,q;\n\n\n\nmachine M\n{\n\n\tentry exit a{ p,q } ,b;box c:N{};\n"
      "c . *->a on e when t>1&t<=2 emit x,y ;\n\n}spec s for M :E > 1 [ ! p U A [ @ c . z U@N :: "
      "z]]&A ≤ 2 G(p→q);"
      "define d=! ( p );machine N{entry z;z->z;}machine O{}",
      "import \"a\";\nprop p, q;\n\nmachine M {\n  entry exit a {p, q}, b;\n  box c : N {};\n"
      "  c.* -> a on e when t > 1 & t <= 2 emit x, y;\n}\n\n"
      "spec s for M: E>1 [!p U A[@c.z U @N::z]] & A≤2 G (p → q);\n"
      "define d = !(p);\nmachine N { entry z; z -> z; }\nmachine O { }\n");
}

TEST(Format, SpacesDataRegionsAndTime) {
  expectFormat(
      "const N=- 1+2*( 3-1 )%2;enum M{a,b}var f [ N ]:0 .. N-1=0;channel c [2]:M size(N);"
      "parallel P (k){fair box s [ i in 0..k ]:R (i,-i){p};}\nmachine R(x,y){\nenter z do f "
      "[0]=min (x,1);"
      "b . s [1] . *->b . s [x] for i in bool on e [i] when(x!=1)&len (c[0])>0 send c [0] (a);"
      "z->z after(1) .. 2.5;}timed spec t for P (1) :AF on (e [true])within(N);"
      "spec u:forall i in 0..1:E > N [emit (o) U A [s [i] . v<=1 U p]];",
      "const N = -1 + 2 * (3 - 1) % 2;\nenum M { a, b }\nvar f[N] : 0..N - 1 = 0;\n"
      "channel c[2] : M size (N);\nparallel P(k) { fair box s[i in 0..k] : R(i, -i) {p}; }\n"
      "machine R(x, y) {\n  enter z do f[0] = min(x, 1);\n"
      "  b.s[1].* -> b.s[x] for i in bool on e[i] when (x != 1) & len(c[0]) > 0 send c[0](a);\n"
      "  z -> z after (1)..2.5;\n}\n\ntimed spec t for P(1): AF on(e[true]) within (N);\n"
      "spec u: forall i in 0..1 : E>N [emit(o) U A[s[i].v <= 1 U p]];\n");
  expectFormat("enum M {\na, // first\nb\n}\nprop p;",
               "enum M {\n  a,  // first\n  b\n}\nprop p;\n");
}

TEST(Format, KeywordsAsNamesAreLaidOutAsNames) {
  expectFormat("machine spec{\nmachine->spec when E>1;box spec:define;}",
               "machine spec {\n  machine -> spec when E > 1;\n  box spec : define;\n}\n");
}

TEST(Format, KeepsLineBreaksInsideADeclaration) {
  expectFormat(
      "spec s:\nAG (\np\n& q\n)\n;\nmachine M {\nstate a\n, b,\nc;\n}",
      "spec s:\n    AG (\n      p\n      & q\n    );\nmachine M {\n  state a, b,\n      c;\n}\n");
}

TEST(Format, OpensAOneLineMachineThatIsTooWide) {
  const std::string name = repeated("n", 90);
  expectFormat("machine M { entry " + name + "; }", "machine M {\n  entry " + name + ";\n}\n");
}

TEST(Format, KeepsCommentsAndAlignsThoseAtTheEnd) {
  expectFormat(
      "  // top  \nmachine M { // head\n/* a\n   b */ entry a;// one\nstate longer/*x*/;       // "
      "two\n\n\n// last\n} // end",
      "// top\nmachine M {  // head\n  /* a\n   b */ entry a;  // one\n  state longer /*x*/;  // "
      "two\n\n  // last\n}  // end\n");
  expectFormat("prop a; // one\nprop longer; // two\n",
               "prop a;       // one\nprop longer;  // two\n");
}

TEST(Format, KeepsLineEndings) {
  expectFormat("prop a;prop b;\r\n", "prop a;\r\nprop b;\r\n");
  expectFormat("prop a;//x\rprop b;", "prop a;  //x\rprop b;\r");
  expectFormat(" \n", "");
}

TEST(Format, RefusesSyntaxErrorsButNotUnknownNames) {
  EXPECT_EQ(formatText("prop a"), std::nullopt);
  EXPECT_EQ(formatText("prop a; /* open"), std::nullopt);
  expectFormat("spec s:unknown;", "spec s: unknown;\n");
}

Strings tokenTexts(const std::string& text) {
  Strings texts;
  for (const Token& token : tokenize(text)) {
    texts.push_back(text.substr(token.begin, token.end - token.begin));
  }
  return texts;
}

/// What each allow comment covers, as tokens.
std::vector<Strings> silencedParts(const ir::Model& model) {
  std::vector<Strings> parts;
  for (const ir::Suppression& allow : model.suppressions) {
    parts.push_back(tokenTexts(textAt(model, allow.declaration)));
  }
  return parts;
}

TEST(Format, IsIdempotentAndChangesNoRandomModel) {
  const Strings gaps = {"\n",
                        "\n\n\n\t",
                        "\r\n",
                        "  ",
                        "\u00A0",
                        " // note\n",
                        "\n// note\n",
                        "/* a */",
                        "\n/* a */",
                        " /* a\n b */ ",
                        " // gradus: allow(deadlock)\n",
                        "\n// gradus: allow(deadlock)\n"};
  const auto seeds = oracle::seedRange(60);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    std::mt19937_64 random(seed);
    std::string text;
    for (const std::string& token :
         tokenTexts(oracle::randomModel(seed, {.timed = true, .specs = 3}))) {
      text += token + (token.starts_with("//")              ? "\n"
                       : random() % (1 + seed % 6 * 8) == 0 ? gaps[random() % gaps.size()]
                                                            : " ");
    }
    SCOPED_TRACE(text);
    const std::string formatted = formatText(text).value_or("refused");
    const auto before = support::compileModel(text);
    const auto after = support::compileModel(formatted);
    ASSERT_EQ(describe(*after), describe(*before));
    ASSERT_EQ(silencedParts(*after), silencedParts(*before));
    ASSERT_EQ(tokenTexts(formatted), tokenTexts(text));
    ASSERT_EQ(formatText(formatted), formatted);
  }
}

}  // namespace
}  // namespace gradus::compiler
