#include "commands.hpp"

namespace gradus::cli {

void addSimulate(CLI::App& /*program*/, Status& /*status*/) {}

}  // namespace gradus::cli
