#include "rich_model.hpp"

#include <algorithm>
#include <initializer_list>
#include <random>
#include <utility>
#include <vector>

namespace gradus::oracle {
namespace {

using Text = std::string;
using Texts = std::vector<Text>;

/// The elements of a braced list are worked out in order, as the operands of `+` are not. So a seed
/// gives the same text with every compiler.
Text cat(std::initializer_list<Text> parts) {
  Text text;
  for (const Text& part : parts) text += part;
  return text;
}

void addIf(bool condition, Texts& pool, std::initializer_list<Text> more) {
  if (condition) pool.insert(pool.end(), more);
}

/// What the users of a machine need to know of it.
struct Outline {
  Text name;
  bool isParallel = false;
  bool hasParameter = false;  ///< `k`, which is 0 or 1.
  bool hasVariable = false;   ///< `n`
  bool hasClock = false;      ///< `t`
  bool hasBinder = false;     ///< `m`, while a transition with `for` is being written.
  /// Each with the index of what fills it, or -1.
  std::vector<std::pair<Text, int>> vertices;
  Texts exits;
};

class RichWriter {
 public:
  RichWriter(std::uint64_t seed, const RandomOptions& options) : random_(seed), options_(options) {}

  Text write() {
    text_ = "prop p, q, r;\n";
    if (hasFileClock_) text_ += "clock u;\n";
    if (options_.data) writeData();
    const std::size_t levels =
        options_.deadlines ? oneOf({1, 2, 2, 3}) : oneOf({2, 3, 3, 4, 4, 5, 6});
    for (std::size_t level = 1, products = 0; level <= levels; ++level) {
      Outline outline{level == levels ? "Top" : "M" + std::to_string(level)};
      outline.hasParameter = options_.data && level < levels && chance(35);
      outline.isParallel = options_.charts && level > 1 && chance(products == 0 ? 45 : 12);
      products += outline.isParallel ? 1 : 0;
      text_ += cat({outline.isParallel ? "parallel " : "machine ", outline.name,
                    outline.hasParameter ? "(k) {\n" : " {\n"});
      outline.isParallel ? writeRegions(outline) : writeMachine(outline);
      text_ += "}\n";
      outlines_.push_back(std::move(outline));
    }
    for (std::size_t i = 0; i < options_.specs; ++i) {
      const bool isTimed = options_.deadlines && i % 2 == 0;
      text_ += cat({isTimed ? "timed " : "", "spec s", std::to_string(i),
                    " for Top: ", isTimed ? timedFormula() : plainFormula(i), ";\n"});
    }
    return std::move(text_);
  }

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }
  bool chance(std::size_t percent) { return below(100) < percent; }
  std::size_t oneOf(std::initializer_list<std::size_t> all) {
    return all.begin()[below(all.size())];
  }
  Text pick(std::initializer_list<Text> all) { return all.begin()[below(all.size())]; }
  Text pickFrom(const Texts& pool) { return pool[below(pool.size())]; }
  [[nodiscard]] bool has(const char* name) const {
    return std::count(shared_.begin(), shared_.end(), name) > 0;
  }

  // Data

  void writeData() {
    text_ += cat({"const K = ", pick({"1", "2"}), ";\nenum Msg { ping, pong }\n"});
    const std::vector<std::pair<const char*, Text>> declarations{
        {"g", "var g : 0..K = 0;\ndefine low = g < K;\n"},
        {"sign", "var sign : -1..1 = 0;\n"},
        {"flag", "var flag : bool = false;\n"},
        {"bit", "var bit[2] : bool = false;\n"},
        {"mode", "var mode : Msg = pong;\n"},
        {"link", cat({"channel link : Msg size ", pick({"1", "2"}), ";\n"})},
        {"wire", "channel wire[2] : 0..1 size 1;\n"}};
    for (std::size_t left = oneOf({0, 1, 1, 2, 2, 2, 3}); left > 0; --left) {
      const auto& [name, declaration] = declarations[chance(25) ? 0 : below(declarations.size())];
      if (has(name)) continue;
      shared_.emplace_back(name);
      text_ += declaration;
    }
  }

  /// Its value is 0 or 1, unless the model is careless.
  Text number(const Outline& in) {
    Texts pool{"0", "1"};
    addIf(in.hasBinder, pool, {"m", "m", "m"});
    addIf(in.hasParameter, pool, {"k"});
    addIf(in.hasVariable, pool, {"n", "1 - n"});
    addIf(has("g"), pool, {"g % 2", "min(g, 1)"});
    addIf(has("sign"), pool, {"sign * sign", "sign % 2"});
    addIf(has("g") && options_.careless, pool, {"g"});
    return pickFrom(pool);
  }

  Text condition(const Outline& in) {
    Texts pool{cat({number(in), pick({" == ", " != ", " <= ", " > "}), number(in)})};
    addIf(in.hasVariable, pool, {"n == 0", "n > 0"});
    addIf(has("g"), pool, {"low", "!low", "g == " + number(in), "(g == 0 | 2 / g == 1)"});
    addIf(has("g") && options_.careless, pool, {"1 / (K - g) == 1"});
    addIf(has("sign"), pool, {"sign / 2 == -1", "-sign >= 0"});
    addIf(has("flag"), pool, {"flag", "!flag", cat({"(flag <-> ", number(in), " == 1)"})});
    addIf(has("bit"), pool,
          {cat({"bit[", number(in), "]"}), "(forall j in 0..1 : !bit[j])", "(bit[0] -> bit[1])"});
    addIf(has("mode"), pool, {"mode == ping", "mode != ping"});
    addIf(has("link"), pool, {"len(link) == 0", "len(link) > 0"});
    addIf(has("wire"), pool, {"(exists j in 0..1 : len(wire[j]) == 1)"});
    return pickFrom(pool);
  }

  Text assignment(const Outline& in) {
    Texts pool;
    addIf(in.hasVariable, pool, {"n = " + number(in), "n = 1 - n"});
    addIf(has("g"), pool, {"g = (g + 1) % (K + 1)", "g = " + number(in), "g = max(g - 1, 0)"});
    addIf(has("g") && options_.careless, pool, {"g = g + 1"});
    addIf(has("sign"), pool, {"sign = -sign", cat({"sign = ", number(in), " - 1"})});
    addIf(has("sign") && options_.careless, pool, {"sign = sign - 1"});
    addIf(has("flag"), pool, {"flag = !flag", "flag = " + condition(in)});
    addIf(has("bit"), pool, {cat({"bit[", number(in), "] = ", pick({"true", "!bit[0]"})})});
    addIf(has("mode"), pool, {"mode = ping", "mode = pong"});
    return pool.empty() ? "" : pickFrom(pool);
  }

  Text message(const Outline& in) {
    if (has("link") && (!has("wire") || chance(50))) {
      return cat({"link(", pick({"ping", "pong", has("mode") ? "mode" : "ping"}), ")"});
    }
    // A `leave` action may change an index after its channel was seen to have room.
    const bool isRisky = options_.charts && !options_.careless;
    return cat({"wire[", isRisky ? pick({"0", in.hasBinder ? "m" : "1"}) : number(in), "](",
                number(in), ")"});
  }

  // Machines

  Text labels(std::size_t percent) {
    Text text;
    for (const char* prop : {"p", "q", "r"}) {
      if (chance(percent)) text.append(text.empty() ? " {" : ", ").append(prop);
    }
    return text.empty() ? ";\n" : text + "};\n";
  }

  Text filling(int inner, const Outline& in, const char* index = "1") {
    const Outline& outline = outlines_[inner];
    if (!outline.hasParameter) return outline.name;
    return cat(
        {outline.name, "(", pick({"0", index, index, in.hasParameter ? "1 - k" : index}), ")"});
  }

  /// The first box of each machine holds the one before, so that all are used.
  int innerMachine(bool isFirst) {
    return static_cast<int>(isFirst ? outlines_.size() - 1 : below(outlines_.size()));
  }

  void writeRegions(Outline& outline) {
    const bool isArray = options_.data && chance(30);
    for (int i = 0, regions = isArray ? 1 : 2 + (chance(10) ? 1 : 0); i < regions; ++i) {
      const int inner = i == 0 || chance(50) ? innerMachine(i == 0) : 0;
      const Text name = "w" + std::to_string(i);
      outline.vertices.emplace_back(isArray ? name + "[0]" : name, inner);
      if (isArray) outline.vertices.emplace_back(name + "[1]", inner);
      text_ += cat({options_.fair && chance(60) ? "  fair box " : "  box ", name,
                    isArray ? "[i in 0..1] : " : " : ",
                    filling(inner, outline, isArray ? "i" : "1"), labels(10)});
    }
  }

  void writeMachine(Outline& outline) {
    outline.hasVariable = options_.data && chance(40);
    outline.hasClock = hasClocks_ && chance(40);
    if (outline.hasClock) text_ += "  clock t;\n";
    if (outline.hasVariable) {
      text_ += cat({"  var n : 0..1 = ", pick({"0", outline.hasParameter ? "k" : "1"}), ";\n"});
    }
    auto& vertices = outline.vertices;
    for (std::size_t i = 0, nodes = oneOf({1, 1, 2, 2, 3}); i < nodes; ++i) {
      vertices.emplace_back("n" + std::to_string(i), -1);
    }
    for (std::size_t i = outlines_.empty() ? 0 : oneOf({1, 1, 2}); i > 0; --i) {
      const std::size_t first = options_.charts && chance(30) ? 0 : 1;
      const auto at = static_cast<std::ptrdiff_t>(first + below(vertices.size() + 1 - first));
      vertices.emplace(vertices.begin() + at, "b" + std::to_string(i), innerMachine(i == 1));
    }
    const std::size_t firstExit = vertices.size();
    for (std::size_t i = oneOf({0, 1, 1, 1, 1, 1, 2, 2}); i > 0; --i) {
      vertices.emplace_back(outline.exits.emplace_back("z" + std::to_string(i)), -1);
    }
    for (std::size_t i = 0; i < vertices.size(); ++i) writeVertex(outline, i, i >= firstExit);
    for (std::size_t i = 0; i < vertices.size(); ++i) writeTransitions(outline, i, i >= firstExit);
  }

  void writeVertex(const Outline& outline, std::size_t index, bool isExit) {
    const auto& [name, inner] = outline.vertices[index];
    if (inner >= 0) {
      text_ += cat({index == 0 ? "  entry box " : "  box ", name, " : ", filling(inner, outline),
                    labels(15)});
    } else {
      const Text kind = isExit ? "  exit " : pick({"  state ", "  state ", "  final "});
      text_ += cat({index == 0 ? "  entry " : kind, name, labels(35)});
    }
    for (const char* action : {"  enter ", "  leave "}) {
      if (!options_.charts || !chance(acting_)) continue;
      // An initial state that is out of range would not compile.
      const bool careless = std::exchange(options_.careless, options_.careless && index > 0);
      const Text clauses = effects(outline, 80);
      options_.careless = careless;
      text_ += cat({action, name, clauses.empty() ? " emit " + output(outline) : clauses, ";\n"});
    }
  }

  void addSources(const Text& path, const Outline& inner, Texts& sources) {
    for (const Text& exit : inner.exits) sources.push_back(cat({path, ".", exit}));
    addIf(inner.isParallel, sources, {path + ".done"});
    addIf(options_.wildcards && chance(starred_), sources, {path + ".*"});
    for (const auto& [name, deeper] : inner.vertices) {
      if (deeper >= 0 && options_.charts && chance(piercing_)) {
        addSources(cat({path, ".", name}), outlines_[deeper], sources);
      }
    }
  }

  /// The path of a vertex, and at each level with some chance that of one within it.
  Text descent(std::pair<Text, int> vertex, std::size_t percent) {
    Text path = vertex.first;
    while (vertex.second >= 0 && chance(percent)) {
      const auto& inner = outlines_[vertex.second].vertices;
      vertex = inner[below(inner.size())];
      path += "." + vertex.first;
    }
    return path;
  }

  void writeTransitions(const Outline& outline, std::size_t index, bool isExit) {
    const auto& [name, inner] = outline.vertices[index];
    const std::size_t size = outline.vertices.size();
    Texts sources;
    inner < 0 ? sources.push_back(name) : addSources(name, outlines_[inner], sources);
    for (const Text& source : sources) {
      for (std::size_t n = 0, all = isExit ? oneOf({0, 0, 1}) : oneOf({1, 1, 2, 2, 3}); n < all;
           ++n) {
        const bool isOnward = n == 0 && !isExit && chance(95);
        std::size_t target = index + 1;
        if (!isOnward && chance(backward_)) {
          target = chance(inner < 0 ? 20 : 50) ? index : below(size);
        } else if (!isOnward && target < size) {
          target += below(size - target);
        }
        if (target == size && backward_ == 0) continue;
        text_ += cat({"  ", source, " -> ",
                      descent(outline.vertices[target % size], options_.charts ? piercing_ : 0),
                      clauses(outline, source, isOnward), ";\n"});
      }
    }
  }

  [[nodiscard]] Texts clocksOf(const Outline& in) const {
    Texts clocks;
    addIf(hasFileClock_, clocks, {"u"});
    addIf(in.hasClock, clocks, {"t"});
    return clocks;
  }

  Text clockTest(const Texts& clocks, bool hasParameter) {
    return cat({pickFrom(clocks), pick({" < ", " <= ", " == ", " >= ", " > "}),
                pick({"1", "1", "2", hasParameter ? "k + 1" : "3"})});
  }

  Text output(const Outline& in) {
    const bool isIndexed = options_.data && chance(25);
    const Text name = pick({"o", "x"});
    eventAtoms_.push_back(isIndexed ? "emit(v[1])" : cat({"emit(", name, ")"}));
    return isIndexed ? cat({"v[", number(in), "]"}) : name;
  }

  Text effects(const Outline& in, std::size_t percent) {
    Text text;
    if (const Text first = assignment(in); !first.empty() && chance(percent)) {
      text += cat({" do ", first, chance(30) ? ", " + assignment(in) : ""});
    }
    if (chance(percent / 2))
      text += cat({" emit ", output(in), chance(20) ? ", " + output(in) : ""});
    if (!clocksOf(in).empty() && chance(25)) text += " reset " + pickFrom(clocksOf(in));
    return text;
  }

  Text clauses(Outline in, const Text& source, bool isOnward) {
    const bool hasChannel = has("link") || has("wire");
    const bool isWildcard = source.ends_with('*');
    in.hasBinder = options_.data && chance(12);
    Text text = in.hasBinder ? " for m in 0..1" : "";
    const bool hasInput = chance(isWildcard ? 70 : 45);
    const bool receives = !hasInput && hasChannel && !isOnward && chance(50);
    if (hasInput) {
      const Text input = pick({"a", "b", in.hasBinder ? "e[m]" : "a"});
      eventAtoms_.push_back(input == "e[m]" ? "(exists m in 0..1 : on(e[m]))"
                                            : "on(" + input + ")");
      text += " on " + input;
    }
    if (receives) text += " receive " + message(in);

    Texts guard;
    if (options_.data && chance(isOnward && !isWildcard ? 6 : 50)) guard.push_back(condition(in));
    if (options_.deadlines && !hasInput && chance(60)) {
      text += receives || source.ends_with(".done")
                  ? " urgent"
                  : pick({" urgent", " after 1", " after 2", " after 0..1", " after 1..3"});
    } else if (!clocksOf(in).empty() && chance(40)) {
      for (std::size_t n = oneOf({1, 1, 2}); n > 0; --n) {
        guard.push_back(clockTest(clocksOf(in), in.hasParameter));
      }
    }
    for (std::size_t i = 0; i < guard.size(); ++i)
      text.append(i == 0 ? " when " : " & ").append(guard[i]);
    // Two regions that send on one input could overfill a channel.
    const bool maySend = hasChannel && (!hasInput || !options_.charts || options_.careless);
    if (maySend && chance(isOnward ? 15 : 40)) {
      text += cat({" send ", message(in), chance(15) ? ", " + message(in) : ""});
    }
    return cat({text, effects(in, 40), options_.fair && chance(isOnward ? 70 : 30) ? " fair" : ""});
  }

  // Formulas

  /// The path of some copy's variable or clock, or nothing if the try finds none.
  Text member(bool Outline::*isThere, const char* name) {
    Text path;
    for (const Outline* outline = &outlines_.back();;) {
      const auto& [box, inner] = outline->vertices[below(outline->vertices.size())];
      if (inner < 0 && outline->*isThere) return path + name;
      if (inner < 0 && chance(30)) return "";
      if (inner < 0) continue;
      path += box + ".";
      outline = &outlines_[inner];
    }
  }

  Text location() {
    const Outline& outline = chance(25) ? outlines_[below(outlines_.size())] : outlines_.back();
    const auto& vertex = outline.vertices[below(outline.vertices.size())];
    if (&outline == &outlines_.back()) return "@" + descent(vertex, 85);
    return outline.isParallel ? "p" : cat({"@", outline.name, "::", vertex.first});
  }

  Text atom(bool mayDeadlock = true) {
    const Text sign = pick({"", "!"});
    if (options_.data && !eventAtoms_.empty() && chance(15)) return sign + pickFrom(eventAtoms_);
    if (options_.data && chance(30)) {
      const Text variable = chance(40) ? member(&Outline::hasVariable, "n") : "";
      return cat({sign, "(", variable.empty() ? condition({}) : variable + " == 1", ")"});
    }
    if (chance(35)) return sign + location();
    return sign + pick({"p", "q", "r", "p", "q", "r", "true", mayDeadlock ? "deadlock" : "p"});
  }

  Text quantified(std::size_t depth) {
    const Text grade = std::to_string(oneOf({0, 0, 0, 1, 1, 2, 3, 7}));
    const Text head = pick({"E>", "A<="}) + grade;
    if (chance(25)) return cat({head, " [", formula(depth - 1), " U ", formula(depth - 1), "]"});
    return cat({head, pick({" X ", " F ", " G "}), formula(depth - 1)});
  }

  Text formula(std::size_t depth) {
    if (depth == 0 || chance(15)) return atom();
    if (!chance(35)) return cat({pick({"", "", "!"}), quantified(depth)});
    return cat(
        {"(", formula(depth - 1), pick({" & ", " | ", " -> ", " <-> "}), formula(depth - 1), ")"});
  }

  Text plainFormula(std::size_t index) {
    if (options_.fair && index % 4 >= 2) {
      return cat({pick({"EF EG ", "E>1 F EG ", "EG ", "AG AF ", "A<=1 F "}), atom()});
    }
    return index % 6 == 5 ? formula(3) : quantified(1 + index % 3);
  }

  Text timedFormula() {
    Texts clocks = clocksOf({});
    if (Text own = member(&Outline::hasClock, "t"); !own.empty()) clocks.push_back(std::move(own));
    const Text test = !clocks.empty() && chance(70) ? clockTest(clocks, false) : atom();
    return pick({cat({"AG (", atom(), " -> ", test, ")"}), cat({"EF (", atom(), " & ", test, ")"}),
                 "AG !deadlock", cat({"AF ", atom(false), " within ", pick({"1", "2", "4"})}),
                 cat({"AG (", atom(false), " -> AF ", atom(false), " within ",
                      pick({"0", "1", "3"}), ")"})});
  }

  std::mt19937_64 random_;
  RandomOptions options_;
  bool hasClocks_ = options_.timed || options_.deadlines;
  bool hasFileClock_ = hasClocks_ && chance(50);
  // Percentages: of transitions that lead back, boxes with a `*`, paths that go deeper, and
  // actions.
  std::size_t backward_ = options_.fair ? oneOf({30, 60, 100}) : oneOf({0, 0, 25, 50, 80});
  std::size_t starred_ = oneOf({15, 40, 80});
  std::size_t piercing_ = oneOf({0, 25, 50});
  std::size_t acting_ = oneOf({0, 15, 40});
  Texts shared_;      ///< The file's variables and channels.
  Texts eventAtoms_;  ///< Those that the model gives a meaning.
  std::vector<Outline> outlines_;
  Text text_;
};

}  // namespace

std::string richModel(std::uint64_t seed, const RandomOptions& options) {
  return RichWriter(seed, options).write();
}

}  // namespace gradus::oracle
