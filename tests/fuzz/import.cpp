// Any bytes as a diagram: there must be an error with a line, or a formatted model that compiles.
#include "gradus/import/import.hpp"

#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "gradus/compiler/compile.hpp"
#include "gradus/compiler/encoding.hpp"
#include "gradus/compiler/format.hpp"
#include "gradus/semantics/program.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace gradus;
  const compiler::Decoded decoded = compiler::decode(std::string(data, data + size));
  if (!decoded.text) return 0;
  const importer::Result result = importer::importDiagram(*decoded.text);
  if (!result.model) {
    if (result.notices.size() != 1 || result.notices[0].line == 0) std::abort();
    return 0;
  }
  const compiler::Compilation compiled = compiler::compileText(*result.model);
  if (!compiled.ok || !checker::instantiate(compiled.model).program ||
      compiler::formatText(*result.model) != result.model) {
    std::fputs(result.model->c_str(), stderr);
    std::abort();
  }
  return 0;
}
