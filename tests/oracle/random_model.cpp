#include "gradus/oracle/random_model.hpp"

#include <cstdlib>
#include <initializer_list>
#include <random>
#include <utility>
#include <vector>

#include "rich_model.hpp"

namespace gradus::oracle {
namespace {

constexpr std::size_t kNoMachine = -1;

struct VertexSketch {
  std::string name;
  std::size_t machine = kNoMachine;
  bool isExit = false;
};

struct MachineSketch {
  std::string name;
  std::vector<VertexSketch> vertices;  ///< The entry first, and the other exits last.
  bool hasClock = false;
};

/// Each statement draws at most once, as C++ leaves the order of operands open.
class ModelWriter {
 public:
  ModelWriter(std::uint64_t seed, const RandomOptions& options)
      : random_(seed), options_(options) {}

  std::string write() {
    text_ = options_.timed ? "prop p, q, r;\nclock g, h;\n" : "prop p, q, r;\n";
    const std::size_t levels = oneOf({1, 2, 2, 3, 3, 3, 4, 4, 5});
    for (std::size_t level = 1; level <= levels; ++level) {
      writeMachine(level == levels ? "Top" : "M" + std::to_string(level));
    }
    for (std::size_t i = options_.specs > 0 ? below(3) : 0; i > 0; --i) {
      text_ += "define d" + std::to_string(defines_) + " = ";
      writeFormula(2);
      text_ += ";\n";
      ++defines_;
    }
    for (std::size_t i = 0; i < options_.specs; ++i) {
      text_ += "spec s" + std::to_string(i) + " for Top: ";
      i % 5 == 4 ? writeFormula(3) : writeQuantified(1 + i % 3);
      text_ += ";\n";
    }
    return std::move(text_);
  }

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }
  bool chance(std::size_t percent) { return below(100) < percent; }
  template <class T>
  T oneOf(std::initializer_list<T> choices) {
    return choices.begin()[below(choices.size())];
  }
  void writeOneOf(std::initializer_list<const char*> choices) { text_ += oneOf(choices); }

  void writeMachine(std::string name) {
    MachineSketch machine{std::move(name), {{"i", kNoMachine, chance(10)}}};
    const std::size_t inner = 1 + below(5);
    for (std::size_t i = 0, boxes = 0; i < inner; ++i) {
      const bool isBox = !machines_.empty() && boxes < 3 && (chance(45) || i + 1 == inner + boxes);
      VertexSketch vertex{(isBox ? "b" : "n") + std::to_string(i)};
      if (isBox) vertex.machine = chance(70) ? machines_.size() - 1 : below(machines_.size());
      boxes += isBox ? 1 : 0;
      machine.vertices.push_back(vertex);
    }
    for (std::size_t i = oneOf({0, 1, 1, 2, 2, 3}); i > 0; --i) {
      machine.vertices.push_back({"z" + std::to_string(i), kNoMachine, true});
    }
    machine.hasClock = options_.timed && chance(70);

    text_ += "machine " + machine.name + " {\n";
    if (machine.hasClock) text_ += "  clock t;\n";
    for (const VertexSketch& vertex : machine.vertices) writeVertex(vertex);
    for (std::size_t i = 0; i < machine.vertices.size(); ++i) writeTransitionsFrom(machine, i);
    text_ += "}\n";
    machines_.push_back(std::move(machine));
  }

  void writeVertex(const VertexSketch& vertex) {
    const bool isBox = vertex.machine != kNoMachine;
    if (isBox) {
      text_ += "  box " + vertex.name + " : " + machines_[vertex.machine].name;
    } else if (vertex.name == "i") {
      text_ += vertex.isExit ? "  entry exit i" : "  entry i";
    } else {
      text_ += vertex.isExit ? "  exit " : oneOf({"  state ", "  state ", "  final "});
      text_ += vertex.name;
    }
    std::string labels;
    for (const char* prop : {"p", "q", "r"}) {
      if (chance(isBox ? 20 : labelled_)) labels.append(labels.empty() ? " {" : ", ").append(prop);
    }
    text_ += labels.empty() ? ";\n" : labels + "};\n";
  }

  void writeTransitionsFrom(const MachineSketch& machine, std::size_t index) {
    const VertexSketch& vertex = machine.vertices[index];
    std::vector<std::string> sources;
    if (vertex.machine == kNoMachine) {
      sources.push_back(vertex.name);
    } else {
      for (const VertexSketch& inner : machines_[vertex.machine].vertices) {
        if (inner.isExit) sources.push_back(vertex.name + "." + inner.name);
      }
      if (options_.wildcards && chance(55)) sources.push_back(vertex.name + ".*");
    }
    const std::size_t later = machine.vertices.size() - index - 1;
    const bool mostlyStops = vertex.isExit && index > 0;
    for (const std::string& source : sources) {
      if (later > 0 && !mostlyStops && (index == 0 || chance(chained_))) {
        writeTransition(machine, source, index + 1);
      }
      for (int n = mostlyStops ? oneOf({0, 0, 1}) : oneOf({0, 1, 1, 2, 3}); n > 0; --n) {
        if (chance(backward_)) {
          writeTransition(machine, source, chance(30) ? index : below(index + 1));
        } else if (later > 0) {
          writeTransition(machine, source, index + 1 + below(later));
        }
      }
    }
  }

  void writeTransition(const MachineSketch& machine, const std::string& source,
                       std::size_t target) {
    text_ += "  " + source + " -> " + machine.vertices[target].name;
    writeOneOf({"", " on a", " on b", " on c"});
    if (options_.timed) writeTimedClauses(machine);
    text_ += ";\n";
  }

  void writeTimedClauses(const MachineSketch& machine) {
    const auto writeClock = [&] { writeOneOf({"g", "h", machine.hasClock ? "t" : "g"}); };
    for (int i = 0, comparisons = oneOf({0, 0, 0, 0, 1, 1, 2}); i < comparisons; ++i) {
      text_ += i == 0 ? " when " : " & ";
      writeClock();
      writeOneOf({" < ", " <= ", " == ", " >= ", " > ", " > "});
      writeOneOf({"0", "0.5", "1", "2", "2", "3", "4.25", "10"});
    }
    if (chance(30)) writeOneOf({" emit x", " emit y", " emit x, y"});
    if (chance(30)) {
      text_ += " reset ";
      writeClock();
    }
  }

  void writeLocation() {
    const bool anyCopy = chance(50);
    const MachineSketch* machine =
        &machines_[anyCopy ? below(machines_.size()) : machines_.size() - 1];
    text_ += anyCopy ? "@" + machine->name + "::" : "@";
    while (true) {
      const VertexSketch& vertex = machine->vertices[below(machine->vertices.size())];
      text_ += vertex.name;
      if (anyCopy || vertex.machine == kNoMachine || chance(30)) return;
      text_ += '.';
      machine = &machines_[vertex.machine];
    }
  }

  void writeAtom() {
    writeOneOf({"", "!"});
    if (defines_ > 0 && chance(10)) {
      text_ += "d" + std::to_string(below(defines_));
    } else if (chance(20)) {
      writeLocation();
    } else if (chance(12)) {
      writeOneOf({"true", "true", "false", "deadlock", "deadlock"});
    } else {
      writeOneOf({"p", "q", "r"});
    }
  }

  void writeQuantified(std::size_t depth) {
    const bool exists = chance(50);
    const std::uint64_t grade =
        chance(2) ? 1'000'000'000'000'000'000 : oneOf({0, 0, 0, 1, 1, 2, 3, 6, 15});
    text_ += exists ? "E" : "A";
    if (grade > 0) text_ += (exists ? ">" : "<=") + std::to_string(grade) + " ";
    if (chance(60)) {
      writeOneOf({"X ", "F ", "G "});
      writeFormula(depth - 1);
      return;
    }
    text_ += '[';
    writeFormula(depth - 1);
    text_ += " U ";
    writeFormula(depth - 1);
    text_ += ']';
  }

  void writeFormula(std::size_t depth) {
    if (depth == 0 || chance(15)) {
      writeAtom();
    } else if (chance(35)) {
      const char* const connective = oneOf({" & ", " | ", " | ", " -> ", " <-> "});
      for (int i = 0, operands = oneOf({2, 2, 2, 3}); i < operands; ++i) {
        text_ += i == 0 ? "(" : connective;
        writeFormula(depth - 1);
      }
      text_ += ')';
    } else {
      writeOneOf({"", "", "!"});
      writeQuantified(depth);
    }
  }

  std::mt19937_64 random_;
  RandomOptions options_;
  // Percentages. Half the models have no cycle, since cycles make most counts infinite.
  std::size_t backward_ = oneOf({0, 0, 10, 45});
  std::size_t labelled_ = oneOf({15, 40, 70});
  std::size_t chained_ = oneOf({20, 60, 90});
  std::vector<MachineSketch> machines_;
  std::size_t defines_ = 0;
  std::string text_;
};

}  // namespace

std::string randomModel(std::uint64_t seed, const RandomOptions& options) {
  const bool isRich = options.data || options.charts || options.fair || options.deadlines;
  return isRich ? richModel(seed, options) : ModelWriter(seed, options).write();
}

SeedRange seedRange(std::uint64_t usual) {
  const char* const setting = std::getenv("GRADUS_SEEDS");
  if (setting == nullptr) return {0, usual};
  const std::string text = setting;
  const std::size_t dash = text.find('-');
  if (dash == std::string::npos) return {0, std::stoull(text)};
  return {std::stoull(text), std::stoull(text.substr(dash + 1)) + 1};
}

}  // namespace gradus::oracle
