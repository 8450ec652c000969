#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <memory>

#include "commands.hpp"
#include "files.hpp"
#include "gradus/compiler/encoding.hpp"
#include "gradus/compiler/format.hpp"
#include "gradus/compiler/source_provider.hpp"
#include "input.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

struct FmtOptions {
  std::vector<std::string> paths;
  bool check = false;
};

/// The formatted file in its own encoding or, having printed why, nothing.
std::optional<std::string> formatBytes(const std::string& name, const compiler::ReadResult& read) {
  const compiler::Decoded decoded =
      read.bytes ? compiler::decode(*read.bytes) : compiler::Decoded{.problem = read.problem};
  if (!decoded.text) {
    printError(fmt::format("cannot read {}: {}", name, decoded.problem));
    return std::nullopt;
  }
  if (const auto text = compiler::formatText(*decoded.text)) {
    return compiler::encode(*text, decoded.encoding);
  }
  const ir::Model model{.files = {std::make_shared<const ir::SourceFile>(name, *decoded.text)}};
  printDiagnostics(model, compiler::syntaxErrors(*decoded.text));
  printError(fmt::format("{} has syntax errors, so it is left as it is", name));
  return std::nullopt;
}

Status formatFile(const std::string& path, bool check) {
  const compiler::DiskProvider disk;
  const bool piped = path == "-" || disk.isStream(path);
  const std::string name = compiler::displayPath(path);
  const compiler::ReadResult read = disk.read(path);
  const std::optional<std::string> formatted = formatBytes(name, read);
  if (!formatted) return Status::BadInput;
  const bool changed = formatted != read.bytes;
  if (check) {
    if (changed) print(name + " is not formatted\n");
    return changed ? Status::Failed : Status::Ok;
  }
  if (!changed && !piped) return Status::Ok;
  if (!writeOutput(piped ? "-" : path, *formatted)) return Status::BadInput;
  if (!piped) print("formatted " + name + "\n");
  return Status::Ok;
}

}  // namespace

void addFmt(CLI::App& program, Status& status) {
  const auto options = std::make_shared<FmtOptions>();
  CLI::App* command = program.add_subcommand("fmt", "Put models in the standard layout");
  command
      ->add_option("FILE", options->paths,
                   "Models or folders of them; - formats standard input to standard output")
      ->required()
      ->type_name("");
  command->add_flag(
      "--check", options->check,
      "Change nothing; list the files that would change, and exit with 1 if any would");
  command->footer(
      "Comments, line endings and encoding are kept. A file with a syntax error is left as it "
      "is.\n\n"
      "Examples:\n"
      "  gradus fmt model.shsm        format one file in place\n"
      "  gradus fmt --check models/   fail a build if a file is not formatted");
  command->callback([options, &status] {
    for (const std::string& path : expandFolders(options->paths)) {
      status = std::max(status, formatFile(path, options->check));
    }
  });
}

}  // namespace gradus::cli
