// What a program keeps out of sight.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "gradus/semantics/program.hpp"

namespace gradus::checker {

/// The value for which `base[value]` is spelled `name`, if there is one.
std::optional<std::int64_t> indexIn(const ir::Model& model, std::string_view name,
                                    std::string_view base, const ir::ValueType& type);

struct Program::Tables {
  /// An event with an index.
  struct IndexedEvent {
    std::string name;
    std::string printed;
  };

  std::deque<Clauses> clauses{1};  ///< The first is empty.
  std::deque<Effects> actions;
  std::map<std::pair<InstanceId, ir::ExprId>, DataAtom> atoms;
  std::vector<InstanceId> rootOfSpec;
  /// The outputs whose index depends on the state.
  std::vector<std::pair<ir::EventId, ir::ValueType>> families;

  std::mutex mutex;  ///< For the members below, which grow while the program is in use.
  std::deque<IndexedEvent> indexedEvents;  ///< They are numbered on from the model's events.
  /// By normalised name.
  boost::unordered_flat_map<std::string, EventId> events;
  boost::unordered_flat_map<InstanceId, boost::unordered_flat_map<std::string, VertexId>> vertices;

  /// The mutex must be held for these.
  EventId find(const ir::Model& model, const std::string& name);
  EventId intern(const ir::Model& model, std::string name, std::string printed);
};

}  // namespace gradus::checker
