// Names and outcomes as literals of C++ and of Python.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "script.hpp"

namespace gradus::suite {

/// A string literal that means the same in C++ and in Python, and hides nothing from a reader.
std::string codeString(std::string_view text);

/// How a language writes a list.
struct Brackets {
  char open;
  char close;
};

/// Appends a list of outcomes, each a list of its state and its outputs, which are lists of names.
void appendOutcomes(std::string& out, const checker::System& system,
                    const std::vector<Outcome>& outcomes, Brackets brackets,
                    std::string (*literal)(std::string_view));

}  // namespace gradus::suite
