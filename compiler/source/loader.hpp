// Reads a file and all that it imports.
#pragma once

#include <string>
#include <vector>

#include "diagnostics/sink.hpp"
#include "gradus/compiler/source_provider.hpp"
#include "gradus/compiler/symbols.hpp"
#include "syntax/names.hpp"
#include "syntax/tree.hpp"

namespace gradus::compiler {

struct Program {
  std::vector<syntax::File> files;  ///< Each after those that it imports, so the main file is last.
  std::vector<Import> imports;
  Names names;
  bool lacksFile = false;  ///< An import could not be read, and may declare any name.
};

/// Adds the texts to the model, which must outlive the result.
Program loadProgram(const std::string& path, const SourceProvider& sources, ir::Model& model,
                    Sink& sink);

}  // namespace gradus::compiler
