// Turning a Mermaid, PlantUML or GraphWalker diagram into a model.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gradus::importer {

/// Composite states around a state.
inline constexpr std::size_t kMaxDepth = 1000;
/// Steps of the translation. Only transitions that are written once for each state inside a
/// composite, or that cross many levels, come near it.
inline constexpr std::size_t kMaxWork = 30'000'000;

enum class Format : std::uint8_t { Mermaid, PlantUml, GraphWalker };

struct Options {
  std::optional<Format> format;     ///< By default, the content tells.
  std::optional<std::size_t> line;  ///< Of several diagrams, only the one that holds this line.
  std::string name;                 ///< For the top machine, unless the diagram has a name.
};

struct Notice {
  enum class Kind : std::uint8_t {
    Error,         ///< Why there is no model.
    Untranslated,  ///< It stays as a comment.
    Guess,
  };

  Kind kind = Kind::Error;
  std::size_t line = 1;
  std::string message;
};

struct Result {
  std::optional<std::string> model;  ///< In the formatter's layout. Nothing if there is an error.
  std::vector<Notice> notices;       ///< In order of line.
};

/// The text is valid UTF-8: a diagram, or Markdown with diagrams in it.
Result importDiagram(std::string_view text, const Options& options = {});

}  // namespace gradus::importer
