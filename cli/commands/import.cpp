#include "gradus/import/import.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <filesystem>
#include <map>
#include <memory>
#include <utility>

#include "commands.hpp"
#include "files.hpp"
#include "gradus/checker/reports.hpp"
#include "gradus/compiler/encoding.hpp"
#include "gradus/compiler/source_provider.hpp"
#include "options.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

struct ImportCall {
  std::string file;
  std::string output;
  bool overwrites = false;
  importer::Options options;
};

void printNotices(const std::string& name, const std::vector<importer::Notice>& notices) {
  using Kind = importer::Notice::Kind;
  std::string text;
  for (const importer::Notice& notice : notices) {
    const char* label = notice.kind == Kind::Error   ? "error"
                        : notice.kind == Kind::Guess ? "note: a guess"
                                                     : "warning: not translated";
    text += report::escapeControls(
                fmt::format("{}:{}: {}: {}", name, notice.line, label, notice.message)) +
            '\n';
  }
  printToStderr(text);
}

Status runImport(ImportCall& call) {
  // What was imported is there to be edited, and importing again must not undo that.
  std::error_code ignored;
  if (call.output != "-" && std::filesystem::is_regular_file(call.output, ignored) &&
      std::filesystem::file_size(call.output, ignored) > 0) {
    const bool isInput = std::filesystem::equivalent(call.output, call.file, ignored);
    if (isInput || !call.overwrites) {
      printError(fmt::format("{} {}", call.output,
                             isInput ? "is the diagram itself" : "exists; --force replaces it"));
      return Status::BadInput;
    }
  }
  const std::string name = compiler::displayPath(call.file);
  compiler::ReadResult read = compiler::DiskProvider().read(call.file);
  const compiler::Decoded decoded = read.bytes ? compiler::decode(std::move(*read.bytes))
                                               : compiler::Decoded{.problem = read.problem};
  if (!decoded.text) {
    printError(fmt::format("cannot read {}: {}", name, decoded.problem));
    return Status::BadInput;
  }
  if (!decoded.guess.empty()) printNote(fmt::format("in {}, {}", name, decoded.guess));
  call.options.name = std::filesystem::path(call.file).stem().string();
  importer::Result result = importer::importDiagram(*decoded.text, call.options);
  printNotices(name, result.notices);
  return result.model && writeOutput(call.output, std::move(*result.model)) ? Status::Ok
                                                                            : Status::BadInput;
}

}  // namespace

void addImport(CLI::App& program, Status& status) {
  using importer::Format;
  static const std::map<std::string, Format> kFormats{{"mermaid", Format::Mermaid},
                                                      {"plantuml", Format::PlantUml},
                                                      {"graphwalker", Format::GraphWalker}};
  const auto call = std::make_shared<ImportCall>();
  CLI::App& command = *program.add_subcommand(
      "import", "Turn a Mermaid, PlantUML or GraphWalker diagram into a model");
  command
      .add_option("FILE", call->file, "A diagram, or Markdown with diagrams; - is standard input")
      ->required()
      ->type_name("");
  command
      .add_option_function<std::string>(
          "--from", [call](const std::string& name) { call->options.format = kFormats.at(name); },
          "Its format (default: as its content says)")
      ->check(CLI::IsMember(kFormats))
      ->type_name("");
  addCountOption(command, "--line", call->options.line, UINT32_MAX,
                 "Of several diagrams, only the one that holds this line");
  command.add_option("-o,--output", call->output, "Write to a file")->type_name("FILE");
  command.add_flag("--force", call->overwrites, "Replace that file if it exists");
  command.footer("What cannot be translated stays as a comment, and is listed on standard error.");
  command.callback([call, &status] { status = runImport(*call); });
}

}  // namespace gradus::cli
