// Any bytes as the file to replay: there must be a verdict, and a report that is valid JSON.
#include "gradus/testing/replay.hpp"

#include <cstdint>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "gradus/compiler/compile.hpp"
#include "gradus/compiler/encoding.hpp"

namespace {

constexpr const char* kModel = R"(
  clock all;
  machine Try {
    clock t;
    entry s; state w; exit ok, no;
    s -> w emit out reset t;
    w -> ok on a; w -> w on a reset t; w -> no when t > 2;
    w -> s on b when t >= 1 & all < 9.5 emit out, b;
  }
  machine Top {
    entry i; box p : Try; box q : Try; final "x y";
    i -> p on go reset all; i -> i when all >= 3 reset all;
    p.ok -> "x y" emit done; p.no -> q when all == 4; q.no -> p; p.* -> i on b;
  })";

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gradus;
  static const compiler::Compilation kCompiled = compiler::compileText(kModel);
  if (!kCompiled.ok) std::abort();
  static const auto kProgram = checker::instantiate(kCompiled.model).program;
  compiler::Decoded decoded = compiler::decode(std::string(data, data + size));
  if (!decoded.text) return 0;

  replay::Options options;
  options.limits.time = std::chrono::milliseconds(200);
  options.allOutputs = size % 2 == 1;
  options.ignoreUnknown = size % 3 == 1;
  options.tolerance = checker::Time(size % 5 == 1 ? 5 : 0, 1);
  options.startAnywhere = size % 7 == 1;
  if (size % 11 == 1) options.columns.session = "session";
  if (size % 4 == 1) options.modelUnit = replay::unitNamed("min");
  const replay::Result result = replay::replay(kProgram, *decoded.text, options);
  if (result.findings.empty() != (result.verdict == replay::Verdict::Allowed)) std::abort();
  if (replay::renderText("input", result).empty()) std::abort();
  if (!nlohmann::json::accept(replay::renderJson("input", result))) std::abort();
  return 0;
}
