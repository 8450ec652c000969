// Reads a whole file into a syntax tree, whatever mistakes it has.
#pragma once

#include "syntax/piece_parser.hpp"

namespace gradus::compiler {

void readFile(const Destination& destination);

}  // namespace gradus::compiler
