#include "features/keywords.hpp"

#include <map>

namespace gradus::lsp {

std::optional<Keyword> keywordSpelled(std::string_view word) {
  static const std::map<std::string_view, Keyword> keywords{
      {"import",
       {"import \"lib/link.shsm\";",
        "Brings in all that a file declares, except its specs. The path is relative to this "
        "file."}},
      {"prop",
       {"prop busy;", "Declares a proposition. One also exists as soon as it labels a vertex."}},
      {"clock",
       {"clock t;",
        "A clock counts the time since its last reset. A machine's own clock is reset whenever the "
        "machine is entered."}},
      {"define",
       {"define stuck = busy & AG busy;",
        "Names a formula. One that speaks only of data may also stand in a guard."}},
      {"machine",
       {"machine Retry(limit) { ... }",
        "A state machine with exactly one entry. Its parameters, if it has any, are constants."}},
      {"parallel",
       {"parallel Link { box client : Client; box server : Server; }",
        "A machine whose boxes are regions, which all run at once. On an input, every region that "
        "offers it moves; other transitions interleave."}},
      {"spec",
       {"spec safe: AG !failed;",
        "A property to check, about the one machine that no box uses, or the one named after "
        "'for'. Its verdict ignores clocks."}},
      {"timed",
       {"timed spec quick: AG (on(request) -> AF emit(reply) within 5);",
        "A spec about the timed runs. Its forms are AG p, EF p, AF p within D, and AG (p -> AF q "
        "within D)."}},
      {"within",
       {"timed spec starts: AF @Ready within 5;",
        "Fails if more than this time can pass without the response."}},
      {"for",
       {"Idle -> Idle for coin in 1..2 on insert[coin];",
        "In a transition, writes it once for each value. After a spec's name, it names the machine "
        "that the spec is about."}},
      {"in", {"i in 0..N - 1", "Lets a name take each value of a range, an enum or bool."}},
      {"entry", {"entry Idle {ready};", "Where the machine starts. It may be a box."}},
      {"state",
       {"state Wait {busy}, Slow;",
        "Declares states, each with the propositions that hold there."}},
      {"exit",
       {"exit Ack, Fail;",
        "A state through which a box of this machine can be left, as in Try.Ack -> Done."}},
      {"final", {"final Done;", "A state where stopping is intended, and so is no deadlock."}},
      {"box",
       {"box Try : Attempt {first};",
        "A copy of another machine. Its propositions hold everywhere inside."}},
      {"enter",
       {"enter Open emit opened do n = 0;",
        "Actions that run whenever the vertex is entered, after those of the transition."}},
      {"leave",
       {"leave Open emit closed;",
        "Actions that run whenever the vertex is left, by a transition at any level."}},
      {"done",
       {"Dinner.done -> Night;",
        "Leaves a parallel box once every region is at an exit or a final state."}},
      {"fair",
       {"Wait -> Done on ack fair;",
        "A fair transition that is offered again and again is taken in the end. A fair region that "
        "can move from some point on does move."}},
      {"on",
       {"Idle -> Busy on request;",
        "The input that triggers the transition. In a formula, on(e) says that the last step had "
        "this input."}},
      {"when",
       {"Wait -> Send when tries < 3 & t > 2;",
        "A guard on data and clocks. Only a timed spec, and the times of a trace, obey its "
        "clocks."}},
      {"emit",
       {"Busy -> Idle emit reply;",
        "The outputs, in order. In a formula, emit(o) says that the last step had this output."}},
      {"reset", {"Send -> Wait reset t;", "Sets clocks to 0, after the guard has been read."}},
      {"do",
       {"Wait -> Send do tries = tries + 1;",
        "Assignments, in order, each seeing those before. Outputs and sends read the values before "
        "them."}},
      {"send",
       {"Idle -> Wait send link(syn);",
        "Appends to a channel. The transition is not ready unless there is room for all that it "
        "sends."}},
      {"receive",
       {"Wait -> Done receive link(ack);",
        "Removes this value from the head of a channel. The transition is not ready unless it is "
        "there."}},
      {"after",
       {"Wait -> Timeout after 2;",
        "A timeout: taken at this time, or within this range, since its source was entered. While "
        "it is ready, time cannot pass the end."}},
      {"urgent", {"Full -> Flush urgent;", "Time cannot pass while the transition is ready."}},
      {"const",
       {"const N = 3;",
        "A number or a truth value. The setting gradus.constants, or --const, can override it."}},
      {"enum", {"enum Msg { syn, ack }", "A type with these named values."}},
      {"var",
       {"var tries : 0..3 = 0;",
        "A variable of a range, an enum or bool. In a machine, each copy has its own, which starts "
        "afresh on entering."}},
      {"channel",
       {"channel link : Msg size 2;", "A first-in, first-out queue that belongs to the file."}},
      {"size", {"channel link : Msg size 2;", "How many values the channel can hold."}},
      {"bool", {"var busy : bool = false;", "The type of true and false."}},
      {"min", {"min(a, b)", "The smaller of two numbers."}},
      {"max", {"max(a, b)", "The larger of two numbers."}},
      {"len", {"len(link)", "How many values a channel holds."}},
      {"forall",
       {"forall i in 0..N - 1 : !fork[i]",
        "The conjunction over every value. It reaches as far right as it can."}},
      {"exists",
       {"exists i in 0..N - 1 : fork[i]",
        "The disjunction over every value. It reaches as far right as it can."}},
      {"true", {"true", "Holds in every state."}},
      {"false", {"false", "Holds in no state."}},
      {"deadlock",
       {"AG !deadlock", "No transition leaves this state, and stopping here is not intended."}},
      {"E", {"E>2 F p", "E: on some path. E>k: on more than k distinct paths."}},
      {"A", {"A<=2 F p", "A: on every path. A<=k: on all but at most k distinct paths."}},
      {"X", {"E>1 X p", "X: in the next state."}},
      {"F", {"E>1 F p", "F: now or in some later state."}},
      {"G", {"E>1 G p", "G: now and in every later state."}},
      {"U",
       {"A[p U q]", "U: the left side holds until the right side does, which it must in the end."}},
      {"EX", {"EX p", "EX: in some next state."}},
      {"AX", {"AX p", "AX: in every next state."}},
      {"EF", {"EF p", "EF: it can be reached."}},
      {"AF", {"AF p", "AF: it cannot be avoided for ever."}},
      {"EG", {"EG p", "EG: it can stay true for ever."}},
      {"AG", {"AG p", "AG: in every state that can be reached."}},
  };
  const auto found = keywords.find(word);
  if (found == keywords.end()) return std::nullopt;
  return found->second;
}

}  // namespace gradus::lsp
