#include "input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "gradus/compiler/compile.hpp"
#include "gradus/compiler/render.hpp"
#include "gradus/ir/print.hpp"
#include "gradus/ir/queries.hpp"
#include "output.hpp"

namespace gradus::cli {
namespace {

namespace fs = std::filesystem;

std::string listTexts(const std::vector<std::string>& texts) {
  constexpr std::size_t kMostListed = 8;
  std::string list;
  for (std::size_t i = 0; i < std::min(texts.size(), kMostListed); ++i) {
    list += (i == 0 ? "" : ", ") + texts[i];
  }
  return texts.size() > kMostListed ? list + ", ..." : list;
}

std::string listMachines(const ir::Model& model, const std::vector<ir::MachineId>& machines) {
  std::vector<std::string> names;
  names.reserve(machines.size());
  for (const ir::MachineId machine : machines) names.push_back(model.machines[machine].name);
  return listNames(names);
}

/// The machine's instance with these arguments, such as `(2, true)`, or without them its only one.
std::optional<checker::InstanceId> chooseInstance(const checker::Program& program,
                                                  ir::MachineId machine, std::string arguments) {
  std::erase(arguments, ' ');
  const std::string name = ir::printName(program.model().machines[machine].name);
  std::vector<std::string> known;
  std::vector<checker::InstanceId> matching;
  for (checker::InstanceId id = 0; id < program.instances().size(); ++id) {
    if (program[id].machine != machine) continue;
    std::string own = known.emplace_back(program.printInstance(id)).substr(name.size());
    std::erase(own, ' ');
    if (arguments.empty() || arguments == own) matching.push_back(id);
  }
  if (matching.size() == 1) return matching[0];
  printError(known.empty()
                 ? fmt::format("{} takes arguments, and no box or spec gives it any", name)
                 : fmt::format("name a copy of {} that a box or a spec makes, as in --root '{}'{}",
                               name, known[0],
                               known.size() > 1 ? "; there are: " + listTexts(known) : ""));
  return std::nullopt;
}

/// It does not follow links to folders, which may form cycles.
std::vector<std::string> modelsBelow(const std::string& top) {
  std::vector<std::string> found;
  std::vector<fs::path> folders{top};
  while (!folders.empty()) {
    const fs::path folder = std::move(folders.back());
    folders.pop_back();
    std::error_code problem;
    for (fs::directory_iterator entry(folder, problem); !problem && entry != fs::end(entry);
         entry.increment(problem)) {
      std::error_code broken;
      if (entry->path().filename().string().starts_with('.')) continue;
      if (entry->is_directory(broken)) {
        if (!entry->is_symlink(broken)) folders.push_back(entry->path());
      } else if (entry->path().extension() == ".shsm") {
        found.push_back(entry->path().string());
      }
    }
    if (problem) found.push_back(folder.string());
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace

void printDiagnostics(const ir::Model& model, const std::vector<ir::Diagnostic>& diagnostics) {
  const bool colour = stderrHasColour();
  for (const ir::Diagnostic& diagnostic : diagnostics) {
    printToStderr(compiler::renderDiagnostic(model, diagnostic, colour) + "\n");
  }
}

std::string whyNotWrite(const fs::path& output, const std::vector<std::string>& inputs) {
  std::error_code absent;
  if (output.empty() || output == "-" || fs::is_directory(output, absent)) return {};
  for (const std::string& input : inputs) {
    if (fs::is_regular_file(input, absent) && fs::equivalent(input, output, absent)) {
      return "--output would overwrite the model, " + input;
    }
  }
  // Writing follows symbolic links.
  for (const fs::path& path : {output, fs::weakly_canonical(output, absent)}) {
    if (path.extension() == ".shsm") {
      return "--output must not take the place of a model (.shsm), " + path.string();
    }
  }
  return {};
}

std::string whyNotWrite(const fs::path& output, const ir::Model& model) {
  std::vector<std::string> inputs;
  inputs.reserve(model.files.size());
  for (const auto& file : model.files) inputs.push_back(file->path());
  return whyNotWrite(output, inputs);
}

std::vector<std::string> unknownConstants(const Constants& constants,
                                          const std::vector<const ir::Model*>& models) {
  std::vector<std::string> known;
  for (const ir::Model* model : models) {
    for (const ir::Constant& constant : model->constants) {
      const bool isMember = constant.expression == ir::kNone;
      if (!isMember && std::ranges::count(known, constant.name) == 0)
        known.push_back(constant.name);
    }
  }
  std::vector<std::string> messages;
  for (const compiler::ConstantOverride& given : constants) {
    const auto declares = [&](const ir::Model* model) {
      return ir::findConstant(*model, given.name) != ir::kNone;
    };
    if (std::ranges::any_of(models, declares)) continue;
    messages.push_back(
        fmt::format("--const: no constant is named `{}`; {}", given.name,
                    known.empty() ? "there are no constants" : "there are: " + listNames(known)));
  }
  return messages;
}

std::shared_ptr<const checker::Program> loadModel(const std::string& path,
                                                  const Constants& constants,
                                                  const std::string& output) {
  const compiler::Compilation compilation =
      compiler::compile(path, compiler::DiskProvider(), {.constants = constants});
  printDiagnostics(*compilation.model, compilation.diagnostics);
  if (const std::string reason = whyNotWrite(output, *compilation.model); !reason.empty()) {
    printError(reason);
    return nullptr;
  }
  if (!compilation.ok) return nullptr;
  const std::vector<std::string> unknown = unknownConstants(constants, {compilation.model.get()});
  for (const std::string& message : unknown) printError(message);
  if (!unknown.empty()) return nullptr;
  const checker::Instantiation made = checker::instantiate(compilation.model);
  printDiagnostics(*compilation.model, made.errors);
  return made.program;
}

std::optional<checker::InstanceId> chooseRoot(const checker::Program& program,
                                              const std::string& name) {
  const ir::Model& model = program.model();
  const std::string& file = model.files[0]->path();
  const std::vector<ir::MachineId> tops = ir::topMachines(model);
  if (!name.empty()) {
    if (const ir::MachineId id = ir::findMachine(model, name); id != ir::kNone) {
      return chooseInstance(program, id, {});
    }
    const std::string machine = name.substr(0, name.find('('));
    if (const ir::MachineId id = ir::findMachine(model, machine); id != ir::kNone) {
      return chooseInstance(program, id, name.substr(machine.size()));
    }
    printError(fmt::format("{} has no machine named {}{}", file, ir::printName(machine),
                           tops.empty() ? "" : "; try " + listMachines(model, tops)));
  } else if (tops.size() == 1) {
    return chooseInstance(program, tops[0], {});
  } else if (tops.empty()) {
    printError(fmt::format("{} declares no machine to start from; name one with --root", file));
  } else {
    printError(fmt::format("{} has several machines that no box uses ({}); name one with --root",
                           file, listMachines(model, tops)));
  }
  return std::nullopt;
}

std::vector<std::string> expandFolders(const std::vector<std::string>& paths) {
  std::vector<std::string> files;
  std::set<std::string> seen;
  for (const std::string& path : paths) {
    std::error_code unreadable;
    std::vector<std::string> found;
    if (path != "-" && fs::is_directory(path, unreadable)) found = modelsBelow(path);
    if (found.empty()) found.push_back(path);
    for (std::string& file : found) {
      if (seen.insert(compiler::DiskProvider().identity(file)).second) {
        files.push_back(std::move(file));
      }
    }
  }
  return files;
}

std::string listNames(std::vector<std::string> names) {
  for (std::string& name : names) name = ir::printName(name);
  return listTexts(names);
}

}  // namespace gradus::cli
