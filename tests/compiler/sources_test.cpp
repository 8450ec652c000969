// Files, their encodings, and imports.
#include <fmt/format.h>
#include <sys/stat.h>

#include <filesystem>

#include "fixture.hpp"
#include "gradus/compiler/encoding.hpp"
#include "gradus/compiler/limits.hpp"
#include "gradus/ir/characters.hpp"
#include "gradus/ir/queries.hpp"
#include "gradus/support/files.hpp"

namespace gradus::compiler {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

TEST(Encoding, KnownBytesDecodeAndEncodeAgain) {
  for (const Strings& row :
       std::vector<Strings>{{"\xEF\xBB\xBF\xC3\xA9", "é"},
                            {"\x93\x80\xE9", "“€é"},
                            {"\xFF\xFE\xE9\0\x3D\xD8\0\xDE"s, "é😀"},
                            {"\xFE\xFF\0\xE9\xD8\x3D\xDE\0"s, "é😀"},
                            {"a\0\xE9\0"s, "aé"},
                            {"\0a\0\xE9"s, "aé"},
                            {"\xFF\xFE\0\0\0\xF6\x01\0"s, "😀"},
                            {"\0\0\xFE\xFF\0\x01\xF6\0"s, "😀"},
                            {"\xED\xA0\x80", "í\u00A0€"},  // A surrogate is not UTF-8.
                            {"", ""}}) {
    const Decoded decoded = decode(row[0]);
    EXPECT_EQ(decoded.text, row[1]);
    EXPECT_EQ(encode(row[1], decoded.encoding), row[0]);
  }
}

TEST(Encoding, BrokenOrBinaryBytesAreRefused) {
  EXPECT_THAT(decode("\xEF\xBB\xBFok\n\xE9").problem, HasSubstr("UTF-8, but line 2"));
  EXPECT_THAT(decode("\xFF\xFEx\0y"s).problem, HasSubstr("UTF-16, but line 1"));
  EXPECT_THAT(decode("\xFF\xFE\x3D\xD8x\0"s).problem, HasSubstr("UTF-16"));
  EXPECT_THAT(decode("\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s).problem, HasSubstr("binary"));
  EXPECT_THAT(codesOf(compileText("\177ELF\2\1\1\0\0\0\0"s)), ElementsAre("not-text"));
}

TEST(Encoding, AStrayByteDoesNotSpoilTheRestOfUtf8) {
  EXPECT_EQ(decode("a → é // caf\xE9").text, "a → é // café");
  EXPECT_EQ(decode("\x84"
                   "Fu\xDF\x93")
                .text,
            "„Fuß“");  // Its last two bytes are UTF-8 by chance.
}

TEST(Encoding, AccentsMayBeSeparateCharacters) {
  EXPECT_THAT(describe("machine M { entry Öl; state ệ, 한, が; O\u0308l -> e\u0323\u0302 on é;"
                       "\u1112\u1161\u11AB -> か\u3099 on e\u0301; }"),
              testing::IsSupersetOf({"Öl -> ệ on é", "한 -> が on é"}));
}

TEST(Encoding, NamesAreEqualWhenTheirNfcFormsAre) {
  for (const auto& [one, other] : std::vector<std::pair<std::string, std::string>>{
           {"l\u1EC7", "l\u00EA\u0323"},  // Vietnamese, whose marks may come in either order.
           {"l\u1EC7", "le\u0302\u0323"},
           {"\u1F85", "\u03B1\u0314\u0301\u0345"},  // Polytonic Greek.
           {"\u0958", "\u0915\u093C"},              // Devanagari, which NFC leaves apart.
           {"\u0622", "\u0627\u0653"},
           {"\u212B", "\u00C5"}}) {
    EXPECT_TRUE(ir::sameName(one, other));
    const auto model = support::compileModel(
        fmt::format("prop {0}; machine {0} {{ entry a {{{1}}}; }}", one, other));
    EXPECT_THAT(model->props, testing::ElementsAre(one));
    EXPECT_EQ(ir::findMachine(*model, other), 0U);
  }
  EXPECT_FALSE(ir::sameName("\uFB01", "fi"));
  EXPECT_EQ(ir::normalized("e\u0301\xFF"), "e\u0301\xFF");
}

TEST(Encoding, AGuessIsNamedAsTheCauseOfOddCharacters) {
  EXPECT_THAT(rendered(compileText("machine M { entry a; a → a; }\n// caf\xE9")),
              HasSubstr("line 2 is not valid UTF-8"));
}

TEST(Encoding, EveryFormOfAFileReadsAlikeWithTheSamePlaces) {
  const auto text = [](const std::string& end, const std::string& space) {
    return "// café" + end + "machine" + space + "M {" + end + " entry é; é -> é; é -> é;" + end +
           "}";
  };
  for (const Charset charset :
       {Charset::Utf8, Charset::Utf16Le, Charset::Utf16Be, Charset::Windows1252}) {
    for (const std::string ending : {"\n", "\r\n", "\r"}) {
      const bool marked = charset != Charset::Windows1252 && ending != "\n";
      const Compilation compilation =
          compileText(encode(text(ending, "\u00A0"), {charset, marked}));
      EXPECT_EQ(describe(*support::modelOf(compilation)), describe(text("\n", " ")));
      EXPECT_THAT(rendered(compilation), HasSubstr("model.shsm:3:19"));
    }
  }
}

TEST(Imports, AreTransitiveRelativeReadOnceAndBringNoSpecs) {
  const Compilation compilation = compile(
      "app/main.shsm",
      MemoryProvider(
          {{"app/main.shsm", R"(import "../lib/a.shsm"; import "../lib/./b.shsm"; prop p;
                          machine M { entry i; box x : B; i -> x reset c; } spec s: d;)"},
           {"lib/a.shsm", R"(import "b.shsm"; machine Unused { entry i; } spec s: nonsense;)"},
           {"lib/b.shsm", "machine B { entry i; } prop p; clock c; define d = p;"}}));
  const auto model = support::modelOf(compilation);
  EXPECT_EQ(model->files.size(), 3U);
  EXPECT_EQ(model->files[2]->path(), "lib/b.shsm");
  EXPECT_EQ(compilation.imports.size(), 3U);
  EXPECT_EQ(model->specs.size(), 1U);
  EXPECT_EQ(describe(*model).back(), "spec s for M: d");
}

TEST(Imports, ACycleIsOneErrorWhereItStarts) {
  const Compilation compilation =
      compile("a", MemoryProvider({{"a", R"(import "b";)"}, {"b", R"(import "a";)"}}));
  ASSERT_THAT(codesOf(compilation), ElementsAre("import-cycle"));
  EXPECT_EQ(textAt(*compilation.model, compilation.diagnostics[0].span), "\"b\"");
}

TEST(Imports, AMissingOneIsOneErrorAndIsStillListed) {
  const Compilation compilation = compileText(
      R"(import "gone.shsm"; machine M { entry i; box x : B; x.z -> i reset c; } spec s: p;)");
  EXPECT_THAT(codesOf(compilation), ElementsAre("unreadable-file"));
  EXPECT_EQ(compilation.imports.at(0).path, "gone.shsm");
}

TEST(Imports, AClashIsReportedInTheImportingFile) {
  const Compilation compilation =
      compile("a", MemoryProvider({{"a", R"(machine M { entry i; } import "b";)"},
                                   {"b", "machine M { entry i; }"}}));
  ASSERT_THAT(codesOf(compilation), ElementsAre("duplicate-name"));
  EXPECT_EQ(compilation.diagnostics[0].span.file, 0U);
}

/// Endless files, each of which imports the next.
class EndlessImports : public SourceProvider {
 public:
  [[nodiscard]] ReadResult read(const std::string& path) const override {
    return {"import \"" + std::to_string(std::stoi(path) + 1) + "\";", ""};
  }
  [[nodiscard]] std::string identity(const std::string& path) const override { return path; }
};

TEST(Imports, StopAtTheLimit) {
  const Compilation compilation = compile("0", EndlessImports());
  EXPECT_THAT(codesOf(compilation), ElementsAre("limit-exceeded"));
  EXPECT_EQ(compilation.model->files.size(), kMaxFiles);
}

TEST(Disk, SaysWhyAFileCannotBeRead) {
  const support::TempFolder folder;
  const auto problem = [](const std::string& path) {
    return rendered(compile(path, DiskProvider()));
  };
  EXPECT_THAT(problem(folder.path("gone.shsm")), HasSubstr("gone.shsm: no such file"));
  EXPECT_THAT(problem(folder.path()), HasSubstr("it is a folder"));
  std::filesystem::resize_file(folder.write("big.shsm", ""), kMaxFileBytes + 1);
  EXPECT_THAT(problem(folder.path("big.shsm")), HasSubstr("limit of 64 MB"));
  ASSERT_EQ(mkfifo(folder.path("pipe").c_str(), 0600), 0);
  EXPECT_THAT(problem(folder.write("a.shsm", "import \"pipe\";")), HasSubstr("a pipe or a device"));
}

TEST(Disk, FollowsSymbolicLinksAsTheSystemDoes) {
  const support::TempFolder folder;
  folder.write("real/sub/a.shsm", R"(import "../b.shsm";)");
  folder.write("real/b.shsm", "machine B { entry i; }");
  std::filesystem::create_directory_symlink(folder.path("real/sub"), folder.path("link"));
  const auto model = support::loadModel(
      folder.write("main.shsm", R"(import "link/a.shsm"; import "real/b.shsm";)"));
  EXPECT_EQ(model->files.size(), 3U);
}

}  // namespace
}  // namespace gradus::compiler
