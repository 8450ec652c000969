#include "source/loader.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "gradus/compiler/encoding.hpp"
#include "gradus/compiler/limits.hpp"
#include "gradus/ir/codes.hpp"
#include "gradus/system/system.hpp"
#include "syntax/reader.hpp"
#include "syntax/text.hpp"

namespace gradus::compiler {
namespace {

class Loader {
 public:
  Loader(const SourceProvider& sources, ir::Model& model, Sink& sink)
      : sources_(sources), model_(model), sink_(sink) {}

  Program load(const std::string& path) {
    const std::string shown = displayPath(path);
    open(shown, sources_.identity(path), textOf(sources_.read(path), shown, {0, 0, 0}));
    while (!open_.empty()) {
      OpenFile& top = open_.back();
      if (top.importsDone < top.tree.imports.size() && !sink_.closed()) {
        follow(top.tree.imports[top.importsDone++]);
      } else {
        isOpen_[top.tree.id] = false;
        program_.files.push_back(std::move(top.tree));
        open_.pop_back();
      }
    }
    return std::move(program_);
  }

 private:
  /// A file whose imports are being read.
  struct OpenFile {
    syntax::File tree;
    std::size_t importsDone = 0;
  };

  Decoded textOf(ReadResult read, const std::string& path, const ir::Span& place) {
    if (read.bytes && read.bytes->size() > kMaxFileBytes) read = ReadResult::overLimit();
    std::string_view failure =
        read.tooLarge ? ir::codes::kLimitExceeded : ir::codes::kUnreadableFile;
    if (read.bytes) {
      Decoded decoded = decode(std::move(*read.bytes));
      if (decoded.text) return decoded;
      failure = ir::codes::kNotText;
      read.problem = decoded.problem;
    }
    sink_.error(failure, place, fmt::format("cannot read {}: {}", path, read.problem));
    program_.lacksFile = true;
    return {};
  }

  ir::FileId open(const std::string& path, const std::string& identity, Decoded decoded) {
    const auto id = static_cast<ir::FileId>(model_.files.size());
    model_.files.push_back(
        std::make_shared<const ir::SourceFile>(path, std::move(decoded.text).value_or("")));
    known_[identity] = id;
    isOpen_.push_back(true);
    syntax::File& tree = open_.emplace_back().tree;
    tree.id = id;
    readFile({model_.files[id]->text(), tree, program_.names, sink_});
    if (!decoded.guess.empty()) explainOddCharacters(id, decoded.guess);
    return id;
  }

  void explainOddCharacters(ir::FileId file, const std::string& guess) {
    const std::string_view text = model_.files[file]->text();
    for (ir::Diagnostic& diagnostic : sink_.reported()) {
      const ir::Span& span = diagnostic.span;
      if (span.file == file && !isAscii(text.substr(span.begin, span.end - span.begin))) {
        diagnostic.notes.push_back({guess, {}});
      }
    }
  }

  [[nodiscard]] std::string pathOf(const syntax::Name& import) const {
    const std::filesystem::path importer = model_.files[import.span.file]->path();
    const std::filesystem::path joined = importer.parent_path() / program_.names[import.id];
    const std::string tidy = joined.lexically_normal().generic_string();
    if (tidy == "-" || tidy.empty()) return "./" + tidy;  // Not standard input.
    // After a symbolic link, `..` does not undo the step before it.
    const bool same =
        tidy == joined || sources_.identity(tidy) == sources_.identity(joined.string());
    return same ? tidy : joined.generic_string();
  }

  void follow(syntax::Name import) {
    if (import.id == ir::kNone) {
      program_.lacksFile = true;
      return;
    }
    const std::string path = pathOf(import);
    const std::string identity = sources_.identity(path);
    ir::FileId file = ir::kNone;
    if (const auto known = known_.find(identity); known != known_.end()) {
      file = known->second;
      if (isOpen_[file]) reportCycle(import, file);
    } else if (model_.files.size() == kMaxFiles) {
      sink_.limitExceeded(import.span,
                          fmt::format("this import passes the limit of {} files", kMaxFiles));
    } else {
      ReadResult read = sources_.isStream(path)
                            ? ReadResult{std::nullopt, "it is a pipe or a device, not a file"}
                            : sources_.read(path);
      if (Decoded decoded = textOf(std::move(read), path, import.span); decoded.text) {
        file = open(path, identity, std::move(decoded));
      }
    }
    program_.imports.push_back({import.span, path, file});
  }

  void reportCycle(const syntax::Name& closing, ir::FileId file) {
    constexpr std::size_t kMostNotes = 5;
    std::size_t first = open_.size() - 1;
    while (open_[first].tree.id != file) --first;
    // The error goes where the cycle starts, which is nearest to the file that the user has open.
    const auto importIn = [&](std::size_t i) {
      return open_[i].tree.imports[open_[i].importsDone - 1].span;
    };
    ir::Diagnostic& error = sink_.error(
        ir::codes::kImportCycle, first + 1 == open_.size() ? closing.span : importIn(first),
        fmt::format("{} imports itself", model_.files[file]->path()));
    for (std::size_t i = first + 1; i < open_.size() && i <= first + kMostNotes; ++i) {
      error.notes.push_back({"by way of this import", importIn(i)});
    }
  }

  const SourceProvider& sources_;
  ir::Model& model_;
  Sink& sink_;
  Program program_;
  std::vector<OpenFile> open_;
  std::vector<bool> isOpen_;
  std::map<std::string, ir::FileId> known_;
};

}  // namespace

Program loadProgram(const std::string& path, const SourceProvider& sources, ir::Model& model,
                    Sink& sink) {
  return Loader(sources, model, sink).load(system::withSlashes(path));
}

}  // namespace gradus::compiler
