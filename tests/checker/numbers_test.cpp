#include <gtest/gtest.h>

#include "fixture.hpp"

namespace gradus::checker {
namespace {

TEST(Naturals, CrossTwoToTheSixtyThreeBothWays) {
  const Natural edge = powerOfTwo(63);
  EXPECT_EQ(edge.str(), "9223372036854775808");
  EXPECT_EQ(edge.reportStr(), "many");
  EXPECT_EQ((edge - 1).reportStr(), "9223372036854775807");
  EXPECT_EQ(edge + edge - edge - edge, 0U);
  EXPECT_LT(edge - 1, edge);
  EXPECT_LT(edge, edge + 1);
}

TEST(Naturals, ParseOnlyDecimals) {
  EXPECT_EQ(Natural::parse("010"), Natural(10));
  EXPECT_EQ(Natural::parse(powerOfTwo(300).str()), powerOfTwo(300));
  for (const char* text : {"", "-1", "0x10", "1 "}) EXPECT_EQ(Natural::parse(text), std::nullopt);
}

TEST(Naturals, ReadWell) {
  EXPECT_EQ(Natural(1820).readable(), "1,820");
  EXPECT_EQ(powerOfTwo(1002).readable(), "about 4.3e301");
  EXPECT_EQ(Natural::parse("99999999999999999999").value().readable(), "about 1.0e20");
}

TEST(Counts, SaturateWithoutBecomingInfinite) {
  const Count large = std::uint64_t{1} << 62U;
  EXPECT_EQ(large + large, Count::many());
  EXPECT_EQ(large * large, Count::many());
  EXPECT_EQ(Count::many() + Count::infinite(), Count::infinite());
  EXPECT_EQ(Count::infinite() * 0, 0U);
}

}  // namespace
}  // namespace gradus::checker
