#include "writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "gradus/ir/print.hpp"
#include "lowering.hpp"
#include "text.hpp"

namespace gradus::importer {
namespace {

constexpr std::size_t kWidth = 100;
/// Past this many, a spec that each can be reached would only repeat `unreachable-state` at length.
constexpr std::size_t kMostInASpec = 200;
/// The one node inside a state that is a box only so that a loop need not leave it.
constexpr std::string_view kInside = "Active";

/// `door lock` or `door-lock` as `DoorLock`.
std::string machineNameFor(std::string_view title) {
  std::string name;
  bool startsWord = true;
  for (const char c : oneLine(title)) {
    if (isWordByte(c))
      name += startsWord && c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    startsWord = !isWordByte(c);
  }
  return name.empty() || ir::printName(name) != name ? "Main" : name;
}

std::string printEffects(const Effects& effects) {
  std::string text;
  for (const std::string& output : effects.outputs)
    text += (text.empty() ? " emit " : ", ") + ir::printName(output);
  if (!effects.assignments.empty())
    text += fmt::format(" do {}", fmt::join(effects.assignments, ", "));
  return text;
}

/// The operands of a spec's formula, with line breaks where a line would grow too long.
std::string joinInLines(const Texts& operands, std::string_view symbol, std::string_view indent) {
  constexpr std::size_t kHeadWidth = 28;
  std::string text = operands[0];
  std::size_t width = kHeadWidth + text.size();
  for (std::size_t i = 1; i < operands.size(); ++i) {
    width += symbol.size() + 1 + operands[i].size();
    const bool breaks = width + 2 > kWidth;
    if (breaks) width = indent.size() + operands[i].size();
    text += fmt::format("{}{}{}{}", symbol, breaks ? "\n" : " ", breaks ? indent : "", operands[i]);
  }
  return text;
}

class ChartWriter {
 public:
  ChartWriter(Statechart& chart, Namer& machines, std::string& out)
      : chart_(chart),
        out_(out),
        isExit_(findExits(chart)),
        loops_(chart.vertices.size()),
        declared_(chart.regions.size()),
        fillings_(chart.vertices.size()),
        machines_(chart.regions.size()) {
    for (const Transition& transition : chart.transitions) {
      const Vertex& source = chart.vertices[transition.source];
      if (transition.isInternal &&
          !(source.enter.outputs.empty() && source.leave.outputs.empty())) {
        loops_[transition.source].push_back(&transition);
        continue;
      }
      const std::vector<VertexId> from = chart.pathTo(transition.source);
      declared_[chart.vertices[from[chart.keptLevels(from, chart.pathTo(transition.target))]]
                    .region]
          .push_back(&transition);
    }
    for (VertexId id = 0; id < chart.vertices.size(); ++id) {
      const Vertex& vertex = chart.vertices[id];
      if (isBox(id)) fillings_[id] = ir::printName(machines.unique(vertex.name));
      for (std::size_t i = 0; i < vertex.regions.size(); ++i) {
        machines_[vertex.regions[i]] =
            vertex.regions.size() == 1
                ? fillings_[id]
                : ir::printName(machines.unique(fmt::format("{}_{}", vertex.name, i + 1)));
        regionNumbers_[vertex.regions[i]] = i + 1;
      }
    }
    machines_[kTop] = machines.unique(machineNameFor(chart.name));
  }

  void writeMachines() {
    writeComments(chart_.comments, "");
    if (!chart_.comments.empty() && !chart_.declarations.empty()) out_ += '\n';
    for (const std::string& declaration : chart_.declarations) out_ += declaration + '\n';
    if (!chart_.declarations.empty()) out_ += '\n';
    writeRegion(kTop);
    for (VertexId id = 0; id < chart_.vertices.size(); ++id) {
      const std::vector<RegionId>& regions = chart_.vertices[id].regions;
      if (regions.size() > 1) {
        out_ += fmt::format("parallel {} {{\n", fillings_[id]);
        for (const RegionId region : regions) {
          out_ += fmt::format("  box region{} : {};\n", regionNumbers_[region], machines_[region]);
        }
        out_ += "}\n\n";
      }
      for (const RegionId region : regions) writeRegion(region);
      if (!loops_[id].empty()) writeLoops(id);
    }
  }

  /// With `isOneOfSeveral`, each spec names its machine.
  void writeSpecs(bool isOneOfSeveral) {
    const std::string& root = machines_[kTop];
    const auto writeSpec = [&](std::string_view comment, std::string_view name,
                               std::string_view formula) {
      out_ += isOneOfSeveral ? fmt::format("// {0}\nspec {1}_{2} for {1}: {3};\n", comment, root,
                                           name, formula)
                             : fmt::format("// {}\nspec {}: {};\n", comment, name, formula);
    };
    writeSpec("No run gets stuck where stopping is not intended.", "no_deadlock", "AG !deadlock");

    Texts finals;
    Texts all;
    for (VertexId id = 0; id < chart_.vertices.size(); ++id) {
      const Vertex& vertex = chart_.vertices[id];
      if (vertex.isRemoved) continue;
      if (vertex.kind == Kind::Final && vertex.region == kTop) finals.push_back("@" + nameOf(id));
      if (all.size() <= kMostInASpec &&
          (vertex.kind == Kind::State || vertex.kind == Kind::Final)) {
        all.push_back("EF @" + printPath(chart_.pathTo(id), 0));
      }
    }
    if (finals.empty() || finals.size() > kMostInASpec) {
      if (const VertexId state = home(); state != kNone) {
        writeSpec("There is no trap: the way back stays open.", "can_return",
                  "AG EF @" + nameOf(state));
      }
    } else {
      writeSpec("There is no trap: every run can still finish.", "can_finish",
                finals.size() == 1 ? "AG EF " + finals[0]
                                   : "AG EF (" + joinInLines(finals, " |", "  ") + ")");
    }
    if (!all.empty() && all.size() <= kMostInASpec) {
      writeSpec("Every state can be reached.", "all_reachable", joinInLines(all, " &", "    "));
    }
  }

 private:
  [[nodiscard]] bool isBox(VertexId id) const {
    return chart_.vertices[id].isComposite() || !loops_[id].empty();
  }
  [[nodiscard]] std::string nameOf(VertexId id) const {
    return ir::printName(chart_.vertices[id].name);
  }

  /// The first state of the top machine that lies on a cycle, depth first from the entry. kNone if
  /// there is none.
  VertexId home() {
    std::vector<std::vector<VertexId>> targets(chart_.vertices.size());
    for (auto t = declared_[kTop].rbegin(); t != declared_[kTop].rend(); ++t) {
      const VertexId source = chart_.pathTo((*t)->source)[0];
      const VertexId target = chart_.pathTo((*t)->target)[0];
      if (source != target) targets[source].push_back(target);
    }
    std::vector<VertexId> path{chart_.regions[kTop].entry};
    std::vector<VertexId> found = path;
    enum class Mark : std::uint8_t { New, OnPath, Done };
    std::vector<Mark> marks(targets.size(), Mark::New);
    std::vector<bool> closesCycle(targets.size());
    while (!path.empty()) {
      std::vector<VertexId>& rest = targets[path.back()];
      marks[path.back()] = rest.empty() ? Mark::Done : Mark::OnPath;
      if (rest.empty()) {
        path.pop_back();
        continue;
      }
      const VertexId next = rest.back();
      rest.pop_back();
      if (marks[next] == Mark::OnPath) closesCycle[next] = true;
      if (marks[next] == Mark::New) path.push_back(found.emplace_back(next));
    }
    const auto first =
        std::find_if(found.begin(), found.end(), [&](VertexId id) { return closesCycle[id]; });
    return first == found.end() ? kNone : *first;
  }

  void writeComments(const Texts& comments, std::string_view indent) {
    for (const std::string& comment : comments)
      fmt::format_to(std::back_inserter(out_), "{}// {}\n", indent, oneLine(comment));
  }

  /// The path from one of its levels on.
  std::string printPath(const std::vector<VertexId>& path, std::size_t level) {
    std::string text = nameOf(path[level]);
    for (std::size_t i = level + 1; i < path.size(); ++i) {
      if (chart_.vertices[path[i - 1]].regions.size() > 1)
        text += fmt::format(".region{}", regionNumbers_[chart_.vertices[path[i]].region]);
      text += '.' + nameOf(path[i]);
    }
    chart_.spend(text.size() / 2);
    return text;
  }

  static std::string printClauses(const Transition& transition) {
    return (transition.event.empty() ? "" : " on " + ir::printName(transition.event)) +
           (transition.condition.empty() ? "" : " when " + transition.condition) +
           printEffects(transition.effects);
  }

  std::string printTransition(const Transition& transition) {
    const std::vector<VertexId> to = chart_.pathTo(transition.target);
    const std::size_t level = chart_.keptLevels(chart_.pathTo(transition.source), to);
    const VertexId source = transition.from != kNone ? transition.from : transition.source;
    std::string text = printPath(chart_.pathTo(source), level);
    if (chart_.vertices[source].isComposite()) {
      text += transition.awaitsCompletion ? ".done" : ".*";
    } else if (isBox(source)) {
      (text += '.') += kInside;
    }
    return text + " -> " + printPath(to, level) + printClauses(transition);
  }

  /// Arrows that differed only in what was not translated are written once.
  void writeTransition(const Transition& transition, const std::string& text) {
    writeComments(transition.comments, "  ");
    if (written_.insert(text).second) {
      out_ += "  " + text + ";\n";
    } else if (!transition.comments.empty()) {
      out_ += "  // Again: " + text + ";\n";
    }
  }

  [[nodiscard]] std::string keywordsOf(VertexId id, VertexId entry) const {
    std::string words = id == entry ? "  entry" : " ";
    if (isBox(id)) return words + " box";
    if (isExit_[id]) words += " exit";
    if (chart_.vertices[id].kind == Kind::Final) words += " final";
    return words == " " ? "  state" : words;
  }

  void writeVertices(const Region& region) {
    std::vector<VertexId> order = region.vertices;
    std::stable_partition(order.begin(), order.end(),
                          [&region](VertexId id) { return id == region.entry; });
    for (std::size_t i = 0; i < order.size();) {
      const VertexId first = order[i++];
      const Texts& comments = chart_.vertices[first].comments;
      const std::string keywords = keywordsOf(first, region.entry);
      Texts names{nameOf(first) + (isBox(first) ? " : " + fillings_[first] : "")};
      // Neighbours of one kind share a line, unless a comment is about one of them.
      for (std::size_t width = keywords.size() + names[0].size() + 2;
           !isBox(first) && comments.empty() && i < order.size(); ++i) {
        std::string name = nameOf(order[i]);
        if ((width += name.size() + 2) > kWidth || !chart_.vertices[order[i]].comments.empty() ||
            keywordsOf(order[i], region.entry) != keywords)
          break;
        names.push_back(std::move(name));
      }
      writeComments(comments, "  ");
      out_ += fmt::format("{} {};\n", keywords, fmt::join(names, ", "));
    }
    for (const VertexId id : order) {
      const Vertex& vertex = chart_.vertices[id];
      if (!vertex.enter.empty())
        out_ += fmt::format("  enter {}{};\n", nameOf(id), printEffects(vertex.enter));
      if (!vertex.leave.empty())
        out_ += fmt::format("  leave {}{};\n", nameOf(id), printEffects(vertex.leave));
    }
  }

  void writeRegion(RegionId region) {
    out_ += fmt::format("machine {} {{\n", machines_[region]);
    writeVertices(chart_.regions[region]);
    if (!declared_[region].empty()) out_ += '\n';
    written_ = decltype(written_)();
    for (const Transition* transition : declared_[region])
      writeTransition(*transition, printTransition(*transition));
    out_ += "}\n\n";
  }

  void writeLoops(VertexId id) {
    out_ += fmt::format(
        "// The internal transitions of {}, which neither leave nor enter it.\n"
        "machine {} {{\n  entry exit{} {};\n\n",
        nameOf(id), fillings_[id], chart_.vertices[id].kind == Kind::Final ? " final" : "",
        kInside);
    written_ = decltype(written_)();
    for (const Transition* loop : loops_[id])
      writeTransition(*loop, fmt::format("{0} -> {0}{1}", kInside, printClauses(*loop)));
    out_ += "}\n\n";
  }

  Statechart& chart_;
  std::string& out_;
  std::vector<bool> isExit_;
  /// For each simple state with outputs on entering or leaving, its internal transitions.
  std::vector<std::vector<const Transition*>> loops_;
  std::vector<std::vector<const Transition*>> declared_;  ///< By region.
  Texts fillings_;  ///< For each box, the name of its machine.
  Texts machines_;  ///< By region.
  std::unordered_map<RegionId, std::size_t> regionNumbers_;
  std::unordered_set<std::string> written_;  ///< The transitions of the present machine.
};

}  // namespace

std::string writeModel(std::vector<Statechart>& charts) {
  std::string out;
  Namer machines;
  std::vector<ChartWriter> writers;
  writers.reserve(charts.size());
  for (Statechart& chart : charts) writers.emplace_back(chart, machines, out).writeMachines();
  for (ChartWriter& writer : writers) {
    if (&writer != writers.data()) out += '\n';
    writer.writeSpecs(writers.size() > 1);
  }
  return out;
}

}  // namespace gradus::importer
