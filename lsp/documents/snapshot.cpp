#include "documents/snapshot.hpp"

#include <algorithm>
#include <utility>

#include "documents/uri.hpp"

namespace gradus::lsp {

/// Serves the compiler, and records what it asks for.
class Snapshot::Reader : public compiler::SourceProvider {
 public:
  Reader(const Sources& sources, Snapshot& snapshot) : sources_(&sources), snapshot_(&snapshot) {}

  [[nodiscard]] compiler::ReadResult read(const std::string& path) const override {
    const std::string key = identity(path);
    snapshot_->used_.insert(key);
    const auto buffer = sources_->buffers.find(key);
    if (buffer == sources_->buffers.end()) {
      snapshot_->stamps_[path] = sources_->disk->stamp(path);
      return sources_->disk->read(path);
    }
    std::string text = buffer->second.file->text();
    // The compiler would drop the mark, but the editor counts it as a column.
    if (text.starts_with(kByteOrderMark)) text.replace(0, kByteOrderMark.size(), " ");
    return {.bytes = std::move(text)};
  }

  [[nodiscard]] std::string identity(const std::string& path) const override {
    return sources_->disk->identity(path);
  }

  [[nodiscard]] bool isStream(const std::string& path) const override {
    return sources_->disk->isStream(path);
  }

 private:
  const Sources* sources_;
  Snapshot* snapshot_;
};

Snapshot::Snapshot(const Sources& sources, const std::string& path, const std::stop_token& stop)
    : disk_(sources.disk), constants_(sources.constants) {
  const Reader reader(sources, *this);
  compilation_ = compiler::compile(path, reader,
                                   {.indexSymbols = true, .stop = stop, .constants = constants_});
  if (compilation_.ok) {
    checker::Instantiation instances = checker::instantiate(compilation_.model);
    program_ = std::move(instances.program);
    compilation_.ok = program_ != nullptr;
    for (auto& error : instances.errors) compilation_.diagnostics.push_back(std::move(error));
  }
  for (const auto& file : model().files) {
    const std::string& filePath = files_.empty() ? path : file->path();
    std::string key = reader.identity(filePath);
    const auto buffer = sources.buffers.find(key);
    std::string fileUri =
        buffer != sources.buffers.end() ? buffer->second.uri : uriOfPath(filePath);
    files_.push_back({std::move(fileUri), std::move(key), Positions(file)});
  }
}

std::optional<ir::FileId> Snapshot::fileWith(const std::string& identity) const {
  for (ir::FileId file = 0; file < files_.size(); ++file) {
    if (files_[file].identity == identity) return file;
  }
  return std::nullopt;
}

std::string_view Snapshot::text(const ir::Span& span) const {
  return std::string_view(model().files[span.file]->text())
      .substr(span.begin, span.end - span.begin);
}

Range Snapshot::range(const ir::Span& span) const {
  if (span.file == ir::kNone) return {};
  return files_[span.file].positions.between(span.begin, span.end);
}

Location Snapshot::location(const ir::Span& span) const {
  return {uri(span.file == ir::kNone ? 0 : span.file), range(span)};
}

const compiler::Occurrence* Snapshot::occurrenceAt(Position position) const {
  const std::uint32_t offset = offsetOf(main(), position);
  const auto& all = index().occurrences;
  const auto found = std::partition_point(all.begin(), all.end(), [&](const auto& occurrence) {
    return occurrence.span.file == 0 && occurrence.span.end < offset;
  });
  const bool touches = found != all.end() && found->span.contains({0, offset, offset});
  return touches && found->symbol != ir::kNone ? &*found : nullptr;
}

bool haveChanged(const Stamps& stamps, const Disk& disk) {
  return std::any_of(stamps.begin(), stamps.end(),
                     [&](const auto& file) { return file.second != disk.stamp(file.first); });
}

std::shared_ptr<const Snapshot> Snapshot::withText(std::string text,
                                                   const std::stop_token& stop) const {
  Sources sources{disk_, {}, constants_};
  for (ir::FileId file = 0; file < files_.size(); ++file) {
    sources.buffers[identity(file)] = {uri(file), model().files[file]};
  }
  sources.buffers[identity(0)].file =
      std::make_shared<const ir::SourceFile>(main().path(), std::move(text));
  return std::make_shared<const Snapshot>(sources, main().path(), stop);
}

bool Snapshot::hasSameTextAs(const Snapshot& other) const {
  if (this == &other) return true;
  if (files_.size() != other.files_.size() || constants_ != other.constants_) return false;
  for (ir::FileId file = 0; file < files_.size(); ++file) {
    if (model().files[file]->text() != other.model().files[file]->text()) return false;
    if (identity(file) != other.identity(file)) return false;
  }
  return compilation_.ok == other.compilation_.ok;
}

LazySnapshot::LazySnapshot(Sources sources, std::string path, std::stop_token stop)
    : sources_(std::move(sources)), path_(std::move(path)), stop_(std::move(stop)) {}

std::shared_ptr<const Snapshot> LazySnapshot::get() {
  const std::lock_guard lock(compiling_);
  if (!ready_) {
    snapshot_ = std::make_shared<const Snapshot>(sources_, path_, stop_);
    sources_ = {};
    ready_ = true;
  }
  return snapshot_;
}

}  // namespace gradus::lsp
