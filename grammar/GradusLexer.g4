// The tokens of a .shsm file. The compiler reads them with a faster scanner, which a test holds to
// the lexer generated from this file. Its list of tokens has the same order.
lexer grammar GradusLexer;

// Words that are keywords only by position.
IMPORT  : 'import' ;
PROP    : 'prop' ;
CLOCK   : 'clock' ;
DEFINE  : 'define' ;
MACHINE : 'machine' ;
SPEC    : 'spec' ;
FOR     : 'for' ;
ENTRY   : 'entry' ;
STATE   : 'state' ;
EXIT    : 'exit' ;
FINAL   : 'final' ;
BOX     : 'box' ;
ON      : 'on' ;
WHEN    : 'when' ;
EMIT    : 'emit' ;
RESET   : 'reset' ;
RECEIVE : 'receive' ;
SEND    : 'send' ;
DO      : 'do' ;
AFTER   : 'after' ;
URGENT  : 'urgent' ;
FAIR    : 'fair' ;
CONST   : 'const' ;
ENUM    : 'enum' ;
VAR     : 'var' ;
CHANNEL : 'channel' ;
SIZE    : 'size' ;
IN      : 'in' ;
PARALLEL : 'parallel' ;
TIMED   : 'timed' ;
ENTER   : 'enter' ;
LEAVE   : 'leave' ;
FORALL  : 'forall' ;
EXISTS  : 'exists' ;
WITHIN  : 'within' ;
MIN     : 'min' ;
MAX     : 'max' ;
LEN     : 'len' ;

// Formula keywords. This list is closed.
TRUE_    : 'true' ;
FALSE_   : 'false' ;
DEADLOCK : 'deadlock' ;
E  : 'E' ;
A  : 'A' ;
X  : 'X' ;
F  : 'F' ;
G  : 'G' ;
U  : 'U' ;
EX : 'EX' ;
EF : 'EF' ;
EG : 'EG' ;
AX : 'AX' ;
AF : 'AF' ;
AG : 'AG' ;

WORD    : LETTER (LETTER | DIGIT)* ;
QUOTED  : '"' (PLAIN | '\\' ["\\])* '"' ;
INTEGER : DIGIT+ ;
DECIMAL : DIGIT+ '.' DIGIT+ ;

SEMICOLON     : ';' ;
COMMA         : ',' ;
COLON         : ':' ;
SCOPE         : '::' ;
DOT           : '.' ;
STAR          : '*' ;
AT            : '@' ;
ASSIGN        : '=' ;
OPEN_BRACE    : '{' ;
CLOSE_BRACE   : '}' ;
OPEN_PAREN    : '(' ;
CLOSE_PAREN   : ')' ;
OPEN_BRACKET  : '[' ;
CLOSE_BRACKET : ']' ;
NOT           : '!' | '\u00AC' ;
AND           : '&' | '&&' | '\u2227' ;
OR            : '|' | '||' | '\u2228' ;
ARROW         : '->' | '\u2192' ;
IFF           : '<->' | '\u2194' ;
LESS          : '<' ;
LESS_EQUAL    : '<=' | '\u2264' ;
EQUAL         : '==' ;
GREATER_EQUAL : '>=' | '\u2265' ;
GREATER       : '>' ;
NOT_EQUAL     : '!=' | '\u2260' ;
PLUS          : '+' ;
MINUS         : '-' ;
SLASH         : '/' ;
PERCENT       : '%' ;
RANGE         : '..' ;

LINE_COMMENT  : '//' ~[\r\n]* -> channel(HIDDEN) ;
BLOCK_COMMENT : '/*' COMMENT_TEXT '*'+ '/' -> channel(HIDDEN) ;

// Mistakes, which no rule of the parser accepts. With them, every text has tokens.
BAD_ESCAPE       : '"' (PLAIN | '\\' ~[\r\n])* '"' ;
UNCLOSED_QUOTE   : '"' (PLAIN | '\\' ~[\r\n])* '\\'? ;
UNCLOSED_COMMENT : '/*' COMMENT_TEXT '*'* ;

SPACE : [ \t-\r\u0085\u00A0\u1680\u2000-\u200B\u2028\u2029\u202F\u205F\u2060\u3000\uFEFF]+ -> skip ;
STRAY : . ;

fragment COMMENT_TEXT : (~'*' | '*'+ ~[*/])* ;
fragment PLAIN : ~["\\\r\n] ;
fragment DIGIT : [0-9] ;

// Unicode less its blocks of spaces, punctuation, symbols and emoji. Blocks, unlike categories, do
// not change with the version of Unicode, so a valid name stays valid.
fragment LETTER
  : [A-Z_a-z\u00AA\u00B5\u00BA\u00C0-\u00D6\u00D8-\u00F6\u00F8-\u037D\u037F-\u061B\u061D-\u167F]
  | [\u1681-\u1FFF\u200C-\u200D\u2071-\u209F\u2100-\u214F\u2C00-\u2DFF\u3005-\u3007\u3021-\u302F]
  | [\u3031-\uD7FF\uF900-\uFDFF\uFE70-\uFEFC\uFF10-\uFF19\uFF21-\uFF3A\uFF41-\uFF5A\uFF66-\uFFDC]
  | [\u{10000}-\u{1EFFF}\u{20000}-\u{3FFFF}]
  ;
