// Putting a suite where --output says, without losing what is there.
#pragma once

#include <string>
#include <vector>

#include "files.hpp"
#include "gradus/checker/suites.hpp"

namespace gradus::cli {

/// Gives the files their paths. `output` is a folder if it is one, ends in `/`, or has to be one.
std::vector<OutputFile> placeSuite(const std::string& output, suite::Format format,
                                   std::vector<suite::File> files);

bool replacesAFile(const std::vector<OutputFile>& files);

/// Writes all the files or, having printed why, none. None may take the place of a model.
[[nodiscard]] bool writeSuite(const ir::Model& model, const std::vector<OutputFile>& files);

/// Names the files in a folder that look like tests of the model, but were not just written. They
/// may be the user's own, so they stay.
void warnOfStaleFiles(const std::string& folder, const ir::Model& model, suite::Format format,
                      const std::vector<OutputFile>& written);

}  // namespace gradus::cli
