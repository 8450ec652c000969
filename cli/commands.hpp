// The subcommands, one file each under commands/.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace gradus::cli {

enum class Status : std::uint8_t { Ok = 0, Failed = 1, BadInput = 2, Unknown = 3 };

/// Each adds its subcommand to the program, with a callback that runs it and sets `status`.
void addCheck(CLI::App& program, Status& status);
void addTestgen(CLI::App& program, Status& status);
void addReplay(CLI::App& program, Status& status);
void addSimulate(CLI::App& program, Status& status);
void addImport(CLI::App& program, Status& status);
void addExport(CLI::App& program, Status& status);
void addFmt(CLI::App& program, Status& status);
void addLsp(CLI::App& program, Status& status);

/// For a call of `check` that was refused: writes the JSON report if the words ask for one.
void reportBadCheckCall(const std::vector<std::string>& words, const std::string& message);

}  // namespace gradus::cli
