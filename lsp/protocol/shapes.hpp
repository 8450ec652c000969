// The JSON fields of the data that several parts of the protocol send.
#pragma once

#include "features/diagnostics.hpp"
#include "features/results.hpp"
#include "protocol/json.hpp"

namespace gradus::lsp {

BOOST_DESCRIBE_STRUCT(Position, (), (line, character))
BOOST_DESCRIBE_STRUCT(Range, (), (start, end))
BOOST_DESCRIBE_STRUCT(Location, (), (uri, range))
BOOST_DESCRIBE_STRUCT(RelatedInformation, (), (location, message))
BOOST_DESCRIBE_STRUCT(Diagnostic, (),
                      (range, severity, code, message, relatedInformation, tags, source))
BOOST_DESCRIBE_STRUCT(Action, (), (move, wait))
BOOST_DESCRIBE_STRUCT(SimulationRef, (), (root, history))
BOOST_DESCRIBE_STRUCT(TraceRef, (), (uri, spec, resultId, path, simulation))
BOOST_DESCRIBE_STRUCT(Closest, (), (text, trace))
BOOST_DESCRIBE_STRUCT(SpecStatus, (),
                      (name, range, selectionRange, verdict, stale, pending, summary, resultId,
                       root, formula, milliseconds, vacuous, cut, firstTrace, tracing, timed,
                       remarks, caveat, closest, errorTrace))
BOOST_DESCRIBE_STRUCT(Results, (), (uri, version, compiles, checking, specs, imports))
BOOST_DESCRIBE_STRUCT(WorkspaceResults, (), (files, removed, pending))

}  // namespace gradus::lsp
