// What a program keeps out of sight.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <mutex>
#include <string>
#include <string_view>

#include "gradus/semantics/program.hpp"

namespace gradus::checker {

struct Program::Tables {
  std::deque<Clauses> clauses{1};  ///< The first is empty.
  std::mutex mutex;                ///< For the members below.
  /// By name. Both are filled when they are first needed.
  boost::unordered_flat_map<std::string_view, EventId> events;
  boost::unordered_flat_map<InstanceId, boost::unordered_flat_map<std::string, VertexId>> vertices;
};

}  // namespace gradus::checker
