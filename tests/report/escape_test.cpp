#include "gradus/output/escape.hpp"

#include <gtest/gtest.h>

namespace gradus::report {
namespace {

TEST(Escape, JsonKeepsEveryCharacter) {
  EXPECT_EQ(jsonString("a\"b\\c\n\x01 é😀"), R"("a\"b\\c\n\u0001 é😀")");
}

TEST(Escape, MarkupCannotOpenATagOrEndAnAttribute) {
  EXPECT_EQ(escapeMarkup("<a b=\"c\">&\x1b\uFFFF"), "&lt;a b=&quot;c&quot;&gt;&amp;\uFFFD\uFFFD");
}

TEST(Escape, ATerminalGetsNoControlCharacter) {
  EXPECT_EQ(escapeControls("\x1b[2J\t\x7f\u009bé"), "\\x1b[2J\\x09\\x7f\\x9bé");
}

TEST(Escape, EachByteThatIsNotUtf8IsReplaced) {
  EXPECT_EQ(escapeControls("caf\xE9.shsm"), "caf\uFFFD.shsm");
  EXPECT_EQ(escapeControls("\xE2\x82"), "\uFFFD\uFFFD");                      // Cut short.
  EXPECT_EQ(escapeControls("\xE0\x80\xAF"), "\uFFFD\uFFFD\uFFFD");            // Overlong.
  EXPECT_EQ(escapeControls("\xED\xA0\x80"), "\uFFFD\uFFFD\uFFFD");            // A surrogate.
  EXPECT_EQ(escapeControls("\xF4\x90\x80\x80"), "\uFFFD\uFFFD\uFFFD\uFFFD");  // Past U+10FFFF.
}

}  // namespace
}  // namespace gradus::report
