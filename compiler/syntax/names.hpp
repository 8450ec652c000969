// Each distinct name of a compilation as a small number.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "gradus/ir/source.hpp"

namespace gradus::compiler {

using NameId = std::uint32_t;

class Names {
 public:
  /// The name that a word or a quoted token spells. The token's text must outlive the table.
  /// Spellings with the same NFC form are one name, and the first is kept.
  NameId intern(std::string_view token);

  /// Empty for kNone.
  [[nodiscard]] std::string_view operator[](NameId id) const {
    return id == ir::kNone ? std::string_view() : texts_[id];
  }
  [[nodiscard]] std::size_t size() const { return texts_.size(); }

  /// Marks a name that a broken declaration holds. That may have been meant to declare it, so an
  /// error about the name would only echo the first one.
  void doubt(NameId id);
  /// True also for kNone, which stands for a name that is missing from the text.
  [[nodiscard]] bool isDoubtful(NameId id) const {
    return id == ir::kNone || (id < doubtful_.size() && doubtful_[id]);
  }

 private:
  /// A short name is its own key, so that finding it does not touch the text where it first stood.
  boost::unordered_flat_map<std::uint64_t, NameId> shortIds_;
  boost::unordered_flat_map<std::string_view, NameId, std::hash<std::string_view>> longIds_;
  std::vector<std::string_view> texts_;
  std::deque<std::string> rewritten_;
  std::vector<bool> doubtful_;
};

}  // namespace gradus::compiler
