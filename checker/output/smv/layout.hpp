// Which SMV variables hold the active vertices.
//
// A thread is the root or a region. At most one copy of a machine is active in it at a time, so its
// copies with equal arguments are one module. Its modules are sorted into levels, and each level
// has a variable, its slot, that holds a vertex or `none`.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "gradus/ir/evaluate.hpp"
#include "terms.hpp"

namespace gradus::exports {

struct Thread;

struct Module {
  struct Region {
    ir::VertexId vertex = ir::kNone;
    std::int64_t index = 0;  ///< In an array of regions.
    std::string name;        ///< `seat[0]`
    const Thread* thread = nullptr;
  };

  ir::MachineId id = ir::kNone;
  const ir::Machine* machine = nullptr;
  std::vector<ir::Value> arguments;
  std::string name;  ///< Escaped: `Retry$2`.
  const Thread* thread = nullptr;
  std::uint32_t level = 0;
  /// The slots that entering it sets. The first is its own, unless it is parallel.
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::vector<const Module*> inner;  ///< By vertex, unless it is parallel. Null for a node.
  std::vector<Region> regions;

  [[nodiscard]] ir::Bindings bindings() const { return {arguments}; }
};

struct Thread {
  std::string suffix;  ///< For the names of what it has: `#sender`, or empty for the root.
  std::vector<std::vector<const Module*>> levels;  ///< The first has one module.
  std::vector<const Thread*> regions;              ///< Of its parallel modules.
  std::vector<std::uint32_t> slots;                ///< Those of its own levels.
  bool isFair = false;
  bool isOutermost = false;  ///< There are only parallel machines around it.

  [[nodiscard]] const Module& top() const { return *levels[0][0]; }
};

/// A vertex of a module, or one of its regions.
struct Spot {
  const Module* module = nullptr;
  std::uint32_t index = 0;

  [[nodiscard]] const ir::Vertex& vertex() const;
  /// Null for a node.
  [[nodiscard]] const Module* inner() const;
};

class Layout {
 public:
  Layout(const ir::Model& model, ir::MachineId root, std::vector<ir::Value> arguments,
         Terms& terms);

  [[nodiscard]] const Thread& root() const { return threads_.front(); }
  [[nodiscard]] const std::deque<Thread>& threads() const { return threads_; }
  [[nodiscard]] const std::deque<Module>& modules() const { return modules_; }
  [[nodiscard]] bool hasFairTransition() const;
  /// Lines of the VAR section.
  [[nodiscard]] std::string declarations() const;

  static std::vector<Spot> spotsOf(const Module& module);
  /// The spots of one declared vertex.
  [[nodiscard]] std::vector<Spot> copiesOf(ir::MachineId machine, ir::VertexId vertex) const;
  /// The spots that a path leads through.
  [[nodiscard]] std::vector<Spot> follow(const Module& start, const std::vector<ir::PathStep>& path,
                                         const ir::Bindings& bindings) const;
  /// The same by names, from the root. Nothing if one is wrong.
  [[nodiscard]] std::optional<std::vector<Spot>> follow(
      const std::vector<std::string>& names) const;

  /// The state is at or inside the spot.
  [[nodiscard]] Term at(const Spot& spot) const;
  /// The same for each of a path.
  Term at(const std::vector<Spot>& path);
  /// For each copy of a module: what tells it from the others, while the module is active.
  std::vector<Term> copiesOf(const Module& module);
  /// The slots [begin, end) hold no vertex.
  Term empty(std::uint32_t begin, std::uint32_t end) { return span(false, begin, end); }
  /// The step leaves the slots [begin, end) as they are.
  Term kept(std::uint32_t begin, std::uint32_t end) { return span(true, begin, end); }

 private:
  struct Slot {
    std::string name;
    std::vector<const Module*> modules;
  };

  void addThread(Thread& thread, ir::MachineId machine, std::vector<ir::Value> arguments,
                 std::size_t depth);
  void addRegions(Module& module, Thread& thread, std::size_t depth);
  [[nodiscard]] std::vector<ir::Value> argumentsOf(const ir::Vertex& box,
                                                   const ir::Bindings& bindings) const;
  Term span(bool keep, std::uint32_t begin, std::uint32_t end);

  const ir::Model& model_;
  Terms& terms_;
  std::deque<Thread> threads_;
  std::deque<Module> modules_;
  std::multimap<ir::MachineId, const Module*> byMachine_;
  std::multimap<const Module*, Spot> holders_;  ///< The boxes that each module fills.
  std::vector<Slot> slots_;
  std::set<std::string> spans_;
};

/// The value of a constant expression. It refuses the export if there is none.
ir::Value constantOf(const ir::Model& model, ir::ExprId expr, const ir::Bindings& bindings);
/// The same for a domain.
ir::EvaluatedDomain boundsOf(const ir::Model& model, const ir::Domain& domain,
                             const ir::Bindings& bindings);
/// Each way to extend the bindings by the binders.
std::vector<ir::Bindings> bindAll(const ir::Model& model, const std::vector<ir::BinderId>& binders,
                                  const ir::Bindings& bindings, Terms& terms);

}  // namespace gradus::exports
