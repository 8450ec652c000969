#include <fmt/format.h>

#include <map>
#include <utility>

#include "gradus/output/diagram.hpp"
#include "mermaid_text.hpp"
#include "picture_text.hpp"

namespace gradus::exports {
namespace {

std::string mermaidLabel(const std::vector<std::string>& lines) {
  return '"' + mermaidText(lines) + '"';
}

/// The edges, each with its escaped text as its one line. Mermaid draws only one loop on a node, so
/// a node's loops are joined.
std::vector<Diagram::Edge> mermaidLinks(const Diagram& diagram) {
  std::vector<Diagram::Edge> links;
  std::map<std::size_t, std::size_t> loops;
  for (const Diagram::Edge& edge : diagram.edges) {
    std::string text = mermaidText(edge.label);
    if (edge.from != edge.to || loops.try_emplace(edge.from, links.size()).second) {
      links.push_back({edge.from, edge.to, {std::move(text)}, edge.dashed, edge.marked});
      continue;
    }
    Diagram::Edge& loop = links[loops[edge.from]];
    loop.label[0] += "<br>or<br>" + text;
    loop.dashed = loop.dashed && edge.dashed;
    loop.marked = loop.marked || edge.marked;
  }
  return links;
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
  // The labels are broken into lines already, and Mermaid would wrap them into narrow columns.
  std::string text = "---\nconfig:\n  flowchart:\n    wrappingWidth: 1200\n---\nflowchart TB\n";
  for (std::size_t g = 0; g < diagram.groups.size(); ++g) {
    const Diagram::Group& group = diagram.groups[g];
    text += fmt::format("  subgraph g{}[{}]\n    direction LR\n", g, mermaidLabel({group.title}));
    if (group.entry) text += fmt::format("    start{}((\" \")):::start\n", g);
    if (!group.declarations.empty()) {
      text += fmt::format("    data{}[{}]:::caption\n", g, mermaidLabel(group.declarations));
    }
    for (std::size_t n = group.begin; n < group.end; ++n) {
      const Diagram::Node& node = diagram.nodes[n];
      text += fmt::format("    n{}{}{}\n", n, mermaidNode(node), node.marked ? ":::marked" : "");
    }
    text += "  end\n";
  }
  // A link is styled by its position, so the diagram's own edges come first.
  std::vector<std::size_t> marked;
  const std::vector<Diagram::Edge> links = mermaidLinks(diagram);
  for (std::size_t position = 0; position < links.size(); ++position) {
    const Diagram::Edge& link = links[position];
    text += fmt::format("  n{} {}{} n{}\n", link.from, link.dashed ? "-.->" : "-->",
                        link.label[0].empty() ? "" : "|\"" + link.label[0] + "\"|", link.to);
    if (link.marked) marked.push_back(position);
  }
  for (std::size_t g = 0; g < diagram.groups.size(); ++g) {
    if (const auto& entry = diagram.groups[g].entry)
      text += fmt::format("  start{} --> n{}\n", g, *entry);
    if (g > 0) text += fmt::format("  g{} ~~~ g{}\n", g - 1, g);
  }
  text += "  classDef start fill:#333,stroke:#333\n";
  if (!diagram.caption.empty()) {
    text += fmt::format("  caption[{}]:::caption ~~~ g0\n", mermaidLabel(diagram.caption));
  }
  text += "  classDef caption fill:none,stroke:none\n";
  text += fmt::format("  classDef marked fill:{},stroke:{},stroke-width:2px,color:#000\n",
                      kMarkFill, kMarkColour);
  if (!marked.empty()) {
    text += fmt::format("  linkStyle {} stroke:{},stroke-width:3px\n", fmt::join(marked, ","),
                        kMarkColour);
  }
  return text;
}

}  // namespace gradus::exports
