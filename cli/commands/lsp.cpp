#include <CLI/CLI.hpp>

#include "commands.hpp"
#include "gradus/lsp/server.hpp"

namespace gradus::cli {

void addLsp(CLI::App& program, Status& status) {
  CLI::App* command = program.add_subcommand("lsp", "Serve an editor as a language server");
  command->footer(
      "An editor starts this command, and speaks the Language Server Protocol to it on standard\n"
      "input and output. Settings come from the editor, in the section 'gradus'.");
  command->add_flag("--stdio")->description("Changes nothing; some editors pass it");
  command->callback(
      [&status] { status = lsp::serveStandardStreams() == 0 ? Status::Ok : Status::Failed; });
}

}  // namespace gradus::cli
