// A sequence diagram for the HTML report.
#pragma once

#include <string>

#include "gradus/output/sequence.hpp"

namespace gradus::report {

/// An `svg` element, which page/page.css styles. Each message is an arrow that slopes from its send
/// down to its receive, so those that cross in their channels cross in the picture.
std::string drawSequence(const checker::Sequence& sequence);

}  // namespace gradus::report
