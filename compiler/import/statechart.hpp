// A UML statechart, as every reader gives it. Lowering rewrites it in place until the writer can
// print it. Whatever cannot go on throws a Notice.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "gradus/import/import.hpp"
#include "gradus/ir/source.hpp"

namespace gradus::importer {

using VertexId = std::uint32_t;
using RegionId = std::uint32_t;
using Texts = std::vector<std::string>;
using ir::kNone;

inline constexpr RegionId kTop = 0;
/// What one more transition counts towards kMaxWork.
inline constexpr std::size_t kStepsPerTransition = 30;

struct Effects {
  Texts outputs;      ///< Names.
  Texts assignments;  ///< In Gradus.

  [[nodiscard]] bool empty() const { return outputs.empty() && assignments.empty(); }
  void append(const Effects& more);
};

enum class Kind : std::uint8_t { State, Initial, Final, Choice, Fork, Join, History, DeepHistory };

struct Vertex {
  std::string name;  ///< Empty for `[*]` and `[H]`, until lowering names them.
  Kind kind = Kind::State;
  RegionId region = kTop;
  std::size_t line = 0;
  std::vector<RegionId> regions;  ///< Those within it.
  Effects enter;
  Effects leave;
  Texts comments;
  bool isRemoved = false;

  [[nodiscard]] bool isComposite() const { return !regions.empty(); }
};

struct Region {
  VertexId owner = kNone;
  VertexId initial = kNone;        ///< Its `[*]` as a source.
  VertexId final = kNone;          ///< Its `[*]` as a target.
  VertexId history = kNone;        ///< Its `[H]`.
  VertexId deepHistory = kNone;    ///< Its `[H*]`.
  std::vector<VertexId> vertices;  ///< Filled by `Statechart::index`.
  VertexId entry = kNone;          ///< Chosen by lowering.
};

struct Transition {
  VertexId source = kNone;
  VertexId target = kNone;
  std::size_t line = 0;
  std::string event;
  std::string condition;  ///< In Gradus.
  Effects effects;
  Texts comments;
  bool hasUnknownGuard = false;  ///< It may be taken, but must take nothing away from another.
  bool isInternal = false;       ///< It leaves and enters nothing. Its target is its source.

  // Set by lowering.
  bool awaitsCompletion = false;  ///< Every region of its source must have ended.
  VertexId from = kNone;          ///< If it is written for only one simple state inside its source.

  [[nodiscard]] bool isBare() const {
    return event.empty() && condition.empty() && effects.empty() && comments.empty() &&
           !hasUnknownGuard;
  }
};

/// Gives out names that differ from each other.
class Namer {
 public:
  void reserve(std::string_view name);
  /// The name itself, or else it with a number.
  std::string unique(const std::string& wanted);

 private:
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::size_t> lastNumber_;
};

struct Statechart {
  std::string name;
  std::size_t line = 1;
  std::vector<Vertex> vertices;
  std::vector<Region> regions = std::vector<Region>(1);
  std::vector<Transition> transitions;
  Texts comments;
  Texts declarations;  ///< Lines of Gradus, for the top of the file.
  std::vector<Notice> notices;
  std::size_t work = 0;

  /// It may move the other vertices.
  VertexId addVertex(std::string id, Kind kind, RegionId region, std::size_t at);
  RegionId addRegion(VertexId owner);
  Transition& addTransition(VertexId source, VertexId target, std::size_t at);
  /// The region's one unnamed vertex of this kind, which it adds on first use.
  VertexId pseudostate(RegionId region, Kind kind, std::size_t at);
  /// Lists each region's vertices, drops empty regions, and holds the chart to kMaxDepth.
  void index();

  /// The composite state around a vertex; kNone at the top.
  [[nodiscard]] VertexId parentOf(VertexId vertex) const {
    return regions[vertices[vertex].region].owner;
  }
  /// From the top down to the vertex itself.
  std::vector<VertexId> pathTo(VertexId vertex);
  /// How many vertices at the start of two paths stay active through a transition between them.
  [[nodiscard]] std::size_t keptLevels(const std::vector<VertexId>& from,
                                       const std::vector<VertexId>& to) const;
  /// For each vertex, the indexes of the transitions with it at this end.
  [[nodiscard]] std::vector<std::vector<std::size_t>> transitionsBy(
      VertexId Transition::*end) const;

  /// Each lists a notice, and keeps it among the comments of its place.
  void untranslated(Texts& place, std::size_t at, const std::string& message);
  void guess(Texts& place, std::size_t at, const std::string& message);
  /// Holds the work to kMaxWork.
  void spend(std::size_t steps);
};

[[noreturn]] void refuse(std::size_t line, std::string message);

}  // namespace gradus::importer
