#include <fmt/format.h>

#include <cctype>

#include "gradus/export/diagram.hpp"
#include "picture_text.hpp"

namespace gradus::exports {
namespace {

/// Mermaid reads HTML, Markdown, mathematics, icons and directives even inside quotes, so only
/// characters that can start none of them stay as they are.
bool isPlainInMermaid(std::string_view line, std::size_t at) {
  const auto inWord = [&](std::size_t i) {
    const auto byte = static_cast<unsigned char>(i < line.size() ? line[i] : '\0');
    return byte >= 0x80 || std::isalnum(byte) != 0;
  };
  if (line[at] == '_') return inWord(at - 1) && inWord(at + 1);
  if (line[at] == ' ') return at > 0 && !line.substr(0, at).ends_with("direction");
  return inWord(at) || line[at] == ',' || line[at] == '{' || line[at] == '}';
}

std::string mermaidLabel(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : fitLines(lines)) {
    if (!text.empty()) text += "<br>";
    for (std::size_t at = 0; at < line.size(); ++at) {
      text += isPlainInMermaid(line, at) ? line.substr(at, 1) : fmt::format("#{};", int{line[at]});
    }
  }
  return '"' + text + '"';
}

std::string mermaidNode(const Diagram::Node& node) {
  const std::string label = mermaidLabel(node.label);
  switch (node.shape) {
    case Diagram::Shape::Box:
      return "[[" + label + "]]";
    case Diagram::Shape::Exit:
      return "{{" + label + "}}";
    case Diagram::Shape::Final:
      return "(((" + label + ")))";
    case Diagram::Shape::State:
      break;
  }
  return "(" + label + ")";
}

}  // namespace

std::string toMermaid(const Diagram& diagram) {
  std::string text = "flowchart TB\n";
  for (std::size_t g = 0; g < diagram.groups.size(); ++g) {
    const Diagram::Group& group = diagram.groups[g];
    text += fmt::format("  subgraph g{0}[{1}]\n    direction LR\n    start{0}((\" \")):::start\n",
                        g, mermaidLabel({group.title}));
    for (std::size_t n = group.begin; n < group.end; ++n) {
      const Diagram::Node& node = diagram.nodes[n];
      text += fmt::format("    n{}{}{}\n", n, mermaidNode(node), node.marked ? ":::marked" : "");
    }
    text += "  end\n";
  }
  // A link is styled by its position, so the diagram's own edges come first.
  std::vector<std::size_t> marked;
  for (std::size_t e = 0; e < diagram.edges.size(); ++e) {
    const Diagram::Edge& edge = diagram.edges[e];
    text += fmt::format("  n{} {}{} n{}\n", edge.from, edge.dashed ? "-.->" : "-->",
                        edge.label.empty() ? "" : "|" + mermaidLabel(edge.label) + "|", edge.to);
    if (edge.marked) marked.push_back(e);
  }
  for (std::size_t g = 0; g < diagram.groups.size(); ++g) {
    text += fmt::format("  start{} --> n{}\n", g, diagram.groups[g].entry);
    if (g > 0) text += fmt::format("  g{} ~~~ g{}\n", g - 1, g);
  }
  text += "  classDef start fill:#333,stroke:#333\n";
  if (!diagram.caption.empty()) {
    text += fmt::format("  caption[{}]:::caption ~~~ g0\n", mermaidLabel(diagram.caption));
    text += "  classDef caption fill:none,stroke:none,white-space:nowrap\n";
  }
  text += fmt::format("  classDef marked fill:{},stroke:{},stroke-width:2px,color:#000\n",
                      kMarkFill, kMarkColour);
  if (!marked.empty()) {
    text += fmt::format("  linkStyle {} stroke:{},stroke-width:3px\n", fmt::join(marked, ","),
                        kMarkColour);
  }
  return text;
}

}  // namespace gradus::exports
