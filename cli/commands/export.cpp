#include "commands.hpp"

namespace gradus::cli {

void addExport(CLI::App& /*program*/, Status& /*status*/) {}

}  // namespace gradus::cli
