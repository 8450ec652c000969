// Runs a fuzz target on every file of a folder, in place of libFuzzer.
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <filesystem>
#include <set>
#include <string>
#include <vector>

#include "gradus/support/files.hpp"

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t*, std::size_t);

// NOLINTNEXTLINE(bugprone-exception-escape): an exception is a finding, and must end the program.
int main(int argc, char** argv) {
  if (argc != 2) {
    std::fprintf(stderr, "usage: %s FOLDER\n", argv[0]);
    return 2;
  }
  const std::set<std::filesystem::path> inputs(std::filesystem::directory_iterator(argv[1]), {});
  for (const std::filesystem::path& input : inputs) {
    std::fprintf(stderr, "%s\n", input.c_str());
    const std::string text = gradus::support::readFile(input);
    // A block of exactly this size, so that AddressSanitizer sees a read past its end.
    const std::vector<std::uint8_t> bytes(text.begin(), text.end());
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
  }
  return inputs.empty() ? 1 : 0;
}
