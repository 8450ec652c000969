#include "commands.hpp"

namespace gradus::cli {

void addLsp(CLI::App& /*program*/, Status& /*status*/) {}

}  // namespace gradus::cli
