#include "gradus/output/statechart.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <map>
#include <set>
#include <utility>
#include <variant>

#include "gradus/ir/print.hpp"
#include "gradus/output/phrases.hpp"
#include "mermaid_text.hpp"

namespace gradus::exports {
namespace {

using checker::Instance;
using checker::Transition;

/// The name with only what Mermaid is sure to read as part of an id.
std::string plainId(std::string_view name) {
  constexpr std::size_t kLongestId = 60;
  constexpr std::array kKeywords{
      "state",   "note",     "class",    "classdef",     "style", "click", "href", "scale",
      "default", "acctitle", "accdescr", "statediagram", "as",    "hide",  "root", "end"};
  std::string id;
  std::string lower;
  for (const char c : name.substr(0, kLongestId)) {
    const auto byte = static_cast<unsigned char>(c);
    id += byte < 0x80 && std::isalnum(byte) != 0 ? c : '_';
    lower += static_cast<char>(std::tolower(static_cast<unsigned char>(id.back())));
  }
  const bool isKeyword = std::find(kKeywords.begin(), kKeywords.end(), lower) != kKeywords.end();
  const bool clashes =
      lower.ends_with("direction") || lower.ends_with("_start") || lower.ends_with("_end");
  return id.empty() || isKeyword || clashes ? id + "_" : id;
}

/// `when n < 3` as `n < 3`.
std::string pastKeyword(const std::string& clause) { return clause.substr(clause.find(' ') + 1); }

/// `ok, n = n + 1, t = 0`
std::string effectsOf(const ir::Model& model, const ir::Effects& effects) {
  std::vector<std::string> parts;
  for (const std::string& clause : ir::clausesOf(model, effects)) {
    if (clause.starts_with("reset ")) continue;
    parts.push_back(clause.starts_with("send ") ? clause : pastKeyword(clause));
  }
  for (const ir::ClockId clock : effects.resets)
    parts.push_back(ir::printName(model.clocks[clock].name) + " = 0");
  return mermaidText({fmt::to_string(fmt::join(parts, ", "))});
}

class StatechartWriter {
 public:
  explicit StatechartWriter(const checker::System& system)
      : program_(system.program()), model_(system.model()), nodes_{{.inner = system.root()}} {}

  /// False if there are too many nodes.
  bool unfold() {
    std::size_t size = 0;
    nodes_[0].name = program_.definitionOf(nodes_[0].inner).name;
    if (program_[nodes_[0].inner].isParallel) nodes_[0].id = freshId(nodes_[0].name, "");
    for (std::size_t box = 0; box < nodes_.size(); ++box) {
      const checker::InstanceId id = nodes_[box].inner;
      if (id == ir::kNone) continue;
      const Instance& instance = program_[id];
      size += instance.vertices.size() + instance.transitions.size();
      if (size > kMaxStatechartSize) return false;
      nodes_[box].first = nodes_.size();
      for (checker::VertexId v = 0; v < instance.vertices.size(); ++v) {
        Node node{program_.nameOf(id, v), "", instance.vertices[v].inner, box,
                  nodes_[box].depth + 1};
        if (!instance.isParallel) node.id = freshId(node.name, nodes_[box].name);
        nodes_.push_back(std::move(node));
      }
    }
    return true;
  }

  Statechart write() && {
    for (std::size_t box = 0; box < nodes_.size(); ++box) {
      if (nodes_[box].inner != ir::kNone) addArrows(box);
    }
    notePriorities();
    if (program_.hasFairness())
      notes_.insert("a state diagram has no fairness, so `fair` is left out");
    out_.text = "stateDiagram-v2\n";
    pending_.emplace_back(std::size_t{0});
    if (!nodes_[0].id.empty()) {
      pending_ = {"}", std::size_t{0}, heading(nodes_[0]) + " {", "[*] --> " + nodes_[0].id};
    }
    while (!pending_.empty()) {
      const Piece piece = std::move(pending_.back());
      pending_.pop_back();
      if (const auto* text = std::get_if<std::string>(&piece)) {
        line(*text);
      } else {
        const std::vector<Piece> pieces = contentsOf(std::get<std::size_t>(piece));
        pending_.insert(pending_.end(), pieces.rbegin(), pieces.rend());
      }
    }
    // Mermaid puts a state where it is last named, unless that is at the top.
    for (const std::string& text : across_) line(text);
    if (hasEndClass_) line("classDef ending stroke-width:3px");
    out_.notes.assign(notes_.begin(), notes_.end());
    return std::move(out_);
  }

 private:
  /// A vertex of one copy. The first stands for the root.
  struct Node {
    std::string name;
    std::string id;  ///< Empty for a region, which is only a part of its box.
    checker::InstanceId inner = ir::kNone;
    std::size_t parent = 0;
    std::size_t depth = 0;
    std::size_t first = 0;  ///< Of the nodes within it.
    bool hasArrow = false;
    bool isInterrupted = false;       ///< A `*` without an input leaves it.
    std::vector<std::string> arrows;  ///< Those between the nodes within it.
  };
  /// A transition of the copy in `box`, drawn from the state `source`.
  struct Arrow {
    const Transition* transition = nullptr;
    std::size_t box = 0;
    std::size_t source = 0;
  };
  /// A line, or the contents of a box.
  using Piece = std::variant<std::string, std::size_t>;

  std::string freshId(const std::string& name, const std::string& owner) {
    std::string id = plainId(name);
    if (ids_.contains(id) && !owner.empty()) id = plainId(owner + "_" + name);
    for (const std::string stem = id; !ids_.try_emplace(id, 1).second;) {
      id = fmt::format("{}_{}", stem, ++ids_[stem]);
    }
    return id;
  }

  [[nodiscard]] std::size_t follow(std::size_t node,
                                   const std::vector<checker::VertexId>& path) const {
    for (const checker::VertexId vertex : path) node = nodes_[node].first + vertex;
    return node;
  }

  /// The node itself or, for a region, the state that holds it.
  [[nodiscard]] std::size_t stateAround(std::size_t node) const {
    while (node > 0 && nodes_[node].id.empty()) node = nodes_[node].parent;
    return node;
  }

  /// `input [guard] / effects`
  [[nodiscard]] std::string labelOf(const Transition& transition) const {
    const ir::Transition& definition = program_.definitionOf(transition);
    std::vector<std::string> conditions;
    if (!definition.binders.empty())
      conditions.push_back(checker::printBoundValues(program_, transition));
    for (const std::string& clause : ir::clausesOf(model_, definition)) {
      if (clause.starts_with("when ")) conditions.push_back(pastKeyword(clause));
      if (clause.starts_with("receive ") || clause.starts_with("after ") || clause == "urgent") {
        conditions.push_back(clause);
      }
    }
    std::string label;
    if (transition.input != ir::kNone)
      label += " " + mermaidText({program_.nameOf(transition.input)});
    if (!conditions.empty())
      label += " [" + mermaidText({fmt::to_string(fmt::join(conditions, ", "))}) + "]";
    if (const std::string effects = effectsOf(model_, definition); !effects.empty())
      label += " / " + effects;
    return label.empty() ? label : " :" + label;
  }

  void addArrows(std::size_t box) {
    for (const Transition& t : program_[nodes_[box].inner].transitions) {
      std::size_t source = follow(nodes_[box].first + t.source, t.clauses->through);
      if (t.kind == ir::SourceKind::Exit) source = nodes_[source].first + t.exit;
      const bool isOfRegion = source != stateAround(source);
      source = stateAround(source);
      const std::size_t target = stateAround(follow(nodes_[box].first + t.target, t.clauses->into));
      nodes_[source].hasArrow = true;
      if (t.kind == ir::SourceKind::Anywhere && t.input == ir::kNone)
        nodes_[source].isInterrupted = true;
      if (t.kind == ir::SourceKind::Done) completions_.emplace(source, &t);
      const bool isLocal = nodes_[source].parent == box && nodes_[target].parent == box;
      (isLocal ? nodes_[box].arrows : across_)
          .push_back(nodes_[source].id + " --> " + nodes_[target].id + labelOf(t));
      if (t.kind == ir::SourceKind::Done && (t.input != ir::kNone || isOfRegion)) noteInexact(t);
      if (t.input != ir::kNone) byInput_[t.input].push_back({&t, box, source});
      if (skipsReentry(box, source, target)) {
        notes_.insert(fmt::format(
            "a state diagram cannot say that `{}` leaves `{}` and enters it again",
            checker::printTransition(program_, t), program_.print(nodes_[box].inner, t.source)));
      }
    }
  }

  /// The innermost node that holds both, or is one of them.
  [[nodiscard]] std::size_t meetingOf(std::size_t a, std::size_t b) const {
    while (a != b) {
      std::size_t& deeper = nodes_[a].depth > nodes_[b].depth ? a : b;
      deeper = nodes_[deeper].parent;
    }
    return a;
  }

  /// An arrow leaves no state that is around both its ends. That shows if the state has regions,
  /// actions or memory of its own.
  [[nodiscard]] bool skipsReentry(std::size_t box, std::size_t source, std::size_t target) const {
    std::size_t kept = meetingOf(source, target);
    if (kept == source || kept == target) kept = nodes_[kept].parent;
    for (; nodes_[kept].depth > nodes_[box].depth; kept = nodes_[kept].parent) {
      const Instance& inner = program_[nodes_[kept].inner];
      const Node& owner = nodes_[nodes_[kept].parent];
      const checker::Vertex& vertex = program_[owner.inner].vertices[kept - owner.first];
      if (inner.isParallel || inner.isTimed || inner.firstVariable != inner.endOfVariables ||
          vertex.enter != nullptr || vertex.leave != nullptr) {
        return true;
      }
    }
    return false;
  }

  /// In a diagram the innermost source wins. Whether that rule and the model disagree on whether
  /// the other arrow hides the `*`.
  [[nodiscard]] bool misjudges(const Arrow& star, const Arrow& other) const {
    const std::size_t meeting = meetingOf(star.source, other.source);
    const bool areApart = meeting != star.source && meeting != other.source;
    if (areApart && !program_[nodes_[meeting].inner].isParallel) return false;
    const std::size_t start = nodes_[star.box].first + star.transition->source;
    const bool hides = other.box == star.box
                           ? other.transition->source == star.transition->source &&
                                 other.transition->priority() > star.transition->priority()
                           : meetingOf(start, other.box) == start;
    return hides != (meeting == star.source && meeting != other.source);
  }

  /// The two rules can differ only where a source is a path through several boxes.
  void notePriorities() {
    std::size_t work = 0;
    for (const auto& [input, arrows] : byInput_) {
      for (const Arrow& deep : arrows) {
        if (deep.transition->clauses->through.empty()) continue;
        const auto differs = [&](const Arrow& other) {
          work += nodes_[deep.source].depth + nodes_[other.source].depth;
          return work > 100 * kMaxStatechartSize ||
                 (deep.transition->kind == ir::SourceKind::Anywhere && misjudges(deep, other)) ||
                 (other.transition->kind == ir::SourceKind::Anywhere && misjudges(other, deep));
        };
        if (std::any_of(arrows.begin(), arrows.end(), differs)) noteInexact(*deep.transition);
      }
    }
  }

  void noteInexact(const Transition& transition) {
    notes_.insert(fmt::format("a state diagram cannot say just when `{}` may be taken",
                              checker::printTransition(program_, transition)));
  }

  static std::string heading(const Node& node) {
    return fmt::format("state \"{}\" as {}",
                       node.name.empty() ? "#8288;" : mermaidText({node.name}), node.id);
  }

  /// An arrow to `[*]` says that a state is final, but also that the arrows without an input out of
  /// the box around it wait for that, and that its `leave` action happens. Returns whether it drew
  /// one.
  bool markEnd(const Node& node, bool hasLeaveAction, std::vector<Piece>& pieces) {
    if (!node.hasArrow && !hasLeaveAction && !nodes_[stateAround(node.parent)].isInterrupted) {
      pieces.emplace_back(node.id + " --> [*]");
      return true;
    }
    hasEndClass_ = true;
    across_.push_back("class " + node.id + " ending");
    return false;
  }

  void noteCompletions(std::size_t box) {
    const auto [first, last] = completions_.equal_range(stateAround(box));
    for (auto entry = first; entry != last; ++entry) noteInexact(*entry->second);
  }

  std::vector<Piece> contentsOf(std::size_t box) {
    const checker::InstanceId id = nodes_[box].inner;
    const Instance& instance = program_[id];
    const std::size_t first = nodes_[box].first;
    std::vector<Piece> pieces;
    for (checker::VertexId v = 0; instance.isParallel && v < instance.vertices.size(); ++v) {
      if (v > 0) pieces.emplace_back("--");
      pieces.emplace_back("%% region " + plainId(nodes_[first + v].name));
      pieces.emplace_back(first + v);
    }
    if (instance.isParallel) return pieces;
    pieces.emplace_back("[*] --> " + nodes_[first + instance.entry].id);
    std::size_t ends = 0;
    std::size_t drawnEnds = 0;
    for (checker::VertexId v = 0; v < instance.vertices.size(); ++v) {
      const Node& node = nodes_[first + v];
      const ir::Vertex& vertex = program_.definitionOf(id, v);
      std::vector<std::string> details;
      for (const auto& [word, action] :
           {std::pair("entry / ", vertex.enter), std::pair("exit / ", vertex.leave)}) {
        if (action != ir::kNone)
          details.push_back(word + effectsOf(model_, program_.definitionOf(id).actions[action]));
      }
      if (vertex.isBox()) {
        pieces.insert(
            pieces.end(),
            {(node.id == node.name ? "state " + node.id : heading(node)) + " {", first + v, "}"});
        // Mermaid allows a composite state no description.
        if (!details.empty())
          across_.push_back(
              fmt::format("note right of {} : {}", node.id, fmt::join(details, "<br>")));
        continue;
      }
      pieces.emplace_back(node.id == node.name && details.empty() ? node.id : heading(node));
      for (const std::string& detail : details) pieces.emplace_back(node.id + " : " + detail);
      const bool endsRun = box == 0 || nodes_[box].id.empty();
      if (vertex.isFinal || vertex.isExit) ++ends;
      if ((vertex.isFinal || (vertex.isExit && endsRun)) &&
          markEnd(node, vertex.leave != ir::kNone, pieces))
        ++drawnEnds;
    }
    if (drawnEnds == 0 || drawnEnds < ends) noteCompletions(box);
    pieces.insert(pieces.end(), nodes_[box].arrows.begin(), nodes_[box].arrows.end());
    return pieces;
  }

  void line(const std::string& text) {
    constexpr std::size_t kDeepestIndent = 20;
    if (text == "}") --depth_;
    out_.text.append(2 * std::min(depth_, kDeepestIndent), ' ');
    out_.text += text + "\n";
    if (text.starts_with("state ") && text.ends_with(" {")) ++depth_;
  }

  const checker::Program& program_;
  const ir::Model& model_;
  std::vector<Node> nodes_;
  std::map<std::string, std::size_t> ids_;  ///< Each with the last number that was put after it.
  std::multimap<std::size_t, const Transition*> completions_;  ///< By source.
  std::vector<std::string> across_;                            ///< Lines for the top level.
  std::map<checker::EventId, std::vector<Arrow>> byInput_;
  std::vector<Piece> pending_;
  std::set<std::string> notes_;
  bool hasEndClass_ = false;
  std::size_t depth_ = 1;
  Statechart out_;
};

}  // namespace

std::optional<Statechart> toStatechart(const checker::System& system) {
  StatechartWriter writer(system);
  if (!writer.unfold()) return std::nullopt;
  return std::move(writer).write();
}

}  // namespace gradus::exports
