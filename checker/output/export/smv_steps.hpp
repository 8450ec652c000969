// The states and steps of a model in SMV.
#pragma once

#include <string>

#include "smv_vocabulary.hpp"

namespace gradus::exports {

/// The VAR section.
std::string smvVariables(const SmvVocabulary& words);

/// The INIT and TRANS sections. It defines `deadlock`, and all that they use.
std::string smvSteps(SmvVocabulary& words);

}  // namespace gradus::exports
