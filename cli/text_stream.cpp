#include "text_stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <filesystem>
#include <system_error>
#include <utility>

#include "gradus/compiler/source_provider.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/system/system.hpp"

namespace gradus::cli {
namespace {

constexpr std::size_t kPieceBytes = std::size_t{64} << 10U;
constexpr std::size_t kMostKeptInMemory = std::size_t{8} << 20U;

/// How many bytes at the end of a whole piece may be only the start of a character.
std::size_t unfinishedBytes(std::string_view piece, compiler::Charset charset) {
  using compiler::Charset;
  if (charset == Charset::Utf32Le || charset == Charset::Utf32Be) return 0;
  if (charset == Charset::Utf16Le || charset == Charset::Utf16Be) {
    const auto high =
        static_cast<unsigned char>(piece[piece.size() - (charset == Charset::Utf16Le ? 1 : 2)]);
    return high >= 0xD8 && high < 0xDC ? 2 : 0;
  }
  std::size_t count = 1;
  while (count < 4 && ir::continuesCharacter(piece[piece.size() - count])) ++count;
  return count;
}

/// A message about a piece, with its line counted from the start of the file.
std::string afterLines(std::string message, std::size_t lines) {
  constexpr std::string_view kWord = "line ";
  const std::size_t word = message.find(kWord);
  if (word == std::string::npos) return message;
  const char* start = message.data() + word + kWord.size();
  std::size_t line = 0;
  const char* end = std::from_chars(start, message.data() + message.size(), line).ptr;
  return message.replace(word + kWord.size(), static_cast<std::size_t>(end - start),
                         std::to_string(lines + line));
}

}  // namespace

TextStream::TextStream(std::string path) : path_(std::move(path)) {
  isPipe_ = path_ == "-" || compiler::DiskProvider().isStream(path_);
  open();
}

TextStream::~TextStream() {
  close();
  if (keptRest_ != nullptr) std::fclose(keptRest_);
}

void TextStream::open() {
  std::error_code ignored;
  if (path_ == "-") {
    descriptor_ = system::kStandardInput;
  } else if (!std::filesystem::is_directory(path_, ignored)) {
    descriptor_ = system::openFile(path_, system::OpenMode::Read);
  }
  // The compiler has the words for why a file cannot be read.
  if (descriptor_ < 0) problem_ = compiler::DiskProvider().read(path_).problem;
}

void TextStream::close() {
  if (descriptor_ >= 0 && path_ != "-") system::closeFile(descriptor_);
  descriptor_ = -1;
}

void TextStream::rewind() {
  encoding_.reset();
  bytes_.clear();
  lines_ = 0;
  offset_ = 0;
  if (!isPipe_) {
    close();
    open();
  } else if (keepError_ != 0 || (keptRest_ != nullptr && std::fseek(keptRest_, 0, SEEK_SET) != 0)) {
    problem_ = fmt::format(
        "it must be read twice, and no temporary file can hold it ({}); name a "
        "file, or give --all-outputs",
        std::generic_category().message(keepError_ != 0 ? keepError_ : errno));
  }
}

void TextStream::keep(std::string_view bytes) {
  if (keepError_ != 0) return;
  if (kept_ < kMostKeptInMemory) {
    keptStart_ += bytes;
  } else {
    if (keptRest_ == nullptr) keptRest_ = std::tmpfile();
    if (keptRest_ == nullptr || std::fseek(keptRest_, 0, SEEK_END) != 0 ||
        std::fwrite(bytes.data(), 1, bytes.size(), keptRest_) != bytes.size()) {
      keepError_ = errno;
      return;
    }
  }
  kept_ += bytes.size();
}

std::size_t TextStream::readBytes(char* buffer, std::size_t size) {
  if (offset_ < keptStart_.size()) return keptStart_.copy(buffer, size, offset_);
  const bool isKept = offset_ < kept_;
  const std::ptrdiff_t count = isKept ? static_cast<std::ptrdiff_t>(std::fread(
                                            buffer, 1, std::min(size, kept_ - offset_), keptRest_))
                                      : system::readSome(descriptor_, {buffer, size});
  if (count < 0 || (isKept && count == 0)) {
    problem_ = std::generic_category().message(errno);
    return 0;
  }
  if (isPipe_ && isKeeping_ && !isKept) keep({buffer, static_cast<std::size_t>(count)});
  return static_cast<std::size_t>(count);
}

bool TextStream::readPiece() {
  std::size_t filled = bytes_.size();
  bytes_.resize(kPieceBytes);
  // A terminal would wait again after its end.
  while (filled < kPieceBytes && (descriptor_ >= 0 || offset_ < kept_)) {
    const std::size_t count = readBytes(bytes_.data() + filled, kPieceBytes - filled);
    if (count == 0) {
      close();
      break;
    }
    filled += count;
    offset_ += count;
  }
  bytes_.resize(filled);
  return filled == kPieceBytes;
}

std::string_view TextStream::read() {
  if (!problem_.empty()) return {};
  const bool hasMore = readPiece();
  if (bytes_.empty() || !problem_.empty()) return {};
  std::string piece;
  if (!encoding_) {
    encoding_ = compiler::decode(bytes_).encoding;
  } else if (encoding_->charset != compiler::Charset::Windows1252) {
    // The mark tells `decode` what the start of the file did.
    piece = compiler::encode(
        "", {encoding_->charset,
             encoding_->byteOrderMark || encoding_->charset != compiler::Charset::Utf8});
  }
  const std::size_t whole =
      bytes_.size() - (hasMore ? unfinishedBytes(bytes_, encoding_->charset) : 0);
  piece.append(bytes_, 0, whole);
  bytes_.erase(0, whole);

  compiler::Decoded decoded = compiler::decode(std::move(piece));
  if (guess_.empty()) guess_ = afterLines(std::move(decoded.guess), lines_);
  problem_ = afterLines(std::move(decoded.problem), lines_);
  text_ = std::move(decoded.text).value_or("");
  for (std::size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1))
    ++lines_;
  return text_;
}

}  // namespace gradus::cli
