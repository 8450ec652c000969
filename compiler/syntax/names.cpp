#include "syntax/names.hpp"

namespace gradus::compiler {

NameId Names::intern(std::string_view token) {
  if (token.starts_with('"')) {
    token.remove_prefix(1);
    if (token.ends_with('"')) token.remove_suffix(1);
    if (token.find('\\') != std::string_view::npos) {
      std::string& text = unescaped_.emplace_back();
      for (std::size_t i = 0; i < token.size(); ++i) {
        if (token.substr(i).starts_with("\\\"") || token.substr(i).starts_with("\\\\")) ++i;
        text += token[i];
      }
      token = text;
    }
  }
  const auto [entry, added] = ids_.try_emplace(token, static_cast<NameId>(texts_.size()));
  if (added) texts_.push_back(token);
  return entry->second;
}

void Names::doubt(NameId id) {
  doubtful_.resize(texts_.size());
  doubtful_[id] = true;
}

}  // namespace gradus::compiler
