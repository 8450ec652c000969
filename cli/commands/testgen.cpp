#include "commands.hpp"

namespace gradus::cli {

void addTestgen(CLI::App& /*program*/, Status& /*status*/) {}

}  // namespace gradus::cli
