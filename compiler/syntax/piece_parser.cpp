#include "syntax/piece_parser.hpp"

#include <algorithm>
#include <array>
#include <boost/unordered/unordered_flat_map.hpp>
#include <deque>
#include <mutex>
#include <optional>
#include <utility>

#include "gradus/compiler/limits.hpp"
#include "syntax/lowering.hpp"

namespace gradus::compiler {
// Named, because PieceParser::Engine has fields of these types.
namespace adapters {

static_assert(static_cast<int>(Tok::End) == 0 &&
              static_cast<int>(Tok::Word) == static_cast<int>(Grammar::WORD) &&
              static_cast<int>(Tok::Stray) == static_cast<int>(Grammar::STRAY));

/// All parsers share one prediction cache, which the runtime does not fully guard.
std::mutex predictionMutex;

/// Lexemes as ANTLR wants to see them. It asks for text only to word errors, which we do ourselves.
class LexemeStream final : public antlr4::TokenStream {
 public:
  void open(std::span<const Lexeme> lexemes) {
    lexemes_ = lexemes;
    at_ = 0;
  }
  [[nodiscard]] std::span<const Lexeme> lexemes() const { return lexemes_; }

  /// The type of a token still to come, or 0 past the end.
  [[nodiscard]] std::size_t peek(std::size_t ahead) const {
    return at_ + ahead < lexemes_.size() ? static_cast<std::size_t>(lexemes_[at_ + ahead].type) : 0;
  }
  void forgetLookahead() { furthest_ = at_; }
  /// How many of the tokens to come `LA` has shown since then; at least 1.
  [[nodiscard]] std::size_t lookahead() const { return furthest_ + 1 - at_; }

  antlr4::Token* LT(ssize_t k) override {
    return k < 0 && at_ < static_cast<std::size_t>(-k) ? nullptr : get(indexAt(k));
  }
  std::size_t LA(ssize_t k) override {
    furthest_ = std::max(furthest_, indexAt(k));
    return typeAt(indexAt(k));
  }
  antlr4::Token* get(std::size_t index) const override {
    return index < handles_.size() ? handles_[index] : addHandles(index);
  }
  void consume() override { ++at_; }
  std::size_t index() override { return at_; }
  void seek(std::size_t index) override { at_ = index; }
  std::size_t size() override { return lexemes_.size(); }
  ssize_t mark() override { return 0; }
  void release(ssize_t /*marker*/) override {}
  antlr4::TokenSource* getTokenSource() const override { return nullptr; }
  std::string getSourceName() const override { return {}; }
  std::string getText() override { return {}; }
  std::string getText(const antlr4::misc::Interval& /*interval*/) override { return {}; }
  std::string getText(antlr4::RuleContext* /*context*/) override { return {}; }
  std::string getText(antlr4::Token* /*start*/, antlr4::Token* /*stop*/) override { return {}; }

 private:
  /// Stands for whichever lexeme is at its index, so that it serves every declaration.
  class Handle final : public antlr4::Token {
   public:
    Handle(const LexemeStream& stream, std::size_t index) : stream_(stream), index_(index) {}
    [[nodiscard]] std::size_t getType() const override { return stream_.typeAt(index_); }
    [[nodiscard]] std::size_t getTokenIndex() const override { return index_; }
    [[nodiscard]] std::size_t getChannel() const override { return DEFAULT_CHANNEL; }
    [[nodiscard]] std::size_t getLine() const override { return 0; }
    [[nodiscard]] std::size_t getCharPositionInLine() const override { return 0; }
    [[nodiscard]] std::size_t getStartIndex() const override { return 0; }
    [[nodiscard]] std::size_t getStopIndex() const override { return 0; }
    [[nodiscard]] antlr4::TokenSource* getTokenSource() const override { return nullptr; }
    [[nodiscard]] antlr4::CharStream* getInputStream() const override { return nullptr; }
    [[nodiscard]] std::string getText() const override { return {}; }
    [[nodiscard]] std::string toString() const override { return {}; }

   private:
    const LexemeStream& stream_;
    std::size_t index_;
  };

  [[gnu::noinline]] Handle* addHandles(std::size_t last) const {
    while (handles_.size() <= last) {
      handles_.push_back(&storage_.emplace_back(*this, handles_.size()));
    }
    return handles_.back();
  }
  [[nodiscard]] std::size_t indexAt(ssize_t k) const {
    return at_ + static_cast<std::size_t>(k > 0 ? k - 1 : k);
  }
  [[nodiscard]] std::size_t typeAt(std::size_t index) const {
    const bool ended = index >= lexemes_.size() || lexemes_[index].type == Tok::End;
    return ended ? antlr4::Token::EOF : static_cast<std::size_t>(lexemes_[index].type);
  }

  std::span<const Lexeme> lexemes_;
  std::size_t at_ = 0;
  std::size_t furthest_ = 0;
  mutable std::deque<Handle> storage_;
  mutable std::vector<Handle*> handles_;
};

Construct constructOf(const antlr4::ParserRuleContext& context) {
  switch (context.getRuleIndex()) {
    case Grammar::RuleItem:
    case Grammar::RuleMember:
      return Construct::Start;
    case Grammar::RuleLabels:
      return Construct::Labels;
    case Grammar::RuleTransition:
    case Grammar::RuleClause:
    case Grammar::RuleVertexAction:
    case Grammar::RuleMessage:
    case Grammar::RuleAssignment:
    case Grammar::RuleWayOut:
      return Construct::Transition;
    case Grammar::RuleGuard:
    case Grammar::RuleGuardOperand:
    case Grammar::RuleFormula:
    case Grammar::RuleUnary:
    case Grammar::RuleSum:
    case Grammar::RulePrimary:
    case Grammar::RuleSubscript:
      return Construct::Formula;
    case Grammar::RuleGrade:
      return Construct::Grade;
    case Grammar::RuleDomain:
      return Construct::Domain;
    case Grammar::RuleLocation:
      return Construct::Location;
    case Grammar::RuleName:
    case Grammar::RulePropName:
    case Grammar::RuleStep:
    case Grammar::RuleReference:
      return constructOf(*static_cast<const antlr4::ParserRuleContext*>(context.parent));
    default:
      return Construct::Other;
  }
}

/// Carries a failed attempt out of the generated rules, which catch only ANTLR's own exceptions.
struct Abandoned : std::exception {
  explicit Abandoned(Attempt failure) : attempt(std::move(failure)) {}
  Attempt attempt;
};

/// Stops at the first error. ANTLR's own recovery loses whole files and can take quadratic time.
class AbandonAtError final : public antlr4::ANTLRErrorStrategy {
 public:
  antlr4::Token* recoverInline(antlr4::Parser* parser) override {
    abandon(*parser, *parser->getCurrentToken());
  }
  void reportError(antlr4::Parser* parser, const antlr4::RecognitionException& error) override {
    abandon(*parser, *error.getOffendingToken());
  }
  void recover(antlr4::Parser* /*parser*/, std::exception_ptr /*error*/) override {}
  void reset(antlr4::Parser* /*parser*/) override {}
  void sync(antlr4::Parser* /*parser*/) override {}
  void reportMatch(antlr4::Parser* /*parser*/) override {}
  bool inErrorRecoveryMode(antlr4::Parser* /*parser*/) override { return false; }

 private:
  [[noreturn]] static void abandon(antlr4::Parser& parser, const antlr4::Token& token) {
    Attempt attempt{Attempt::Outcome::Failed, token.getTokenIndex(),
                    constructOf(*parser.getContext())};
    for (const ssize_t type : parser.getExpectedTokens().toList()) {
      if (type > 0) attempt.expected.push_back(static_cast<Tok>(type));
    }
    throw Abandoned(std::move(attempt));
  }
};

/// Chooses among the alternatives of a rule. An SLL prediction depends only on the tokens that it
/// reads, so short ones are kept in a trie, which is several times quicker than the runtime's DFA.
class Prediction final : public antlr4::atn::ParserATNSimulator {
 public:
  Prediction(antlr4::Parser& owner, ParserATNSimulator& general, LexemeStream& stream)
      : ParserATNSimulator(&owner, general.atn, general.decisionToDFA,
                           general.getSharedContextCache()),
        stream_(stream),
        trie_(general.decisionToDFA.size()) {
    setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

  std::size_t adaptivePredict(antlr4::TokenStream* input, std::size_t decision,
                              antlr4::ParserRuleContext* context) override {
    std::size_t node = decision;
    for (std::size_t ahead = 0;; ++ahead) {
      const int entry = trie_[node][stream_.peek(ahead)];
      if (entry < 0) return static_cast<std::size_t>(-entry);
      if (entry == 0) break;
      node = static_cast<std::size_t>(entry);
    }
    stream_.forgetLookahead();
    const std::size_t alternative =
        continuesFormula(*context) ? kRepeat
                                   : ParserATNSimulator::adaptivePredict(input, decision, context);
    remember(decision, alternative);
    return alternative;
  }

 private:
  static constexpr std::size_t kRepeat = 1;  ///< The alternative that enters a loop again.
  static constexpr std::size_t kLongestKept = 6;
  static constexpr std::size_t kMostNodes = 4096;

  /// A formula takes every connective that follows it, as `forall` must. The runtime would read on
  /// to rule out the end of a guard, and blame the connective for a mistake behind it.
  bool continuesFormula(const antlr4::ParserRuleContext& context) {
    const std::size_t next = stream_.LA(1);
    return context.getRuleIndex() == Grammar::RuleFormula && next >= Grammar::AND &&
           next <= Grammar::IFF;
  }

  void remember(std::size_t decision, std::size_t alternative) {
    const std::size_t length = stream_.lookahead();
    if (length > kLongestKept || trie_.size() > kMostNodes) return;
    std::size_t node = decision;
    for (std::size_t ahead = 0; ahead + 1 < length; ++ahead) {
      if (trie_[node][stream_.peek(ahead)] == 0) {
        trie_[node][stream_.peek(ahead)] = static_cast<std::int16_t>(trie_.size());
        trie_.emplace_back();
      }
      node = static_cast<std::size_t>(trie_[node][stream_.peek(ahead)]);
    }
    trie_[node][stream_.peek(length - 1)] =
        static_cast<std::int16_t>(-static_cast<int>(alternative));
  }

  LexemeStream& stream_;
  /// One root for each decision comes first. By token: 0, a node, or minus the alternative.
  std::vector<std::array<std::int16_t, Grammar::STRAY + 1>> trie_;
};

/// Refuses a formula that is nested too deeply, before the stack runs out. It also skips what the
/// runtime does at every token for parse trees and listeners.
class BoundedParser final : public Grammar {
 public:
  explicit BoundedParser(LexemeStream& stream) : Grammar(&stream), stream_(stream) {}
  ~BoundedParser() override {
    for (antlr4::tree::ParseTreeTracker& contexts : kept_) contexts.reset();
  }

  antlr4::Token* consume() override {
    stream_.consume();
    return stream_.get(stream_.index() - 1);
  }
  antlr4::Token* match(std::size_t type) override {
    return stream_.peek(0) == type ? consume() : Grammar::match(type);
  }

  void enterRule(antlr4::ParserRuleContext* context, std::size_t state, std::size_t rule) override {
    if (rule == RuleUnary || rule == RulePrimary) {
      auto& open = rule == RuleUnary ? openUnaries_ : openPrimaries_;
      // A context gets its last token when its rule returns.
      while (!open.empty() && open.back()->stop != nullptr) open.pop_back();
      if (open.size() > kMaxFormulaDepth) {
        throw Abandoned({Attempt::Outcome::TooDeep, _input->index()});
      }
      open.push_back(context);
    }
    setState(state);
    _ctx = context;
    context->start = stream_.get(stream_.index());
  }

  void forgetContexts() {
    openUnaries_.clear();
    openPrimaries_.clear();
    _ctx = nullptr;
    setState(antlr4::atn::ATNState::INVALID_STATE_NUMBER);
    _tracker.reset();
  }
  /// Lets those of the last parse live as long as the parser.
  void keepContexts() { kept_.push_back(std::exchange(_tracker, {})); }

 private:
  LexemeStream& stream_;
  std::vector<antlr4::tree::ParseTreeTracker> kept_;
  std::vector<const antlr4::ParserRuleContext*> openUnaries_;
  std::vector<const antlr4::ParserRuleContext*> openPrimaries_;
};

/// The types of the tokens of a short declaration, a byte each. The parser sees nothing else, and
/// its contexts name tokens by their index, so declarations of one shape can share one parse.
using Shape = std::pair<std::uint64_t, std::uint64_t>;

std::optional<Shape> shapeOf(std::span<const Lexeme> tokens) {
  if (tokens.size() > sizeof(Shape)) return std::nullopt;
  Shape shape;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    (i % 2 == 0 ? shape.first : shape.second) |=
        std::uint64_t{static_cast<std::uint8_t>(tokens[i].type)} << (i / 2 * 8);
  }
  return shape;
}

struct ParsedMember {
  const Grammar::MemberContext* context = nullptr;
  std::size_t tokens = 0;
};

}  // namespace adapters

class PieceParser::Engine {
 public:
  Engine() : parser(stream) {
    parser.setBuildParseTree(false);
    parser.removeErrorListeners();
    parser.setErrorHandler(std::make_shared<adapters::AbandonAtError>());
    // The parser owns it.
    parser.setInterpreter(new adapters::Prediction(
        parser, *parser.getInterpreter<antlr4::atn::ParserATNSimulator>(), stream));
  }

  adapters::LexemeStream stream;
  adapters::BoundedParser parser;
  const Grammar::ItemContext* item = nullptr;
  const Grammar::MemberContext* member = nullptr;
  /// A large model has very many members, of few shapes.
  boost::unordered_flat_map<adapters::Shape, adapters::ParsedMember> members;
};

PieceParser::PieceParser() : engine_(std::make_unique<Engine>()) {}

PieceParser::~PieceParser() = default;

Attempt PieceParser::parse(std::span<const Lexeme> tokens, Scope scope) {
  constexpr std::size_t kMostShapes = 256;
  engine_->stream.open(tokens);
  const auto shape = scope == Scope::Machine ? adapters::shapeOf(tokens) : std::nullopt;
  if (const auto known = shape ? engine_->members.find(*shape) : engine_->members.end();
      known != engine_->members.end()) {
    engine_->member = known->second.context;
    return {Attempt::Outcome::Parsed, known->second.tokens};
  }
  engine_->parser.forgetContexts();
  const std::lock_guard lock(adapters::predictionMutex);
  try {
    if (scope == Scope::File) engine_->item = engine_->parser.item();
    if (scope == Scope::Machine) engine_->member = engine_->parser.member();
    if (shape && engine_->members.size() < kMostShapes) {
      engine_->parser.keepContexts();
      engine_->members[*shape] = {engine_->member, engine_->stream.index()};
    }
    return {Attempt::Outcome::Parsed, engine_->stream.index()};
  } catch (adapters::Abandoned& abandoned) {
    return std::move(abandoned.attempt);
  }
}

void PieceParser::addItem(const Destination& destination) {
  lowerItem(*engine_->item, engine_->stream.lexemes(), destination);
}

void PieceParser::addMember(const Destination& destination, syntax::Machine& machine) {
  lowerMember(*engine_->member, engine_->stream.lexemes(), destination, machine);
}

}  // namespace gradus::compiler
