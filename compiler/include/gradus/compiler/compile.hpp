// From source text to a model.
#pragma once

#include <chrono>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "gradus/compiler/source_provider.hpp"
#include "gradus/compiler/symbols.hpp"
#include "gradus/ir/diagnostic.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::compiler {

/// `--const NAME=VALUE`. The value is a number, `true` or `false`.
struct ConstantOverride {
  std::string name;
  std::string value;

  friend bool operator==(const ConstantOverride&, const ConstantOverride&) = default;
};

struct CompileOptions {
  bool indexSymbols = false;
  std::stop_token stop;  ///< A stopped compilation is not `ok`.
  /// The last for a name wins. One that names no constant of this model is passed over, since it
  /// may be meant for another: `ir::findConstant` tells.
  std::vector<ConstantOverride> constants;
};

struct Compilation {
  /// Never null, and partial unless `ok`. files[0] exists, empty if it could not be read.
  std::shared_ptr<const ir::Model> model;
  std::vector<ir::Diagnostic> diagnostics;  ///< In source order, without silenced warnings.
  std::vector<Import> imports;              ///< Those of every file read.
  SymbolIndex index;                        ///< Empty without CompileOptions::indexSymbols.
  bool ok = false;                          ///< No errors: the model may go to the checker.
  std::chrono::nanoseconds parseTime{};
  std::chrono::nanoseconds resolveTime{};
};

/// Compiles a file and its imports. Any thread may call it at any time.
Compilation compile(const std::string& path, const SourceProvider& sources,
                    const CompileOptions& options = {});

/// Compiles a text that imports nothing, under the name `model.shsm`.
Compilation compileText(std::string text, const CompileOptions& options = {});

}  // namespace gradus::compiler
