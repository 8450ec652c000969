#include "syntax/names.hpp"

#include "gradus/ir/characters.hpp"
#include "syntax/text.hpp"

namespace gradus::compiler {

NameId Names::intern(std::string_view token) {
  if (token.starts_with('"')) {
    token.remove_prefix(1);
    if (token.ends_with('"')) token.remove_suffix(1);
    if (token.find('\\') != std::string_view::npos) {
      std::string& text = rewritten_.emplace_back();
      for (std::size_t i = 0; i < token.size(); ++i) {
        if (token.substr(i).starts_with("\\\"") || token.substr(i).starts_with("\\\\")) ++i;
        text += token[i];
      }
      token = text;
    }
  }
  std::string_view key = token;
  if (!isAscii(token)) {
    std::string composed = ir::normalized(token);
    if (composed != token) key = rewritten_.emplace_back(std::move(composed));
  }
  const auto fresh = static_cast<NameId>(texts_.size());
  NameId id = fresh;
  if (std::uint64_t packed = 0; key.size() <= sizeof packed) {
    for (const char byte : key) packed = packed << 8U | static_cast<unsigned char>(byte);
    id = shortIds_.try_emplace(packed, fresh).first->second;
  } else {
    id = longIds_.try_emplace(key, fresh).first->second;
  }
  if (id == fresh) texts_.push_back(token);
  return id;
}

void Names::doubt(NameId id) {
  doubtful_.resize(texts_.size());
  doubtful_[id] = true;
}

}  // namespace gradus::compiler
