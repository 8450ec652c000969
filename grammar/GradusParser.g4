// The syntax of a .shsm file.
//
// The compiler parses one `item` or `member` at a time, so that its memory follows the largest
// declaration and a mistake stays within one. It reads the labels, and builds no parse tree.
parser grammar GradusParser;

options { tokenVocab = GradusLexer; }

// Hides the runtime's own, which spends a tenth of a parse in `dynamic_cast`.
@members {
void exitRule() {
  _ctx->stop = _input->LT(-1);
  setState(_ctx->invokingState);
  _ctx = static_cast<antlr4::ParserRuleContext*>(_ctx->parent);
}
}

file : (declaration | machineHead member* CLOSE_BRACE)* EOF ;

item : head=machineHead | plain=declaration ;

machineHead
  : (MACHINE | PARALLEL) id=name
    (OPEN_PAREN parameters+=propName (COMMA parameters+=propName)* CLOSE_PAREN)? OPEN_BRACE
  ;

declaration
  : IMPORT path=QUOTED SEMICOLON
  | PROP props+=propName (COMMA props+=propName)* SEMICOLON
  | timers=clocks
  | (DEFINE | CONST) defined=propName ASSIGN body=formula SEMICOLON
  | TIMED? SPEC id=name (FOR root=machineUse)? COLON body=formula SEMICOLON
  | ENUM enumName=name OPEN_BRACE values+=propName (COMMA values+=propName)* CLOSE_BRACE
  | var=variable
  | queue=channelDeclaration
  ;

clocks : CLOCK ids+=name (COMMA ids+=name)* SEMICOLON ;

variable : VAR id=propName length=subscript? COLON type=domain ASSIGN value=formula SEMICOLON ;

channelDeclaration : CHANNEL id=propName length=subscript? COLON type=domain SIZE value=sum SEMICOLON ;

// The name is `bool` or an enum's.
domain : id=name | low=sum RANGE high=sum ;

binder : id=propName IN type=domain ;

subscript : OPEN_BRACKET value=formula CLOSE_BRACKET ;

step : id=name at=subscript? ;

machineUse : id=name (OPEN_PAREN arguments+=formula (COMMA arguments+=formula)* CLOSE_PAREN)? ;

// Machines

member
  : edge=transition | vertices=nodes | copy=box | timers=clocks | var=variable | act=vertexAction
  ;

nodes : kinds+=(ENTRY | STATE | EXIT | FINAL)+ list+=node (COMMA list+=node)* SEMICOLON ;

node : id=name props=labels? ;

box
  : (ENTRY | FAIR)? BOX id=name (OPEN_BRACKET regions=binder CLOSE_BRACKET)?
    COLON machine=machineUse props=labels? SEMICOLON
  ;

labels : OPEN_BRACE (ids+=propName (COMMA ids+=propName)*)? CLOSE_BRACE ;

vertexAction : (ENTER | LEAVE) id=name clauses+=clause+ SEMICOLON ;

transition
  : source=name from=wayOut? ARROW target=name (DOT into+=step)* clauses+=clause* SEMICOLON
  ;

wayOut : DOT (anywhere=STAR | steps+=step (DOT steps+=step)* (DOT anywhere=STAR)?) ;

clause
  : FOR binders+=binder (COMMA binders+=binder)*
  | ON event=name at=subscript?
  | WHEN condition=guard
  | EMIT outputs+=step (COMMA outputs+=step)*
  | RESET ids+=name (COMMA ids+=name)*
  | RECEIVE messages+=message
  | SEND messages+=message (COMMA messages+=message)*
  | DO assignments+=assignment (COMMA assignments+=assignment)*
  | AFTER earliest=sum (RANGE latest=sum)?
  | URGENT
  | FAIR
  ;

message : queue=reference OPEN_PAREN value=formula CLOSE_PAREN ;

assignment : target=reference ASSIGN value=formula ;

// As a formula, but a clock needs no quotes whatever its name.
guard : operands+=guardOperand (operators+=(AND | OR | IFF | ARROW) operands+=guardOperand)* ;

guardOperand
  : clock=(E | A | X | F | G | U | EX | EF | EG | AX | AF | AG)
    relation=(LESS | LESS_EQUAL | EQUAL | GREATER_EQUAL | GREATER) bound=sum
  | operand=unary
  ;

// Formulas and expressions. A chain of operators is one loop, so that its length costs no stack,
// and the compiler groups it. From the tightest: `&`, `|`, `<->`, and `->`, which groups to the
// right.

formula : operands+=unary (operators+=(AND | OR | IFF | ARROW) operands+=unary)* ;

unary
  : NOT operand=unary
  | (EX | EF | EG | AX | AF | AG) operand=unary (WITHIN bound=sum)?
  | (E (GREATER limit=grade)? | A (LESS_EQUAL limit=grade)?)
    ( temporal=(X | F | G) operand=unary (WITHIN bound=sum)?
    | OPEN_BRACKET way=formula U goal=formula CLOSE_BRACKET
    )
  | (FORALL | EXISTS) each=binder COLON body=formula
  | bare=WORD  // The next line would match it too, through four more rules.
  | left=sum (relation=(LESS | LESS_EQUAL | EQUAL | GREATER_EQUAL | GREATER | NOT_EQUAL) right=sum)?
  ;

grade : INTEGER | propName ;

// `*`, `/` and `%` bind tighter than `+` and `-`.
sum : operands+=primary (operators+=(PLUS | MINUS | STAR | SLASH | PERCENT) operands+=primary)* ;

primary
  : MINUS negated=primary
  | OPEN_PAREN inner=formula CLOSE_PAREN
  | (INTEGER | DECIMAL | TRUE_ | FALSE_ | DEADLOCK)
  | place=location
  | (ON | EMIT) OPEN_PAREN event=step CLOSE_PAREN
  | (MIN | MAX) OPEN_PAREN left=sum COMMA right=sum CLOSE_PAREN
  | LEN OPEN_PAREN queue=reference CLOSE_PAREN
  | named=reference
  ;

location : AT id=name (SCOPE vertex=name | at=subscript? (DOT steps+=step)*) ;

// A proposition, define, value or clock, or a variable or clock of a copy by its path.
reference : id=propName at=subscript? (DOT steps+=step)* ;

// Names

name
  : WORD | QUOTED
  | IMPORT | PROP | CLOCK | DEFINE | MACHINE | SPEC | FOR
  | ENTRY | STATE | EXIT | FINAL | BOX | ON | WHEN | EMIT | RESET
  | RECEIVE | SEND | DO | AFTER | URGENT | FAIR | CONST | ENUM | VAR | CHANNEL | SIZE | IN
  | PARALLEL | TIMED | ENTER | LEAVE | FORALL | EXISTS | WITHIN | MIN | MAX | LEN
  | TRUE_ | FALSE_ | DEADLOCK | E | A | X | F | G | U | EX | EF | EG | AX | AF | AG
  ;

propName
  : WORD | QUOTED
  | IMPORT | PROP | CLOCK | DEFINE | MACHINE | SPEC | FOR
  | ENTRY | STATE | EXIT | FINAL | BOX | ON | WHEN | EMIT | RESET
  | RECEIVE | SEND | DO | AFTER | URGENT | FAIR | CONST | ENUM | VAR | CHANNEL | SIZE | IN
  | PARALLEL | TIMED | ENTER | LEAVE | FORALL | EXISTS | WITHIN | MIN | MAX | LEN
  ;
