// What Mermaid and PlantUML share: states that exist once they are mentioned, in nested blocks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "statechart.hpp"

namespace gradus::importer {

class Builder {
 public:
  /// How strongly a mention puts a state in the open block. The first of the strongest decides.
  enum class Claim : std::uint8_t { None, Mention, Start, Declaration };

  Statechart chart;
  std::size_t line = 1;  ///< Of the statement that is being read.

  [[nodiscard]] RegionId region() const { return open_.empty() ? kTop : open_.back().region; }
  /// kNone if nothing has mentioned it.
  [[nodiscard]] VertexId find(std::string_view id) const;
  VertexId state(std::string_view id, Claim claim);
  /// `[*]` or `[H]` of the open block.
  VertexId pseudostate(Kind kind) { return chart.pseudostate(region(), kind, line); }
  /// Follows `<<choice>>` and the like. Any other stereotype is only a style.
  void applyStereotype(VertexId vertex, std::string_view stereotype);

  /// In a label, a description or a note, `\n` and `<br>` break the line.
  void arrow(VertexId source, VertexId target, std::string_view label);
  void describe(VertexId vertex, std::string_view text);
  /// About a state, or else about the whole diagram.
  void comment(VertexId vertex, std::string_view lead, std::string_view text);

  /// `{`; without a state, a block that only groups.
  void open(VertexId vertex);
  /// `--`
  void divide();
  /// `}`
  void close();
  Statechart finish();

 private:
  struct Block {
    RegionId region;
    std::size_t line;
  };

  /// Whether the open block is the vertex, or lies inside it.
  bool isInside(VertexId vertex);

  std::unordered_map<std::string, VertexId> states_;
  std::vector<Claim> claims_;
  std::vector<Block> open_;
  VertexId whole_ = kNone;  ///< The state around a diagram that has regions at its top.
};

}  // namespace gradus::importer
