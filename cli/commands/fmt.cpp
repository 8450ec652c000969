#include "commands.hpp"

namespace gradus::cli {

void addFmt(CLI::App& /*program*/, Status& /*status*/) {}

}  // namespace gradus::cli
