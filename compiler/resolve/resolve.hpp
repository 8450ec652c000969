// From syntax trees to the model.
#pragma once

#include <span>

#include "gradus/compiler/compile.hpp"
#include "source/loader.hpp"

namespace gradus::compiler {

/// Fills the model, and the index unless that is null. It uses up the program's trees.
void resolveProgram(Program& program, ir::Model& model, Sink& sink, SymbolIndex* index,
                    std::span<const ConstantOverride> overrides);

}  // namespace gradus::compiler
