// Getting a model from the command line's words.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "gradus/checker/system.hpp"
#include "gradus/compiler/compile.hpp"
#include "gradus/ir/diagnostic.hpp"
#include "gradus/ir/model.hpp"

namespace gradus::cli {

using Constants = std::vector<compiler::ConstantOverride>;

/// Writes diagnostics to standard error.
void printDiagnostics(const ir::Model& model, const std::vector<ir::Diagnostic>& diagnostics);

/// Why no output may go to a path: it is one of the inputs, or is named like a model. Empty if it
/// may.
std::string whyNotWrite(const std::filesystem::path& output,
                        const std::vector<std::string>& inputs);
/// The same, with a model's file and its imports as the inputs.
std::string whyNotWrite(const std::filesystem::path& output, const ir::Model& model);

/// A message for each of the constants that none of the models declares.
std::vector<std::string> unknownConstants(const Constants& constants,
                                          const std::vector<const ir::Model*>& models);

/// Compiles a file, or standard input for `-`, and prints its diagnostics. Null if it has errors or
/// lacks one of the constants, or if nothing may be written to `output`.
std::shared_ptr<const checker::Program> loadModel(const std::string& path,
                                                  const Constants& constants,
                                                  const std::string& output = {});

/// The instance that `--root` names, as `Sender` or `Retry(2)`, or, if `name` is empty, that of the
/// machine that no box uses. Without one, it prints why.
std::optional<checker::InstanceId> chooseRoot(const checker::Program& program,
                                              const std::string& name);

/// The files named, with each folder replaced by the .shsm files below it, in order of path, and
/// each file once. Hidden files and folders are passed over. A folder that is named and has no
/// model stays in the list, for the reader to refuse, and so does any that cannot be read.
std::vector<std::string> expandFolders(const std::vector<std::string>& paths);

/// `a, b, c`, cut short after a few.
std::string listNames(std::vector<std::string> names);

}  // namespace gradus::cli
