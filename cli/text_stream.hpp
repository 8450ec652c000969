// Reading a file or a pipe of any length as UTF-8 text, in any encoding that the compiler reads.
#pragma once

#include <cstddef>
#include <cstdio>
#include <optional>
#include <string>
#include <string_view>

#include "gradus/checker/replay.hpp"
#include "gradus/compiler/encoding.hpp"

namespace gradus::cli {

class TextStream final : public replay::TextSource {
 public:
  /// `-` is standard input.
  explicit TextStream(std::string path);
  ~TextStream() override;
  TextStream(const TextStream&) = delete;
  TextStream& operator=(const TextStream&) = delete;

  std::string_view read() override;
  void rewind() override;
  void stopKeeping() override { isKeeping_ = false; }

  /// Why the text ended early, if it did.
  [[nodiscard]] const std::string& problem() const { return problem_; }
  /// Why its encoding had to be guessed, if it had.
  [[nodiscard]] const std::string& guess() const { return guess_; }

 private:
  void open();
  void close();
  /// Appends to `bytes_` until it is a whole piece. False at the end.
  bool readPiece();
  std::size_t readBytes(char* buffer, std::size_t size);
  void keep(std::string_view bytes);

  std::string path_;
  int descriptor_ = -1;
  std::string problem_;
  std::string guess_;

  std::optional<compiler::Encoding> encoding_;
  std::string bytes_;  ///< Read, but not yet decoded.
  std::string text_;
  std::size_t lines_ = 0;  ///< Before `bytes_`.

  // A pipe cannot be read twice, so what it gave is kept: the start in memory, and the rest in a
  // temporary file.
  bool isPipe_ = false;
  bool isKeeping_ = true;
  std::string keptStart_;
  std::FILE* keptRest_ = nullptr;
  std::size_t kept_ = 0;
  std::size_t offset_ = 0;
  int keepError_ = 0;
};

}  // namespace gradus::cli
