#include "gradus/import/import.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <utility>

#include "lowering.hpp"
#include "readers.hpp"
#include "writer.hpp"

namespace gradus::importer {
namespace {

/// A diagram within a file.
struct Excerpt {
  Format format;
  Lines lines;
  std::size_t first = 0;  ///< The numbers of its first and last line, with those of a fence.
  std::size_t last = 0;
  bool isStateDiagram = true;
};

bool isMermaidStateDiagram(Lines lines) {
  return boost::iequals(mermaidType(lines), "stateDiagram");
}

/// The end of the block that starts at a line: the first line after it to pass a test, if any.
template <class Test>
std::size_t endOfBlock(Lines lines, std::size_t start, Test isEnd) {
  std::size_t end = start + 1;
  while (end < lines.size() && !isEnd(stripped(lines[end].text))) ++end;
  return end;
}

/// The fenced diagrams of Markdown, and the `@startuml` blocks of any text.
std::vector<Excerpt> findBlocks(Lines lines) {
  std::vector<Excerpt> found;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string_view text = stripped(lines[i].text);
    if (boost::istarts_with(text, "@startuml")) {
      const std::size_t end =
          endOfBlock(lines, i, [](std::string_view line) { return takeKeyword(line, "@enduml"); });
      const Lines block = lines.subspan(i, end - i);
      found.push_back({Format::PlantUml, block, i + 1, end + 1, isPlantUmlStateDiagram(block)});
      i = end;
      continue;
    }
    if (!text.starts_with("```") && !text.starts_with("~~~") && !text.starts_with(":::")) continue;
    const std::string_view fence = text.substr(0, text.find_first_not_of(text[0]));
    std::string_view info = stripped(text.substr(fence.size()));
    take(info, "{");
    const std::string_view language = takeWord(info);
    const bool isMermaid = boost::iequals(language, "mermaid");
    // Other colons mark an aside, which may hold fences, and further ticks mark code within a line.
    if ((text[0] == ':' && !isMermaid) || info.find('`') != std::string_view::npos) continue;
    const std::size_t end = endOfBlock(lines, i, [fence](std::string_view line) {
      return line.starts_with(fence) && line.find_first_not_of(fence[0]) == std::string_view::npos;
    });
    const Lines block = lines.subspan(i + 1, end - i - 1);
    const bool isPlantUml = boost::iequals(language, "plantuml") ||
                            boost::iequals(language, "puml") ||
                            (!block.empty() && stripped(block[0].text).starts_with("@startuml"));
    if (isPlantUml) {
      found.push_back({Format::PlantUml, block, i + 1, end + 1, isPlantUmlStateDiagram(block)});
    } else if (isMermaid || (language.empty() && isMermaidStateDiagram(block))) {
      found.push_back({Format::Mermaid, block, i + 1, end + 1, isMermaidStateDiagram(block)});
    }
    i = end;
  }
  return found;
}

/// Whether the text starts with an object, perhaps after comments.
bool looksLikeJson(std::string_view text) {
  while (true) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    if (!text.starts_with("/*") && !text.starts_with("//")) return text.starts_with('{');
    const std::string_view close = text.starts_with("/*") ? "*/" : "\n";
    const std::size_t end = text.find(close, 2);
    if (end == std::string_view::npos) return false;
    text.remove_prefix(end + close.size());
  }
}

std::vector<Excerpt> chooseBlocks(std::vector<Excerpt> blocks, const Options& options) {
  if (options.line) {
    std::erase_if(blocks, [line = *options.line](const Excerpt& block) {
      return line < block.first || line > block.last;
    });
    if (blocks.empty()) refuse(*options.line, "no diagram holds this line");
  }
  const Excerpt first = blocks[0];
  const bool isForced =
      blocks.size() == 1 && options.format == first.format && first.format == Format::PlantUml;
  std::erase_if(blocks, [&](const Excerpt& block) {
    return !(block.isStateDiagram || isForced) ||
           options.format.value_or(block.format) != block.format;
  });
  if (!blocks.empty()) return blocks;
  if (first.isStateDiagram)
    refuse(first.first, "this diagram is not in the format that --from names");
  refuse(first.first, first.format == Format::Mermaid
                          ? fmt::format("this is a `{}`; only state diagrams can be imported",
                                        excerpt(mermaidType(first.lines)))
                          : "this has no `[*]` and no `state`, so it is not a state diagram; "
                            "`--from plantuml` reads it as one");
}

std::vector<Statechart> readCharts(std::string_view text, const Options& options) {
  std::vector<Statechart> charts;
  if (options.format ? options.format == Format::GraphWalker : looksLikeJson(text)) {
    charts.push_back(readGraphWalker(text));
    return charts;
  }
  const std::vector<Line> lines = splitLines(text);
  std::vector<Excerpt> blocks;
  if (isMermaidStateDiagram(lines)) {
    blocks = {{Format::Mermaid, lines, 1, lines.size()}};
  } else {
    blocks = findBlocks(lines);
  }
  if (blocks.empty()) {
    const std::string_view type = mermaidType(lines);
    if (type.ends_with("Diagram") || type == "graph" || type == "flowchart") {
      refuse(1, fmt::format("this is a `{}`; only state diagrams can be imported", excerpt(type)));
    }
    if (!options.format) {
      refuse(1,
             "found no state diagram: Mermaid starts with `stateDiagram`, PlantUML with "
             "`@startuml`, and GraphWalker's JSON with `{`; --from names the format");
    }
    blocks = {{*options.format, lines, 1, lines.size()}};
  }
  for (const Excerpt& block : chooseBlocks(std::move(blocks), options)) {
    charts.push_back(block.format == Format::Mermaid ? readMermaid(block.lines)
                                                     : readPlantUml(block.lines));
  }
  return charts;
}

}  // namespace

Result importDiagram(std::string_view text, const Options& options) {
  Result result;
  try {
    std::vector<Statechart> charts = readCharts(text, options);
    Namer values;
    for (Statechart& chart : charts) {
      if (chart.name.empty()) chart.name = options.name;
      lowerPseudostates(chart, values);
      lowerPriorities(chart);
      lowerCompletions(chart, values);
    }
    result.model = writeModel(charts);
    for (const Statechart& chart : charts) {
      result.notices.insert(result.notices.end(), chart.notices.begin(), chart.notices.end());
    }
  } catch (const Notice& error) {
    result.notices = {error};
  }
  std::stable_sort(result.notices.begin(), result.notices.end(),
                   [](const Notice& a, const Notice& b) { return a.line < b.line; });
  return result;
}

}  // namespace gradus::importer
