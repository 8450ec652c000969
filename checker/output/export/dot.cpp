#include <fmt/format.h>

#include "gradus/output/diagram.hpp"
#include "gradus/output/escape.hpp"
#include "picture_text.hpp"

namespace gradus::exports {
namespace {

/// Graphviz reads both character entities and backslash escapes in a label.
std::string dotLabel(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : fitLines(lines)) {
    if (!text.empty()) text += "\\n";
    for (const char c : report::escapeMarkup(line)) text.append(c == '\\' ? 2 : 1, c);
  }
  return "label=\"" + text + "\"";
}

std::string dotNode(const Diagram::Node& node) {
  std::string text = dotLabel(node.label);
  if (node.shape == Diagram::Shape::Box) text += ", shape=box3d, style=filled, margin=0.14";
  if (node.shape == Diagram::Shape::Exit) text += ", shape=octagon, style=filled";
  if (node.shape == Diagram::Shape::Final) text += ", peripheries=2";
  if (node.marked) {
    text += fmt::format(R"(, color="{}", fillcolor="{}", penwidth=2)", kMarkColour, kMarkFill);
  }
  return text;
}

std::string dotEdge(const Diagram::Edge& edge) {
  std::string text = dotLabel(edge.label);
  if (edge.dashed) text += ", style=dashed";
  if (edge.marked)
    text += fmt::format(R"(, color="{0}", fontcolor="{0}", penwidth=2)", kMarkColour);
  return text;
}

}  // namespace

std::string toDot(const Diagram& diagram) {
  std::string text = R"(digraph {
  graph [rankdir=LR, labelloc=t, fontname="Helvetica", fontsize=13];
  node [shape=box, style="rounded,filled", fillcolor=white, fontname="Helvetica", fontsize=12];
  edge [fontname="Helvetica", fontsize=10];
)";
  if (!diagram.caption.empty()) text += fmt::format("  {};\n", dotLabel(diagram.caption));
  // Graphviz stacks clusters from the bottom up, and the first group belongs on top.
  for (std::size_t g = diagram.groups.size(); g-- > 0;) {
    const Diagram::Group& group = diagram.groups[g];
    text += fmt::format(R"(  subgraph cluster_{0} {{
    graph [{1}, labeljust=l, style="rounded,filled", color="#9e9e9e", fillcolor="#f7f7f7"];
)",
                        g, dotLabel({group.title}));
    if (group.entry) {
      text += fmt::format(
          "    start{0} [label=\"\", shape=point, width=0.12, fillcolor=black];\n"
          "    start{0} -> n{1};\n",
          g, *group.entry);
    }
    if (!group.declarations.empty()) {
      text += fmt::format("    data{} [{}, shape=note, style=filled, fontsize=10];\n", g,
                          dotLabel(group.declarations));
    }
    for (std::size_t n = group.begin; n < group.end; ++n) {
      text += fmt::format("    n{} [{}];\n", n, dotNode(diagram.nodes[n]));
    }
    text += "  }\n";
  }
  for (const Diagram::Edge& edge : diagram.edges) {
    text += fmt::format("  n{} -> n{} [{}];\n", edge.from, edge.to, dotEdge(edge));
  }
  return text + "}\n";
}

}  // namespace gradus::exports
