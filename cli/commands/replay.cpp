#include "commands.hpp"

namespace gradus::cli {

void addReplay(CLI::App& /*program*/, Status& /*status*/) {}

}  // namespace gradus::cli
