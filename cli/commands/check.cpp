#include "commands.hpp"

namespace gradus::cli {

void addCheck(CLI::App& /*program*/, Status& /*status*/) {}

}  // namespace gradus::cli
