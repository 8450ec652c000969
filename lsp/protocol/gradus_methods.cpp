// The gradus/* requests, as docs/editors.md describes them.
#include "features/machines.hpp"
#include "features/tests.hpp"
#include "features/traces.hpp"
#include "features/values.hpp"
#include "features/windows.hpp"
#include "protocol/session.hpp"
#include "protocol/shapes.hpp"

namespace gradus::lsp {

BOOST_DESCRIBE_STRUCT(StateInfo, (),
                      (state, label, machine, location, props, gained, lost, deadlock))
BOOST_DESCRIBE_STRUCT(TransitionInfo, (),
                      (machine, index, depth, kind, source, exit, target, event, guard, emits,
                       resets, location))
BOOST_DESCRIBE_STRUCT(PartInfo, (), (formula, holds, start, end, path))
BOOST_DESCRIBE_STRUCT(ConflictInfo, (), (offset, guard, negated, location))
BOOST_DESCRIBE_STRUCT(TraceInfo, (),
                      (ref, text, length, start, end, focus, trigger, partsAt, loopAt, closing,
                       parts, explained, timing, timingText, conflicts))
BOOST_DESCRIBE_STRUCT(EvidenceParams, (), (spec, resultId, path))
BOOST_DESCRIBE_STRUCT(EvidenceInfo, (),
                      (formula, location, holds, count, noun, summary, caution, more, traces))
BOOST_DESCRIBE_STRUCT(StepInfo, (StateInfo), (offset, part, transition, time))
BOOST_DESCRIBE_STRUCT(StepsParams, (), (trace, offset, limit))
BOOST_DESCRIBE_STRUCT(StepWindow, (), (steps, next))
BOOST_DESCRIBE_STRUCT(FoldParams, (StepsParams), (depth))
BOOST_DESCRIBE_STRUCT(FoldItem, (), (name, machine, length, step))
BOOST_DESCRIBE_STRUCT(FoldWindow, (), (items, next))
BOOST_DESCRIBE_STRUCT(SeekParams, (), (trace, offset, move))
BOOST_DESCRIBE_STRUCT(ValuesParams, (), (spec, state))
BOOST_DESCRIBE_STRUCT(ValueInfo, (), (formula, depth, location, holds, count, summary))
BOOST_DESCRIBE_STRUCT(Values, (), (values, truncated))
BOOST_DESCRIBE_STRUCT(GraphParams, (), (machine, limit, around))
BOOST_DESCRIBE_STRUCT(GraphVertex, (), (name, machine, entry, exit, final, props, location))
BOOST_DESCRIBE_STRUCT(Graph, (),
                      (machine, location, roots, clocks, vertices, transitions, vertexCount,
                       truncated))
BOOST_DESCRIBE_STRUCT(MovesParams, (), (root, state))
BOOST_DESCRIBE_STRUCT(MoveInfo, (), (transition, target))
BOOST_DESCRIBE_STRUCT(Moves, (), (root, from, moves))
BOOST_DESCRIBE_STRUCT(GenerateTestsParams, (), (format, cover, root, trace))
BOOST_DESCRIBE_STRUCT(GeneratedFile, (), (name, content))
BOOST_DESCRIBE_STRUCT(UncoveredGoal, (), (goal, reason))
BOOST_DESCRIBE_STRUCT(GeneratedTests, (), (files, tests, steps, uncovered, overdue))

namespace {

template <class Result, class Params>
void serveQuickly(Session& session, const std::string& method, const std::string& uriPath,
                  Result (*feature)(const View&, const Params&)) {
  session.serve(method, uriPath, Lane::QuickRequests,
                [feature](const View& view, const Json& params, const std::stop_token&) {
                  return encode(feature(view, decode<Params>(params)));
                });
}

template <class Result, class Params>
void serveSlowly(Session& session, const std::string& method,
                 Result (*feature)(const View&, const Params&, const std::stop_token&)) {
  session.serve(method, "uri", Lane::SlowRequests,
                [feature](const View& view, const Json& params, const std::stop_token& stop) {
                  return encode(feature(view, decode<Params>(params), stop));
                });
}

/// On the Main lane: puts the new outcome in place, and answers with it.
void adoptOutcome(Session& session, const std::string& uri, const Outcome* old,
                  const std::shared_ptr<const Outcome>& fuller, const Reply& reply) {
  Document& document = session.workspace.document(uri);
  if (!document.replaceOutcome(old, fuller)) {
    throw RequestError(ErrorCode::ContentModified, "the spec has been checked again meanwhile");
  }
  session.answerOn(Lane::QuickRequests, reply, [fuller, now = document.moment()] {
    const View view(now);
    for (const ir::Spec& spec : view.model().specs) {
      if (spec.name == fuller->spec().name) return encode(statusOf(view, spec));
    }
    throw RequestError(ErrorCode::ContentModified, "the spec has been removed");
  });
}

void findMoreTraces(Session& session, const Json& params, const Reply& reply) {
  const auto uri = parameter<std::string>(params, "uri");
  const auto spec = parameter<std::string>(params, "spec");
  const auto count = std::clamp(parameter<std::uint32_t>(params, "count"), 1U, kMaxTraces);
  const auto search = [&session, uri, spec, count, reply,
                       now = session.workspace.document(uri).moment()] {
    const Outcome* old = &View(now).outcome(spec);
    checker::CheckOptions options = now.settings.checkOptions(reply.stop());
    options.traces = count;
    const auto fuller = checkAgain(*old, options);
    if (fuller->verdict() == checker::Verdict::Unknown) {
      throw RequestError(ErrorCode::RequestFailed, "A budget ran out in the search for traces.");
    }
    // `now` keeps `old` alive, so that no other outcome can have its address.
    session.host.post(Lane::Main, [&session, uri, old, fuller, reply, now] {
      reply.guard([&] { adoptOutcome(session, uri, old, fuller, reply); });
    });
  };
  session.host.post(Lane::SlowRequests, [reply, search] { reply.guard(search); });
}

}  // namespace

void addGradusMethods(Session& session) {
  session.connection.onLateRequest("gradus/check", [&](const Json& params, const Reply& reply) {
    session.workspace.check(parameter<std::string>(params, "uri"))
        .whenSettled([reply](const Results& results) { reply.send(encode(results)); });
  });
  session.connection.onLateRequest(
      "gradus/moreTraces",
      [&](const Json& params, const Reply& reply) { findMoreTraces(session, params, reply); });
  session.serve("gradus/results", "uri", Lane::QuickRequests,
                [](const View& view, const Json&, const std::stop_token&) {
                  return encode(resultsOf(view));
                });
  session.serve("gradus/trace", "trace.uri", Lane::QuickRequests,
                [](const View& view, const Json& params, const std::stop_token&) {
                  return encode(describeTrace(view, parameter<TraceRef>(params, "trace")));
                });
  serveQuickly(session, "gradus/evidence", "uri", evidenceOf);
  serveQuickly(session, "gradus/steps", "trace.uri", stepWindow);
  serveQuickly(session, "gradus/fold", "trace.uri", foldWindow);
  serveQuickly(session, "gradus/seek", "trace.uri", seekStep);
  serveQuickly(session, "gradus/graph", "uri", graphOf);
  serveQuickly(session, "gradus/moves", "uri", movesOf);
  serveSlowly(session, "gradus/values", valuesOf);
  serveSlowly(session, "gradus/generateTests", generateTests);
}

}  // namespace gradus::lsp
