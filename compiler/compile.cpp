#include "gradus/compiler/compile.hpp"

#include <utility>

#include "resolve/resolve.hpp"
#include "source/loader.hpp"

namespace gradus::compiler {

Compilation compile(const std::string& path, const SourceProvider& sources,
                    const CompileOptions& options) {
  using Clock = std::chrono::steady_clock;
  const auto model = std::make_shared<ir::Model>();
  Compilation result{model};
  Sink sink(options.stop);

  const auto start = Clock::now();
  Program program = loadProgram(path, sources, *model, sink);
  const auto parsed = Clock::now();
  resolveProgram(program, *model, sink, options.indexSymbols ? &result.index : nullptr,
                 options.constants);
  result.parseTime = parsed - start;
  result.resolveTime = Clock::now() - parsed;

  result.imports = std::move(program.imports);
  result.ok = sink.ok();
  result.diagnostics = sink.take();
  return result;
}

Compilation compileText(std::string text, const CompileOptions& options) {
  const std::string path = "model.shsm";
  return compile(path, MemoryProvider({{path, std::move(text)}}), options);
}

}  // namespace gradus::compiler
