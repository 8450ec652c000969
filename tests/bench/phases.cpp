// The phases of `gradus check`, each repeated in one process: steadier than timing the program, and
// a clean target for a profiler. Usage: phases_bench [--benchmark_filter=REGEX] FILE...
#include <benchmark/benchmark.h>

#include <chrono>
#include <iostream>
#include <memory>
#include <string>

#include "gradus/checker/verdicts.hpp"
#include "gradus/compiler/compile.hpp"
#include "gradus/compiler/render.hpp"

namespace gradus {
namespace {

using SharedProgram = std::shared_ptr<const checker::Program>;

void countPhase(benchmark::State& state, const std::string& phase, std::chrono::nanoseconds time) {
  benchmark::Counter& seconds = state.counters[phase];
  seconds.flags = benchmark::Counter::kAvgIterations;
  seconds.value += std::chrono::duration<double>(time).count();
}

void benchCompile(benchmark::State& state, const std::string& path) {
  while (state.KeepRunning()) {
    const compiler::Compilation compilation = compiler::compile(path, compiler::DiskProvider());
    countPhase(state, "parse", compilation.parseTime);
    countPhase(state, "resolve", compilation.resolveTime);
  }
}

void benchWarnings(benchmark::State& state, const SharedProgram& program) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(checker::Checker(program).warnings());
}

void benchCheck(benchmark::State& state, const SharedProgram& program, bool vacuity) {
  while (state.KeepRunning()) {
    checker::Checker checker(program);
    for (const ir::Spec& spec : program->model().specs) {
      const checker::PhaseTimes times =
          checker.check(spec, {.traces = 1, .vacuity = vacuity}).times;
      countPhase(state, "elaborate", times.elaborate);
      countPhase(state, "check", times.check);
      countPhase(state, "evidence", times.evidence);
    }
  }
}

bool registerFile(const std::string& path) {
  const compiler::Compilation compilation = compiler::compile(path, compiler::DiskProvider());
  const checker::Instantiation made =
      compilation.ok ? checker::instantiate(compilation.model)
                     : checker::Instantiation{nullptr, compilation.diagnostics};
  if (!made.program) {
    std::cerr << compiler::renderDiagnostic(*compilation.model, made.errors[0], false);
    return false;
  }
  const auto add = [&](const std::string& name, auto run, auto... arguments) {
    benchmark::RegisterBenchmark((name + "/" + path).c_str(), run, arguments...)
        ->Unit(benchmark::kMillisecond);
  };
  add("compile", benchCompile, path);
  add("warnings", benchWarnings, made.program);
  add("specs", benchCheck, made.program, false);
  add("specs_and_vacuity", benchCheck, made.program, true);
  return true;
}

}  // namespace
}  // namespace gradus

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc < 2) {
    std::cerr << "usage: phases_bench [--benchmark_filter=REGEX] FILE...\n";
    return 2;
  }
  for (int i = 1; i < argc; ++i) {
    if (!gradus::registerFile(argv[i])) return 2;
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return 0;
}
