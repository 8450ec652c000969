// The syntax of a .shsm file.
//
// The compiler parses one `item` or `member` at a time, so that its memory follows the largest
// declaration and a mistake stays within one. It reads the labels, and builds no parse tree.
parser grammar GradusParser;

options { tokenVocab = GradusLexer; }

file : (declaration | machineHead member* CLOSE_BRACE)* EOF ;

item : head=machineHead | plain=declaration ;

machineHead : MACHINE id=name OPEN_BRACE ;

declaration
  : IMPORT path=QUOTED SEMICOLON
  | PROP props+=propName (COMMA props+=propName)* SEMICOLON
  | timers=clocks
  | DEFINE defined=propName ASSIGN body=formula SEMICOLON
  | SPEC id=name (FOR root=name)? COLON body=formula SEMICOLON
  ;

clocks : CLOCK ids+=name (COMMA ids+=name)* SEMICOLON ;

// Machines

member : edge=transition | vertices=nodes | copy=box | timers=clocks ;

nodes : kinds+=(ENTRY | STATE | EXIT | FINAL)+ list+=node (COMMA list+=node)* SEMICOLON ;

node : id=name props=labels? ;

box : BOX id=name COLON machine=name props=labels? SEMICOLON ;

labels : OPEN_BRACE (ids+=propName (COMMA ids+=propName)*)? CLOSE_BRACE ;

transition
  : source=name (DOT (through=name | anywhere=STAR))? ARROW target=name clauses+=clause* SEMICOLON
  ;

clause
  : ON event=name
  | WHEN guard+=comparison (AND guard+=comparison)*
  | (EMIT | RESET) ids+=name (COMMA ids+=name)*
  ;

comparison
  : clock=name relation=(LESS | LESS_EQUAL | EQUAL | GREATER_EQUAL | GREATER) (INTEGER | DECIMAL)
  ;

// Formulas, from the loosest operator. Chains are loops, so their length costs no stack.

formula     : operands+=equivalence (ARROW operands+=equivalence)* ;
equivalence : operands+=disjunction (IFF operands+=disjunction)* ;
disjunction : operands+=conjunction (OR operands+=conjunction)* ;
conjunction : operands+=unary (AND operands+=unary)* ;

unary
  : (NOT | EX | EF | EG | AX | AF | AG) operand=unary
  | (E (GREATER grade=INTEGER)? | A (LESS_EQUAL grade=INTEGER)?)
    ( temporal=(X | F | G) operand=unary
    | OPEN_BRACKET left=formula U right=formula CLOSE_BRACKET
    )
  | OPEN_PAREN inner=formula CLOSE_PAREN
  | place=location
  | (TRUE_ | FALSE_ | DEADLOCK)
  | propName
  ;

location : AT ids+=name (scope=SCOPE ids+=name | (DOT ids+=name)*) ;

// Names

name
  : WORD | QUOTED
  | IMPORT | PROP | CLOCK | DEFINE | MACHINE | SPEC | FOR
  | ENTRY | STATE | EXIT | FINAL | BOX | ON | WHEN | EMIT | RESET
  | TRUE_ | FALSE_ | DEADLOCK | E | A | X | F | G | U | EX | EF | EG | AX | AF | AG
  ;

propName
  : WORD | QUOTED
  | IMPORT | PROP | CLOCK | DEFINE | MACHINE | SPEC | FOR
  | ENTRY | STATE | EXIT | FINAL | BOX | ON | WHEN | EMIT | RESET
  ;
