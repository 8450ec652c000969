// GraphWalker's JSON: flat models, which shared states join into one machine.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>
#include <unordered_map>
#include <utility>

#include "readers.hpp"
#include "variables.hpp"

namespace gradus::importer {
namespace {

/// A model, a vertex or an edge.
struct Element {
  std::size_t line = 0;
  /// Its members that are strings, numbers or lists of them, and those of its "properties".
  std::map<std::string, Texts, std::less<>> members;
  std::vector<Element> vertices;
  std::vector<Element> edges;

  [[nodiscard]] Texts list(std::string_view key) const {
    const auto found = members.find(key);
    return found == members.end() ? Texts() : found->second;
  }
  [[nodiscard]] std::string text(std::string_view key) const {
    const auto found = members.find(key);
    return found == members.end() ? "" : found->second[0];
  }
};

/// It reads events, not a tree, which would lose the lines.
class ElementReader final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit ElementReader(std::string_view text) : text_(text), stream_(std::string(text)) {}

  Element file;
  std::vector<Element> models;

  void read() {
    nlohmann::json::sax_parse(stream_, this, nlohmann::json::input_format_t::json, true, true);
  }

  bool null() override { return true; }
  bool boolean(bool value) override { return add(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return add(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return add(std::to_string(value)); }
  bool number_float(number_float_t /*value*/, const string_t& text) override { return add(text); }
  bool string(string_t& value) override { return add(value); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool key(string_t& value) override {
    open_.back().key = value;
    return true;
  }
  bool start_array(std::size_t /*size*/) override {
    open_.push_back(open_.empty() ? Scope() : open_.back());
    open_.back().isList = true;
    return true;
  }
  bool start_object(std::size_t /*size*/) override {
    const Scope outer = open_.empty() ? Scope() : open_.back();
    Scope scope{open_.empty() ? &file : nullptr};
    if (outer.element == &file && outer.key == "models" && outer.isList) {
      scope.element = &models.emplace_back(Element{line()});
    } else if (!models.empty() && outer.element == &models.back() && outer.isList &&
               (outer.key == "vertices" || outer.key == "edges")) {
      scope.element = &(outer.key == "edges" ? models.back().edges : models.back().vertices)
                           .emplace_back(Element{line()});
    } else if (outer.element != &file && outer.key == "properties" && !outer.isProperties) {
      scope = {outer.element, "", false, true};
    }
    open_.push_back(std::move(scope));
    return true;
  }
  bool end_object() override {
    open_.pop_back();
    return true;
  }
  bool end_array() override { return end_object(); }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view reason = error.what();
    const std::size_t start = reason.substr(0, 120).find(" - ");
    refuse(line(),
           "this is not valid JSON: " +
               excerpt(start == std::string_view::npos ? reason : reason.substr(start + 3)));
  }

 private:
  struct Scope {
    Element* element = nullptr;  ///< Null inside what is not read.
    std::string key;
    bool isList = false;
    bool isProperties = false;
  };

  /// Of the last character read.
  std::size_t line() {
    const std::streamoff read = stream_.rdbuf()->pubseekoff(0, std::ios::cur, std::ios::in);
    for (; counted_ + 1 < static_cast<std::size_t>(std::max<std::streamoff>(read, 0)); ++counted_) {
      if (text_[counted_] == '\n' || (text_[counted_] == '\r' && text_[counted_ + 1] != '\n'))
        ++line_;
    }
    return line_;
  }

  bool add(std::string value) {
    if (open_.empty() || open_.back().element == nullptr) return true;
    const Scope& scope = open_.back();
    // A line break may end a statement.
    if (scope.key == "actions") std::replace(value.begin(), value.end(), '\n', ';');
    scope.element->members[(scope.isProperties ? "." : "") + scope.key].push_back(oneLine(value));
    return true;
  }

  std::string_view text_;
  std::istringstream stream_;
  std::vector<Scope> open_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
};

class ModelJoiner {
 public:
  explicit ModelJoiner(const std::vector<Element>& models)
      : models_(models), vertices_(models.size()) {}

  Statechart join(const std::string& name) {
    const auto starting = std::find_if(models_.begin(), models_.end(), [](const Element& model) {
      return !model.text("startElementId").empty();
    });
    start_ = static_cast<std::size_t>(starting - models_.begin());
    chart_.name = models_.size() > 1 && !name.empty()
                      ? name
                      : (starting == models_.end() ? models_[0] : *starting).text("name");
    findSharedStates();
    for (std::size_t model = 0; model < models_.size(); ++model) {
      noteModel(model);
      for (const Element& vertex : models_[model].vertices) addVertex(model, vertex);
    }
    if (chart_.vertices.empty()) refuse(models_[0].line, "the model has no vertices");
    for (std::size_t model = 0; model < models_.size(); ++model) {
      for (const Element& edge : models_[model].edges) addEdge(model, edge);
    }
    if (starting != models_.end() && chart_.regions[kTop].initial == kNone) {
      refuse(starting->line,
             fmt::format("the \"startElementId\" `{}` is no vertex or edge of this model",
                         excerpt(starting->text("startElementId"))));
    }
    addJumps();
    translateScripts(chart_, scripts_);
    return std::move(chart_);
  }

 private:
  struct Shared {
    std::set<std::size_t> models;
    bool hasActions = false;
    std::vector<std::pair<std::size_t, VertexId>> vertices;  ///< Each with its model.
  };

  void findSharedStates() {
    for (std::size_t model = 0; model < models_.size(); ++model) {
      for (const Element& vertex : models_[model].vertices) {
        if (vertex.text("sharedState").empty()) continue;
        Shared& shared = shared_[vertex.text("sharedState")];
        shared.models.insert(model);
        shared.hasActions = shared.hasActions || !vertex.list("actions").empty();
      }
    }
  }

  void noteModel(std::size_t index) {
    const Element& model = models_[index];
    const std::string name =
        model.text("name").empty() ? "the model" : "`" + model.text("name") + "`";
    if (!model.text("generator").empty())
      chart_.comments.push_back(
          fmt::format("The generator of {}: {}", name, model.text("generator")));
    if (const Texts path = model.list("predefinedPathEdgeIds"); !path.empty()) {
      chart_.untranslated(
          chart_.comments, model.line,
          fmt::format("the predefined path {} is left out, so any path may be taken",
                      fmt::join(path, ", ")));
    }
    if (index != start_ && !model.text("startElementId").empty()) {
      chart_.guess(
          chart_.comments, model.line,
          fmt::format("{} has a start too, but runs begin in the first model that has one", name));
    }
    scripts_.push_back({index, model.line, "", model.list("actions")});
  }

  void noteElement(const Element& element, Texts& comments) {
    for (const auto& [key, lead] :
         {std::pair(".description", "Description"), std::pair("requirements", "Requirement"),
          std::pair("weight", "Weight"), std::pair("dependency", "Dependency")}) {
      for (const std::string& value : element.list(key)) {
        if (!value.empty() && value != "0" && value != "0.0")
          comments.push_back(fmt::format("{}: {}", lead, value));
      }
    }
    if (element.text(".blocked") == "true") {
      chart_.untranslated(comments, element.line,
                          fmt::format("`{}` is marked as blocked, but is kept", nameOf(element)));
    }
  }

  static std::string nameOf(const Element& element) {
    return element.text(element.text("name").empty() ? "id" : "name");
  }

  [[nodiscard]] bool isStart(std::size_t model, const Element& element) const {
    return model == start_ && element.text("id") == models_[model].text("startElementId");
  }

  void addVertex(std::size_t model, const Element& element) {
    if (element.text("id").empty()) refuse(element.line, "this vertex has no \"id\"");
    const auto found = shared_.find(element.text("sharedState"));
    Shared* shared =
        found != shared_.end() && found->second.models.size() > 1 ? &found->second : nullptr;
    // Without actions, the vertices of a shared state are as good as one.
    const bool isMerged = shared != nullptr && !shared->hasActions && !shared->vertices.empty();
    const VertexId vertex = isMerged ? shared->vertices[0].second
                                     : chart_.addVertex(names_.unique(nameOf(element)), Kind::State,
                                                        kTop, element.line);
    if (!vertices_[model].emplace(element.text("id"), vertex).second) {
      refuse(element.line, fmt::format("another vertex of this model has the id `{}`",
                                       excerpt(element.text("id"))));
    }
    Texts& comments = chart_.vertices[vertex].comments;
    if (!isMerged && chart_.vertices[vertex].name != nameOf(element)) {
      chart_.guess(comments, element.line,
                   fmt::format("another vertex is named `{}` too, so this one is `{}`",
                               nameOf(element), chart_.vertices[vertex].name));
    }
    if (shared != nullptr && !isMerged) {
      shared->vertices.emplace_back(model, vertex);
      comments.push_back("Shared state: " + found->first);
    } else if (isMerged && chart_.vertices[vertex].name != nameOf(element)) {
      comments.push_back("Also named: " + nameOf(element));
    }
    noteElement(element, comments);
    if (!element.list("actions").empty()) {
      scripts_.push_back({model, element.line, "", element.list("actions"), vertex, SIZE_MAX,
                          isStart(model, element)});
    }
    if (isStart(model, element))
      chart_.addTransition(chart_.pseudostate(kTop, Kind::Initial, element.line), vertex,
                           element.line);
  }

  void addEdge(std::size_t model, const Element& edge) {
    const auto vertexAt = [&](std::string_view key) {
      const auto found = vertices_[model].find(edge.text(key));
      return found == vertices_[model].end() ? kNone : found->second;
    };
    const VertexId source = vertexAt("sourceVertexId");
    const VertexId target = vertexAt("targetVertexId");
    if (target == kNone) {
      refuse(edge.line,
             fmt::format("the \"targetVertexId\" of the edge `{}` is no vertex of its model",
                         excerpt(nameOf(edge))));
    }
    const bool starts = isStart(model, edge) || (source == kNone && start_ == models_.size());
    const VertexId initial = starts ? chart_.pseudostate(kTop, Kind::Initial, edge.line) : kNone;
    // Older files draw the start as a vertex of its own.
    const bool isDrawn =
        starts && source != kNone && isOnlyAStart(model, edge.text("sourceVertexId"));
    if (isDrawn) {
      chart_.addTransition(initial, source, edge.line);
    } else if (starts) {
      addTransition(model, edge, initial, target, true);
    }
    if (source != kNone) {
      addTransition(model, edge, source, target, isDrawn);
    } else if (!starts) {
      const Texts actions = edge.list("actions");
      chart_.untranslated(
          chart_.vertices[target].comments, edge.line,
          fmt::format("the edge `{}` has no source and is not the start, so nothing takes it{}{}",
                      nameOf(edge), actions.empty() ? "" : ": ", fmt::join(actions, " ")));
    }
  }

  /// Whether one edge leaves the vertex, none enters it, and it has nothing of its own.
  bool isOnlyAStart(std::size_t model, const std::string& id) {
    const Element& in = models_[model];
    chart_.spend(in.edges.size() + in.vertices.size());
    const auto countAt = [&](std::string_view key) {
      return std::count_if(in.edges.begin(), in.edges.end(),
                           [&](const Element& edge) { return edge.text(key) == id; });
    };
    return countAt("sourceVertexId") == 1 && countAt("targetVertexId") == 0 &&
           std::any_of(in.vertices.begin(), in.vertices.end(), [&](const Element& vertex) {
             return vertex.text("id") == id && vertex.text("sharedState").empty() &&
                    vertex.list("actions").empty() && !isStart(model, vertex);
           });
  }

  void addTransition(std::size_t model, const Element& edge, VertexId source, VertexId target,
                     bool starts) {
    scripts_.push_back({model, edge.line, edge.text("guard"), edge.list("actions"), kNone,
                        chart_.transitions.size(), starts});
    Transition& transition = chart_.addTransition(source, target, edge.line);
    transition.event = edge.text("name");
    noteElement(edge, transition.comments);
  }

  void addJumps() {
    for (const auto& entry : shared_) {
      for (const auto& [fromModel, from] : entry.second.vertices) {
        for (const auto& [toModel, to] : entry.second.vertices) {
          chart_.spend(kStepsPerTransition);
          if (fromModel != toModel) chart_.addTransition(from, to, chart_.vertices[from].line);
        }
      }
    }
  }

  const std::vector<Element>& models_;
  std::size_t start_ = 0;  ///< The model in which runs begin; past the last if none has a start.
  Statechart chart_;
  Namer names_;
  std::vector<std::unordered_map<std::string, VertexId>> vertices_;  ///< By model, then by id.
  std::map<std::string, Shared> shared_;
  std::vector<Script> scripts_;
};

}  // namespace

Statechart readGraphWalker(std::string_view text) {
  ElementReader reader(text);
  reader.read();
  if (reader.models.empty()) refuse(1, "this is not a GraphWalker file: it has no \"models\"");
  return ModelJoiner(reader.models).join(reader.file.text("name"));
}

}  // namespace gradus::importer
