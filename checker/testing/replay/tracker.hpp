// Moving a set of situations along a log. Any moves that the log would not show may lie between two
// of its entries.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "alphabet.hpp"
#include "situations.hpp"

namespace gradus::replay {

/// When an entry may really have happened, in the model's unit.
struct Moment {
  checker::Time earliest;
  checker::Time latest;
};

/// Its results are incomplete once the budget has run out, or a set has overflowed.
class Tracker {
 public:
  /// Which outputs the alphabet shows must not change while it lives.
  Tracker(const checker::ClockSpace& space, Alphabet& alphabet, checker::Budget& budget);

  /// The initial state, entered at some time of the moment.
  Situations initial(const Moment& moment);
  /// All that the model can reach, at some time of the moment.
  Situations anywhere(const Moment& moment);

  /// Lets time pass up to a moment, with the moves that the log would not show. The result lasts
  /// until the next call, and may lack situations that end before the moment.
  const Situations& wait(const Situations& from, const Moment& until);
  /// Adds to `to` where a signal leads, if it comes at `earliest` or later.
  void take(const Situations& from, const Signal& signal, const checker::Time& earliest,
            Situations& to);
  /// Adds to `to` those that last until `earliest`, and whose view passes a test.
  void filter(const Situations& from, const std::function<bool(const checker::StateView&)>& fits,
              const checker::Time& earliest, Situations& to);

  /// A step that goes out of range, if one was possible since the last `wait` began. It leads
  /// nowhere.
  [[nodiscard]] const std::optional<checker::Fault>& fault() const { return fault_; }

  struct Outlook {
    std::map<Signal, simulation::Window> signals;
    checker::Time largestBound;  ///< With which a clock is compared on the way.
  };
  /// What could be the log's next signal, up to a moment and for a while after it.
  Outlook lookAhead(const Situations& from, const Moment& until);

 private:
  struct Node;
  struct Edge {
    Signal first;     ///< What the log shows first; no event if it shows nothing.
    Position target;  ///< It owes the rest.
    checker::Move move;
    Node* node = nullptr;  ///< Of the target, once it has been taken.
  };
  /// What is known of a state.
  struct Node {
    checker::ActiveClocks active;
    std::vector<checker::Deadline> deadlines;
    bool isExpanded = false;
    std::vector<Edge> edges;  ///< In the order of their signals.
    std::vector<checker::FaultyMove> faults;
    std::optional<checker::StateView> view;
  };

  Node& nodeOf(const checker::State& state);
  Node& targetOf(Edge& edge);
  /// The node, with its edges and faults.
  Node& expanded(const checker::State& state);
  Position initialPosition();
  /// Records a step on an input, or on kNone, that goes out of range.
  void lookForFault(const Node& node, checker::EventId input, const checker::Zone& zone);
  static void add(const Position& position, const Node& node, checker::Zone& zone, Situations& to);
  /// Adds a situation after any delay up to `until`, or to any time if that is null.
  void addWaiting(const Position& position, const Node& node, const checker::Zone& zone,
                  const checker::Time* until, Situations& to);
  /// The same for where an edge leads from a zone.
  void addWaitingAfter(Edge& edge, const checker::Zone& zone, const checker::Time* until,
                       Situations& to);
  /// As `wait`. With `lookAhead`, time goes on, and so many zones past `until` are searched.
  void runUnseen(const Situations& from, const Moment& until, std::size_t lookAhead,
                 Situations& reached);
  Situations findReachable();

  const checker::ClockSpace& space_;
  Alphabet& alphabet_;
  checker::Budget& budget_;
  boost::unordered_flat_map<checker::State, std::unique_ptr<Node>> nodes_;
  std::size_t nodeBytes_ = 0;
  std::optional<Situations> reachable_;
  bool mayFault_;
  std::optional<checker::Fault> fault_;

  // Kept so that a step allocates little.
  checker::Successor successor_;
  checker::Successor waiting_;
  Situations reached_;
  checker::Zone zone_;
};

}  // namespace gradus::replay
