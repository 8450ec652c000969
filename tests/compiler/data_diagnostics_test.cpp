// The mistakes that one can make with data, statecharts, fairness and time.
#include "mistakes.hpp"

namespace gradus::compiler {
namespace {

constexpr std::string_view kDeclarations = R"(
const N = 2; const SLOW = 1.5; enum Msg { syn, ack }
var flag : bool = false; var bits[N] : bool = false; channel link : Msg size 1; clock total;
machine In(k) { var inner : 0..k = 0; clock u; entry i {p}; exit z; i -> z on go emit ok; }
parallel Both { box one : In(1); box many[j in 0..N - 1] : In(j); }
)";

std::string withData(const std::string& line) {
  return std::string(kDeclarations) +
         "machine M {\n  var n : 0..3 = 0;\n  entry a;\n  state b;\n  box both : Both;\n  clock "
         "t;\n  " +
         line + "\n  b -> a on back;\n}\n";
}

std::string besideData(const std::string& line) {
  return std::string(kDeclarations) + "machine M { var n : 0..3 = 0; entry box both : Both; }\n" +
         line + "\nspec last for M: p;\n";
}

TEST(DataDiagnostics, Syntax) {
  expectEach(
      withData,
      {
          {"var m : 0..3«»;", "syntax", "expected `=`"},
          {"var m «=» 0;", "syntax", "`var tries : 0..3 = 0;`"},
          {"var m : «=» 0;", "syntax", "expected a type"},
          {"var «E» : bool = true;", "keyword-as-name", "needs quotes", "var \"E\" : bool = true;"},
          {"var m : 0«...»3 = 0;", "syntax", "`..`", "var m : 0..3 = 0;"},
          {"a -> b do n «:=» 1;", "syntax", "`=`", "a -> b do n = 1;"},
          {"a -> b do n «==» 1;", "syntax", "`=`", "a -> b do n = 1;"},
          {"a -> b when n «=» 1;", "syntax", "`==`", "a -> b when n == 1;"},
          {"a -> b when n «<>» 1;", "syntax", "`!=`", "a -> b when n != 1;"},
          {"a -> b when 0 < n «<» 2;", "syntax", "do not chain"},
          {"a -> b when n +«»;", "syntax", "expected a value"},
          {"a -> b when«»;", "syntax", "expected an expression"},
          {"a -> b when (n > 1«»;", "syntax", "expected `)`", "a -> b when (n > 1);"},
          {"a -> b send link «syn»;", "syntax", "`channel(value)`"},
          {"a -> b for i «0»..1;", "syntax", "expected `in`"},
          {"a -> b «afer» 2;", "syntax", "did you mean `after`", "a -> b after 2;"},
          {"a -> b fair «fair»;", "duplicate-clause", "second `fair`"},
          {"a -> b when n < «9223372036854775808»;", "invalid-number", "2^63"},
          {"«const» K = 1;", "misplaced-declaration", "outside any machine"},
          {"«channel» c : Msg size 1;", "misplaced-declaration", "outside any machine"},
          {"enter a«»;", "syntax", "expected `emit`, `do` or `reset`"},
      });
  expectEach(besideData, {
                             {"channel c : Msg«»;", "syntax", "expected `size`"},
                             {"enum T { x, y }«;»", "syntax", "unexpected `;`", "enum T { x, y }"},
                             {"enum T { x«» y }", "syntax", "expected `,`", "enum T { x, y }"},
                             {"machine N(k «:» bool) { entry x; }", "syntax", "plain names"},
                             {"«enter» a emit x;", "misplaced-declaration", "inside a machine"},
                         });
}

TEST(Habits, WithDataGetTheGradusSpelling) {
  expectEach(
      withData,
      {
          {"a -> b «link!syn»;", "syntax", "`send`", "a -> b send link(syn);"},
          {"a -> b «link?ack» do n = 1;", "syntax", "`receive`",
           "a -> b receive link(ack) do n = 1;"},
          {"a -> b receive link(«got») when got == syn;", "unknown-name", "add `for got in Msg`"},
          {"a -> b send link(«Msg.syn»);", "unknown-name", "without its enum",
           "a -> b send link(syn);"},
          {"a -> b do n = «abs»(n);", "syntax", "no function `abs`"},
          {"a -> b do n = flag «?» 1 : 0;", "syntax", "two transitions"},
          {"a -> b do n = 1; flag «=» true;", "syntax", "with commas between"},
          {"a -> b «:» go [n > 0] / beep;", "syntax", "`on event when guard emit action`"},
          {"a -> b «timeout» 2;", "syntax", "`after`", "a -> b after 2;"},
          {"exit c «emit» bye;", "syntax", "`leave c emit ...;`"},
      });
  expectEach(
      besideData,
      {
          {"parallel P { «region» x : M; }", "syntax", "`box`", "parallel P { box x : M; }"},
          {"parallel P { box x[«2»] : M; }", "syntax", "`box seat[i in 0..2] : Guest;`"},
          {"timed spec s: AG (flag -> p «within» 2);", "syntax", "`AG (p -> AF q within D)`"},
          {"spec s: AG (on «go» -> p);", "syntax", "`on(go)`"},
          {"spec s: AG (p -> «<»> flag);", "syntax", "is `AF`"},
          {"spec s: forall x «:» p;", "syntax", "`forall i in 0..2 : FORMULA`"},
      });
}

TEST(DataDiagnostics, Types) {
  expectEach(
      withData,
      {
          {"a -> b when «n»;", "type-mismatch", "expected a truth value, but `n` is a number",
           "a -> b when n != 0;"},
          {"a -> b do flag = «1»;", "type-mismatch", "write `true`", "a -> b do flag = true;"},
          {"a -> b when n == «syn»;", "type-mismatch", "`syn` is a member of `Msg`"},
          {"a -> b when «syn» < ack;", "type-mismatch", "only numbers are ordered"},
          {"a -> b do n = «flag» + 1;", "type-mismatch", "expected a number"},
          {"a -> b when n < «SLOW»;", "type-mismatch", "a decimal may only be a time"},
          {"a -> b after «SLOW» / 2;", "type-mismatch", "a whole number"},
          {"a -> b emit o[«0.5»];", "type-mismatch", "a whole number"},
          {"a -> b when «bits»;", "type-mismatch", "needs an index"},
          {"a -> b when «flag»[0];", "type-mismatch", "takes no index"},
          {"a -> b when «link» == syn;", "type-mismatch", "is a channel"},
          {"a -> b when len(«n») > 0;", "type-mismatch", "not a channel"},
          {"a -> b send link(«1»);", "type-mismatch", "expected a member of `Msg`"},
          {"a -> b do «N» = 1;", "type-mismatch", "cannot be assigned"},
          {"a -> b when «p»;", "type-mismatch", "is a proposition"},
          {"a -> b when «@b»;", "type-mismatch", "only data"},
          {"a -> b when «EF flag»;", "type-mismatch", "only data"},
          {"var m : bool = «0»;", "type-mismatch", "`false`", "var m : bool = false;"},
          {"box c : In(«flag»);", "not-constant", "an argument must be constant"},
          {"box c : In(1); box d : In(«true»);", "type-mismatch",
           "the parameter gets its type here"},
          {"var m : 0..«n» = 0;", "not-constant", "a range must be constant"},
          {"a -> b when t > «n»;", "not-constant", "the bound of a clock"},
          {"a -> b on e[«n»];", "not-constant", "the index of an input"},
          {"a -> b after «n»;", "not-constant", "`after`"},
          {"a -> b after «1 - N»;", "invalid-number", "this is -1"},
          {"box c : «In»;", "wrong-arguments", "`In(k)` takes 1 argument, but gets 0"},
      });
}

TEST(DataDiagnostics, Names) {
  expectEach(
      withData,
      {
          {"a -> b when «flga»;", "unknown-name", "did you mean `flag`", "a -> b when flag;"},
          {"a -> b when «inner» > 0;", "unknown-name", "machine `In` has one of its own"},
          {"a -> b when «both.one.inner» > 0;", "unknown-name", "only a spec may look into a box"},
          {"a -> b send «lnik»(syn);", "unknown-name", "no channel", "a -> b send link(syn);"},
          {"a -> b reset «n»;", "unknown-name", "use `do`"},
          {"var m : «int» = 0; a -> b when m > 0;", "unknown-name", "a range such as `0..3`"},
          {"var m : «boolean» = true;", "unknown-name", "`bool`", "var m : bool = true;"},
          {"var «flag» : 0..1 = 0;", "duplicate-name", "already a variable"},
          {"var «syn» : 0..1 = 0;", "duplicate-name", "already a member"},
          {"var «t» : 0..1 = 0;", "duplicate-name", "already a clock"},
          {"a -> b for «n» in 0..1;", "duplicate-name", "already a variable"},
          {"a -> b for x in 0..1, «x» in bool;", "duplicate-name", "already a bound name"},
          {"var «p» : bool = true;", "ambiguous-name", "both a value and a proposition"},
          {"a -> b do n = 1; «a -> b do n = (1)»;", "repeated-transition", "first written"},
      });
  expectEach(
      besideData,
      {
          {"const A1 = «B1» + 1; const B1 = A1; var x : 0..A1 = 0;", "recursive-constant",
           "`B1` uses `A1` here"},
          {"const K = «1 / (N - 2)»; var x : 0..K = 0;", "invalid-constant", "divides by 0"},
          {"machine N(k) { entry x; x -> x when «k» > 0 after k; } spec s for N(true): true;",
           "type-mismatch", "the parameter gets its type here"},
          {"const K = «syn»;", "type-mismatch", "a number or a truth value"},
          {"define d = N; const K = «d»;", "not-constant", "use `const`"},
          {"enum «Msg» { x }", "duplicate-name", "already a type"},
          {"define d = flag & «nope»;", "unknown-name", "no proposition, define or variable"},
          {"define d = n > 0 & «nope»;", "unknown-name", "no proposition, define or variable"},
          {"define d = AG p; machine N { entry x; x -> x when «d»; }", "type-mismatch",
           "more than data"},
          {"define d = «n» > 0; machine N { entry x; x -> x when d; }", "unknown-name",
           "read where it is used"},
          {"spec s: AG «inner» > 0;", "unknown-name", "`Box.inner`"},
          {"spec s: AG both.one.«iner» > 0;", "unknown-name", "machine `In` has no variable",
           "spec s: AG both.one.inner > 0;"},
          {"spec s: AG both.one.«i»;", "unknown-name", "add `@`", "spec s: AG @both.one.i;"},
          {"spec s: EF on(«og»);", "unknown-name", "no input named", "spec s: EF on(go);"},
          {"spec s: EF emit(ok[«n»]);", "not-constant", "an index in a spec"},
          {"spec s: E>«n» F p;", "not-constant", "a grade"},
          {"const K = -1; spec s: E>«K» F p;", "invalid-number", "this is -1"},
          {"spec s: forall x in 0..N : EF @both.many[«x»];", "out-of-range",
           "no region `many[2]`: its indexes are 0..1"},
          {"spec s: forall x in 0..N : both.many[«x»].inner > 0;", "out-of-range",
           "no region `many[2]`"},
          {"spec s: forall x in 0..5 : EF «nope»;", "unknown-name", "no proposition"},
          {"spec s for «In»: p;", "wrong-arguments", "takes 1 argument"},
          {"spec s: «p» == flag;", "type-mismatch", "use `<->`"},
      });
}

TEST(DataDiagnostics, Statecharts) {
  expectEach(
      withData,
      {
          {"«both» -> b;", "missing-exit", "every region has ended", "both.done -> b;"},
          {"both.«many[0]» -> b;", "missing-exit", "must name an exit", "both.many[0].z -> b;"},
          {"both.one.«i» -> b;", "not-an-exit", "not an exit of machine `In`"},
          {"both.one.«done» -> b;", "unknown-name", "the exit of `In` is `z`"},
          {"both.«many».z -> b;", "type-mismatch", "needs an index"},
          {"both.many[«true»].z -> b;", "type-mismatch", "expected a number"},
          {"a -> both.«one»[0];", "type-mismatch", "takes no index"},
          {"a -> both.many[«n»];", "not-constant", "the index of a region"},
          {"a -> both.one.«i».x;", "not-a-box", "not a box"},
          {"both.one.«z».* -> b;", "not-a-box", "not a box"},
          {"a -> both.«oen»;", "unknown-name", "did you mean `one`", "a -> both.one;"},
          {"entry box «c» : In(1);", "multiple-entries", "second entry"},
          {"fair box «c» : In(1);", "misplaced-declaration", "only a region can be `fair`"},
          {"box «c»[x in 0..1] : In(x);", "misplaced-declaration", "only a region can be an array"},
          {"enter «B» emit x;", "unknown-name", "did you mean `b`", "enter b emit x;"},
          {"leave a emit x; «leave a reset t»;", "duplicate-clause", "second `leave` action"},
          {"enter a «send link(syn)»;", "conflicting-clauses", "only `emit`, `do` and `reset`"},
      });
  expectEach(
      besideData,
      {
          {"parallel «P» { }", "missing-entry", "no regions"},
          {"parallel P { entry «x»; x -> x; }", "misplaced-declaration", "no state"},
          {"parallel P { box x : M; var «v» : bool = true; }", "misplaced-declaration",
           "all regions see it"},
          {"parallel P { box x : M; «x.* -> x»; }", "misplaced-declaration", "no transition"},
      });
}

TEST(DataDiagnostics, Time) {
  expectEach(
      withData,
      {
          {"a -> b on x «after 2»;", "conflicting-clauses", "nothing forces an input"},
          {"a -> b on x «urgent»;", "conflicting-clauses", "nothing forces an input"},
          {"a -> b on x «receive link(syn)»;", "conflicting-clauses", "both receive"},
          {"a -> b receive link(syn) «after 2»;", "conflicting-clauses", "`receive`"},
          {"a -> b after 2 «urgent»;", "conflicting-clauses", "`after`"},
          {"a -> b «after 2» when t > 1;", "conflicting-clauses", "the clock is compared here"},
          {"both.done -> b «after 2»;", "conflicting-clauses", "`done`"},
          {"a -> b when «t != 1»;", "misplaced-clock", "`!=`"},
          {"a -> b when flag & !(«t > 1»);", "misplaced-clock", "only `&`"},
          {"a -> b when «t» + 1 > 2;", "misplaced-clock", "is a clock"},
          {"a -> b do «t» = 0;", "misplaced-clock", "use `reset`"},
      });
  expectEach(besideData,
             {
                 {"spec s: AG «total < 3»;", "invalid-timed-spec", "compare a clock",
                  "timed spec s: AG total < 3;"},
                 {"spec s: «AF p within 3»;", "invalid-timed-spec", "`within`",
                  "timed spec s: AF p within 3;"},
                 {"define late = both.one.u > 3; spec «s»: EF late;", "invalid-timed-spec",
                  "through this define"},
                 {"timed spec s: «AF p»;", "invalid-timed-spec", "nearest is `AF p within D`",
                  "spec s: AF p;"},
                 {"timed spec s: «AG (flag -> EF p)»;", "invalid-timed-spec",
                  "nearest is `AG (flag -> AF p within D)`"},
                 {"timed spec s: «AG AF p within 2»;", "invalid-timed-spec",
                  "nearest is `AG (true -> AF p within 2)`"},
                 {"timed spec s: «AG (flag -> AF p) within 2»;", "invalid-timed-spec",
                  "nearest is `AG (flag -> AF p within 2)`"},
                 {"timed spec s: «E>1 F p»;", "invalid-timed-spec", "nearest is `EF p`"},
                 {"timed spec s: «!p»;", "invalid-timed-spec", "nearest is `AG !p`"},
                 {"timed spec s: «AF total > 1 within 2»;", "invalid-timed-spec",
                  "only `AG p` and `EF p` may compare"},
                 {"timed spec s: AF p within «n»;", "not-constant", "`within`"},
             });
}

}  // namespace
}  // namespace gradus::compiler
