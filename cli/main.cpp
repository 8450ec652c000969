#include <CLI/CLI.hpp>
#include <exception>
#include <new>

#include "commands.hpp"
#include "gradus/system/system.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

std::string describeBadCommand(const std::vector<std::string>& words, const CLI::Error& error) {
  if (words.empty() || words[0].starts_with('-')) return error.what();
  return "'" + words[0] + "' is not a command" +
         (words[0].ends_with(".shsm") ? "; did you mean 'gradus check " + words[0] + "'?" : "");
}

Status runProgram(int argc, char** argv) {
  CLI::App program(
      "Checks hierarchical state machines against graded CTL, and turns the results into tests.",
      "gradus");
  program.set_version_flag("--version", "gradus " GRADUS_VERSION);
  program.require_subcommand(0, 1);
  program.footer(
      "Examples:\n"
      "  gradus check model.shsm                        verdicts and counterexamples\n"
      "  gradus testgen --cover transitions model.shsm  a timed test suite\n"
      "  gradus check --help                            more about one command");
  Status status = Status::Ok;
  for (const auto add :
       {addCheck, addTestgen, addReplay, addSimulate, addImport, addExport, addFmt, addLsp}) {
    add(program, status);
  }
  const std::vector<std::string> words = system::arguments(argc, argv);
  try {
    program.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    program.exit(request, text, text);
    print(text.str());
    return Status::Ok;
  } catch (const CLI::ParseError& error) {
    const auto chosen = program.get_subcommands();
    const std::string name = chosen.empty() ? "gradus" : "gradus " + chosen[0]->get_name();
    printError(chosen.empty() ? describeBadCommand(words, error) : error.what());
    printToStderr("Run '" + name + " --help' for the " +
                  (chosen.empty() ? "commands.\n" : "options.\n"));
    if (name == "gradus check") reportBadCheckCall(words, error.what());
    return Status::BadInput;
  }
  if (program.get_subcommands().empty()) {
    printToStderr(program.help());
    return Status::BadInput;
  }
  return status;
}

/// Throws only for lack of memory.
Status runAndReportFaults(int argc, char** argv) {
  try {
    return runProgram(argc, argv);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    printError(error.what());
    return Status::BadInput;
  }
}

}  // namespace
}  // namespace gradus::cli

int main(int argc, char** argv) {
  using namespace gradus::cli;
  try {
    gradus::system::prepareProcess();
    return static_cast<int>(runAndReportFaults(argc, argv));
  } catch (...) {
    printToStderr("error: out of memory\n");
    return static_cast<int>(Status::Unknown);
  }
}
