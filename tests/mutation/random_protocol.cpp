#include <fmt/format.h>

#include <array>
#include <random>

#include "gradus/mutation/mutate.hpp"

namespace gradus::mutation {
namespace {

class ProtocolWriter {
 public:
  explicit ProtocolWriter(std::uint64_t seed) : random_(seed), usesAfter_(seed % 2 == 0) {}

  std::string run() {
    std::vector<std::string> fillings = {"Inner"};
    writeMachine("Inner", "abcd", {}, true);
    if (chance(35)) {
      writeMachine("Left", "abe", {}, true);
      writeMachine("Right", "acf", {}, true);
      text_ += "parallel Both { box left : Left; box right : Right; }\n";
      fillings.emplace_back("Both");
    } else if (chance(50)) {
      writeMachine("Middle", "bcde", {"Inner"}, true);
      fillings.emplace_back("Middle");
    }
    writeMachine("Top", "abef", fillings, false);
    return text_;
  }

 private:
  std::size_t below(std::size_t end) { return random_() % end; }
  bool chance(std::size_t percent) { return below(100) < percent; }
  const char* bound() { return std::array{"0.5", "2", "5", "30", "300"}[below(5)]; }

  /// Three in four transitions have an output.
  std::string effects(bool resets) {
    std::string text = chance(75) ? fmt::format(" emit o{}", below(6)) : "";
    return resets || chance(25) ? text + " reset t" : text;
  }

  void writeMachine(const std::string& name, const std::string& inputs,
                    const std::vector<std::string>& fillings, bool hasExit) {
    const std::size_t nodes = 2 + below(3);
    std::vector<std::string> vertices;
    text_ += fmt::format("machine {} {{\n  clock t;\n  var n : 0..3 = 0;\n", name);
    for (std::size_t i = 0; i < nodes; ++i) {
      text_ += fmt::format("  {} {};\n", i == 0 ? "entry" : "state",
                           vertices.emplace_back(fmt::format("s{}", i)));
      if (chance(10)) text_ += fmt::format("  enter s{} emit o{};\n", i, below(6));
    }
    for (const std::string& filling : fillings) {
      text_ += fmt::format("  box {} : {};\n", vertices.emplace_back("in" + filling), filling);
    }
    text_ += fmt::format("  {} {};\n", hasExit ? "exit" : "final", vertices.emplace_back("z"));
    const auto anywhere = [&] { return vertices[below(vertices.size())]; };
    for (std::size_t i = 0; i < nodes; ++i) {
      // The first inputs of the nodes lead to all other vertices.
      std::vector<std::string> targets;
      for (std::size_t next = i + 1; next < vertices.size(); next += nodes)
        targets.push_back(vertices[next]);
      while (targets.size() < inputs.size() && chance(60)) targets.push_back(anywhere());
      const std::size_t first = below(inputs.size());
      for (std::size_t k = 0; k < targets.size(); ++k) {
        const char input = inputs[(first + k) % inputs.size()];
        writeInput(vertices[i], input, targets[k], anywhere());
      }
      if (!chance(35)) continue;
      const std::string target = anywhere();
      const char* clause = usesAfter_ ? "after" : chance(50) ? "when t >=" : "when t >";
      const char* time = bound();
      text_ += fmt::format("  {} -> {} {} {}{};\n", vertices[i], target, clause, time,
                           effects(!usesAfter_));
    }
    for (const std::string& filling : fillings) {
      const std::string next = vertices[below(nodes)];
      text_ += fmt::format("  in{}.{} -> {}{};\n", filling, filling == "Both" ? "done" : "z", next,
                           effects(false));
      const std::string escape = anywhere();
      if (chance(70))
        text_ += fmt::format("  in{}.* -> {} on cancel{};\n", filling, escape, effects(false));
    }
    text_ += "}\n";
  }

  void writeInput(const std::string& source, char input, const std::string& target,
                  const std::string& other) {
    const auto write = [&](const std::string& to, const std::string& clauses) {
      text_ += fmt::format("  {} -> {} on {}{}{};\n", source, to, input, clauses, effects(false));
    };
    if (chance(15)) {
      const char* time = bound();
      write(target, fmt::format(" when t <= {}", time));
      if (chance(60)) write(other, fmt::format(" when t > {}", time));
    } else if (chance(18)) {
      const std::size_t limit = 1 + below(3);
      write(source, fmt::format(" when n < {} do n = n + 1", limit));
      write(target, fmt::format(" when n >= {} do n = 0", limit));
    } else {
      write(target, "");
    }
  }

  std::mt19937_64 random_;
  bool usesAfter_;
  std::string text_;
};

}  // namespace

std::string randomProtocol(std::uint64_t seed) { return ProtocolWriter(seed).run(); }

}  // namespace gradus::mutation
