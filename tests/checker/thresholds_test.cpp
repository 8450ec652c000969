// Nested grades large enough that contexts share labellings, against the flat oracle.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "fixture.hpp"
#include "gradus/oracle/evaluator.hpp"
#include "gradus/oracle/random_model.hpp"
#include "gradus/support/walks.hpp"

namespace gradus::checker {
namespace {

/// Six levels without cycles, whose two exits are wired at random.
std::string randomTower(std::mt19937& random) {
  const std::vector<std::string> choices{"l.y -> y;", "l.y -> z;", "l.z -> y;", "r.y -> z;",
                                         "r.z -> y;", "l.y -> r;", "r.* -> z;", "l.* -> y;",
                                         "y -> z;",   "i -> z;",   "y -> e;",   "r.y -> y;"};
  std::string text = "machine L0 { entry i; exit y, z; final e {p}; i -> y; i -> z; }\n";
  for (int n = 1; n <= 6; ++n) {
    text += fmt::format(
        "machine L{} {{ entry i; exit y, z {}; final e {{p}}; box l : L{}; box r : L{};"
        "i -> l; i -> r; l.z -> z; r.z -> z;",
        n, n == 6 ? "{p}" : "", n - 1, n - 1);
    for (const std::string& choice : choices) text += random() % 3 == 0 ? choice : "";
    text += "}\n";
  }
  return text;
}

TEST(Thresholds, LabelEveryStateAsTheOracleDoes) {
  const oracle::SeedRange seeds = oracle::seedRange(4);
  for (std::uint64_t seed = seeds.first; seed < seeds.last; ++seed) {
    std::mt19937 random(seed);
    std::string text = randomTower(random);
    const auto plain = support::compileModel(text + "spec s: EF p;");
    const oracle::Flat flat = oracle::flatten(*plain, plain->specs[0]).value();
    const auto counts = oracle::Evaluator(flat).counts(plain->specs[0].formula);

    // Grades at and just below counts that occur. The until makes the checker build the whole set.
    std::set<std::uint64_t> grades;
    for (int i = 0; i < 4; ++i) {
      const std::uint64_t count =
          std::min<std::uint64_t>(counts[random() % counts.size()], 1ULL << 59U);
      grades.insert({count, count - (count > 0 ? 1 : 0)});
    }
    for (const std::uint64_t k : grades) text += fmt::format("spec s{0}: E[false U E>{0} F p];", k);
    Fixture f(text);
    const System system = f.system();
    const std::vector<State> states = support::statesOf(system, flat);
    for (const ir::Spec& spec : f.model->specs) {
      const std::uint64_t grade = std::stoull(spec.name.substr(1));
      for (std::size_t s = 0; s < flat.size(); ++s) {
        ASSERT_EQ(f.checker.valueAt(system, spec.formula, states[s]).value().holds,
                  counts[s] > grade)
            << "seed " << seed << ", " << spec.name << " at " << f.print(states[s]);
      }
    }
  }
}

}  // namespace
}  // namespace gradus::checker
