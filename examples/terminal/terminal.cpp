#include "terminal.hpp"

#include <boost/statechart/custom_reaction.hpp>
#include <boost/statechart/event.hpp>
#include <boost/statechart/state.hpp>
#include <boost/statechart/state_machine.hpp>
#include <optional>
#include <utility>

namespace shop {
namespace {

namespace sc = boost::statechart;
using namespace std::chrono_literals;

/// An input or, without one, the passing of time.
struct Signal : sc::event<Signal> {
  explicit Signal(std::optional<Input> what) : input(what) {}
  std::optional<Input> input;
};

struct Idle;

struct Machine : sc::state_machine<Machine, Idle> {
  std::vector<std::string> active;
  Terminal::Sink emit;
  Bug bug = Bug::None;
  std::chrono::milliseconds now{};
};

/// A state that is listed by name while it is active, and hands what it does not use to its parent.
template <class Self, class Parent, class Initial = boost::mpl::list<>>
class Named : public sc::state<Self, Parent, Initial> {
 public:
  using Base = Named;
  using reactions = sc::custom_reaction<Signal>;

  explicit Named(typename Named::my_context context) : Named::my_base(context) {
    machine().active.emplace_back(Self::kName);
  }
  void exit() { machine().active.pop_back(); }
  sc::result react(const Signal& /*signal*/) { return this->forward_event(); }

 protected:
  Machine& machine() { return this->outermost_context(); }
  template <class Target>
  sc::result emitAndGo(const char* message) {
    machine().emit(message);
    return this->template transit<Target>();
  }
};

struct Done : Named<Done, Machine> {
  static constexpr const char* kName = "Done";
  using Base::Base;
};

struct Failed : Named<Failed, Machine> {
  static constexpr const char* kName = "Failed";
  using Base::Base;
};

struct Cancelled : Named<Cancelled, Machine> {
  static constexpr const char* kName = "Cancelled";
  using Base::Base;
};

// Three tries at a PIN, inside any state Box. The right one leads to Next.

template <class Box, class Next, int kTry>
struct PinTry : Named<PinTry<Box, Next, kTry>, Box> {
  static constexpr const char* kName = kTry == 1 ? "First" : kTry == 2 ? "Second" : "Last";
  using PinTry::Base::Base;

  sc::result react(const Signal& signal) {
    if (signal.input == Input::RightPin) return this->template transit<Next>();
    if (signal.input != Input::WrongPin) return this->forward_event();
    if constexpr (kTry < 3) {
      using Again = PinTry<Box, Next, kTry + 1>;
      return this->template emitAndGo<Again>(kTry == 1 ? "try_again" : "last_try");
    } else {
      if (this->machine().bug == Bug::FourthTry) return this->discard_event();
      return this->template transit<Failed>();
    }
  }
};

template <class Box, class Next>
using PinEntry = boost::mpl::list<PinTry<Box, Next, 1>>;

// A call to the bank, inside any state Box that has a member `askedAt`.

template <class Box>
struct Reversing : Named<Reversing<Box>, Box> {
  static constexpr const char* kName = "Reversing";
  using Reversing::Base::Base;

  sc::result react(const Signal& signal) {
    if (signal.input == Input::Reversed) return this->template transit<Failed>();
    return this->forward_event();
  }
};

template <class Self, class Box>
struct AwaitingAnswer : Named<Self, Box> {
  using Named<Self, Box>::Named;

  std::chrono::milliseconds& askedAt() { return this->template context<Box>().askedAt; }
  std::chrono::milliseconds waited() { return this->machine().now - askedAt(); }
  sc::result takeAnswer(const Signal& signal) {
    if (signal.input == Input::Approval) return this->template emitAndGo<Done>("receipt");
    if (signal.input == Input::Refusal) return this->template transit<Failed>();
    return this->forward_event();
  }
};

template <class Box>
struct Resent : AwaitingAnswer<Resent<Box>, Box> {
  static constexpr const char* kName = "Resent";
  using AwaitingAnswer<Resent, Box>::AwaitingAnswer;

  sc::result react(const Signal& signal) {
    if (this->waited() >= 30s) return this->template emitAndGo<Reversing<Box>>("reversal");
    return this->takeAnswer(signal);
  }
};

template <class Box>
struct Waiting : AwaitingAnswer<Waiting<Box>, Box> {
  static constexpr const char* kName = "Waiting";

  explicit Waiting(typename Waiting::my_context context) : AwaitingAnswer<Waiting, Box>(context) {
    this->machine().emit("request");
    this->askedAt() = this->machine().now;
  }

  sc::result react(const Signal& signal) {
    const Bug bug = this->machine().bug;
    if (this->waited() >= (bug == Bug::EarlyResend ? 9s : 10s)) {
      if (bug == Bug::RestartedTimer) this->askedAt() = this->machine().now;
      return this->template emitAndGo<Resent<Box>>("request");
    }
    if (signal.input == Input::Cancel && bug != Bug::OuterCancelWins) {
      if (bug != Bug::MissingReversal) this->machine().emit("reversal");
      return this->template transit<Reversing<Box>>();
    }
    return this->takeAnswer(signal);
  }
};

template <class Box>
using BankCall = boost::mpl::list<Waiting<Box>>;

// A sale.

struct PresentCard;

struct Selling : Named<Selling, Machine, PresentCard> {
  static constexpr const char* kName = "Selling";
  using Base::Base;

  sc::result react(const Signal& signal) {
    return signal.input == Input::Cancel ? transit<Cancelled>() : forward_event();
  }
};

struct Bank : Named<Bank, Selling, BankCall<Bank>> {
  static constexpr const char* kName = "Bank";
  using Base::Base;
  std::chrono::milliseconds askedAt{};
};

struct Pin : Named<Pin, Selling, PinEntry<Pin, Bank>> {
  static constexpr const char* kName = "Pin";
  using Base::Base;
};

struct PresentCard : Named<PresentCard, Selling> {
  static constexpr const char* kName = "PresentCard";
  using Base::Base;

  sc::result react(const Signal& signal) {
    if (signal.input == Input::Insert) return transit<Pin>();
    return signal.input == Input::Tap ? transit<Bank>() : forward_event();
  }
};

// A refund.

struct Refund : Named<Refund, Machine, BankCall<Refund>> {
  static constexpr const char* kName = "Refund";
  using Base::Base;
  std::chrono::milliseconds askedAt{};
};

struct Manager : Named<Manager, Machine, PinEntry<Manager, Refund>> {
  static constexpr const char* kName = "Manager";
  using Base::Base;

  sc::result react(const Signal& signal) {
    return signal.input == Input::Cancel ? transit<Cancelled>() : forward_event();
  }
};

struct Idle : Named<Idle, Machine> {
  static constexpr const char* kName = "Idle";
  using Base::Base;

  sc::result react(const Signal& signal) {
    if (signal.input == Input::Amount) return transit<Selling>();
    return signal.input == Input::Refund ? transit<Manager>() : forward_event();
  }
};

}  // namespace

struct Terminal::Chart {
  Machine machine;
};

Terminal::Terminal(Sink sink, Bug bug) : chart_(std::make_unique<Chart>()) {
  chart_->machine.emit = std::move(sink);
  chart_->machine.bug = bug;
  chart_->machine.initiate();
}

Terminal::~Terminal() = default;

void Terminal::handle(Input input) { chart_->machine.process_event(Signal(input)); }

void Terminal::tick(std::chrono::milliseconds uptime) {
  chart_->machine.now = uptime;
  chart_->machine.process_event(Signal(std::nullopt));
}

std::vector<std::string> Terminal::activeStates() const { return chart_->machine.active; }

}  // namespace shop
