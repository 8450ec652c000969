// The catalogue of diagnostic codes. A released code keeps its spelling and its meaning.
#pragma once

#include <array>
#include <string_view>

namespace gradus::ir::codes {

// Errors in reading a file.
inline constexpr std::string_view kUnreadableFile = "unreadable-file";
inline constexpr std::string_view kNotText = "not-text";
inline constexpr std::string_view kImportCycle = "import-cycle";
inline constexpr std::string_view kLimitExceeded = "limit-exceeded";
inline constexpr std::string_view kTooManyErrors = "too-many-errors";

// Errors of syntax.
inline constexpr std::string_view kSyntax = "syntax";
inline constexpr std::string_view kInvalidCharacter = "invalid-character";
inline constexpr std::string_view kInvalidEscape = "invalid-escape";
inline constexpr std::string_view kInvalidNumber = "invalid-number";
inline constexpr std::string_view kKeywordAsName = "keyword-as-name";
inline constexpr std::string_view kMisplacedDeclaration = "misplaced-declaration";
inline constexpr std::string_view kDuplicateClause = "duplicate-clause";

// Errors of meaning.
inline constexpr std::string_view kUnknownName = "unknown-name";
inline constexpr std::string_view kDuplicateName = "duplicate-name";
inline constexpr std::string_view kAmbiguousName = "ambiguous-name";
inline constexpr std::string_view kAmbiguousRoot = "ambiguous-root";
inline constexpr std::string_view kMissingEntry = "missing-entry";
inline constexpr std::string_view kMultipleEntries = "multiple-entries";
inline constexpr std::string_view kRecursiveMachine = "recursive-machine";
inline constexpr std::string_view kRecursiveDefine = "recursive-define";
inline constexpr std::string_view kMissingExit = "missing-exit";
inline constexpr std::string_view kNotAnExit = "not-an-exit";
inline constexpr std::string_view kNotABox = "not-a-box";
inline constexpr std::string_view kTypeMismatch = "type-mismatch";
inline constexpr std::string_view kNotConstant = "not-constant";
inline constexpr std::string_view kRecursiveConstant = "recursive-constant";
inline constexpr std::string_view kInvalidConstant = "invalid-constant";
inline constexpr std::string_view kWrongArguments = "wrong-arguments";
inline constexpr std::string_view kInvalidRange = "invalid-range";
inline constexpr std::string_view kOutOfRange = "out-of-range";
inline constexpr std::string_view kConflictingClauses = "conflicting-clauses";
inline constexpr std::string_view kMisplacedClock = "misplaced-clock";
inline constexpr std::string_view kInvalidTimedSpec = "invalid-timed-spec";

// Warnings of the compiler.
inline constexpr std::string_view kRepeatedTransition = "repeated-transition";
inline constexpr std::string_view kInvalidAllow = "invalid-allow";
inline constexpr std::string_view kTooManyWarnings = "too-many-warnings";

// Warnings that need the checker.
inline constexpr std::string_view kUnreachableState = "unreachable-state";
inline constexpr std::string_view kDeadlock = "deadlock";
inline constexpr std::string_view kUnreachableLocation = "unreachable-location";
inline constexpr std::string_view kVacuousSpec = "vacuous-spec";
inline constexpr std::string_view kDeadTransition = "dead-transition";
inline constexpr std::string_view kTimeStops = "time-stops";

struct Entry {
  std::string_view code;
  std::string_view summary;
  bool silenceable = false;  ///< A warning that `// gradus: allow(CODE)` can name.
};

inline constexpr std::array kCatalogue = {
    Entry{kUnreadableFile, "A file cannot be read"},
    Entry{kNotText, "A file is binary, or broken in the encoding that it declares"},
    Entry{kImportCycle, "A file imports itself"},
    Entry{kLimitExceeded, "The input is past a stated limit"},
    Entry{kTooManyErrors, "Further errors are not reported"},
    Entry{kSyntax, "The text does not follow the grammar"},
    Entry{kInvalidCharacter, "A character has no meaning outside quotes and comments"},
    Entry{kInvalidEscape, "A quoted name has a backslash that escapes nothing"},
    Entry{kInvalidNumber, "A number, a grade or a time bound is out of range"},
    Entry{kKeywordAsName, "A proposition, define or value is spelled like a formula keyword"},
    Entry{kMisplacedDeclaration, "A declaration is on the wrong side of a machine's braces"},
    Entry{kDuplicateClause, "A declaration has the same clause twice"},
    Entry{kUnknownName, "Nothing declares a name"},
    Entry{kDuplicateName, "A name is declared twice"},
    Entry{kAmbiguousName, "A name is both a proposition and a define"},
    Entry{kAmbiguousRoot, "It is not clear which machine a spec is about"},
    Entry{kMissingEntry, "A machine has no entry"},
    Entry{kMultipleEntries, "A machine has more than one entry"},
    Entry{kRecursiveMachine, "A machine contains itself"},
    Entry{kRecursiveDefine, "A define uses itself"},
    Entry{kMissingExit, "A transition leaves a box without naming an exit"},
    Entry{kNotAnExit, "A transition leaves a box through a vertex that is no exit"},
    Entry{kNotABox, "A dot follows a vertex that is no box"},
    Entry{kTypeMismatch, "A value or name is of another kind than its place needs"},
    Entry{kNotConstant, "A variable stands where a constant is needed"},
    Entry{kRecursiveConstant, "A constant is defined by itself"},
    Entry{kInvalidConstant, "A constant expression has no value, or an override does not fit"},
    Entry{kWrongArguments, "A machine gets another number of arguments than it has parameters"},
    Entry{kInvalidRange, "A range, an array, a channel or a span of time is empty"},
    Entry{kOutOfRange, "A value leaves its type, its array, its channel or 64 bits"},
    Entry{kConflictingClauses, "Two clauses cannot stand together"},
    Entry{kMisplacedClock, "A clock is used other than by comparing it with a constant"},
    Entry{kInvalidTimedSpec,
          "A timed spec has none of the four forms, or a plain one speaks of time"},
    Entry{kRepeatedTransition, "A transition is written twice", true},
    Entry{kInvalidAllow, "An allow comment silences nothing"},
    Entry{kTooManyWarnings, "Further warnings are not reported"},
    Entry{kUnreachableState, "No path reaches a vertex", true},
    Entry{kDeadlock, "A reachable state has no way out and is not final", true},
    Entry{kUnreachableLocation, "A formula names a location that the root never reaches", true},
    Entry{kVacuousSpec, "A spec holds without being put to the test", true},
    Entry{kDeadTransition, "The data never allows a transition", true},
    Entry{kTimeStops, "A loop of steps can stop time for ever", true},
};

}  // namespace gradus::ir::codes
