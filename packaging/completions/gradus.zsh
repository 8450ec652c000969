#compdef gradus
# Zsh completion for gradus. Commands, options and choices come from the program's --help.
local -a found
local program=$words[1] previous=$words[CURRENT-1]
if (( CURRENT == 2 )); then
  found=(${(f)"$($program --help 2>/dev/null |
    sed -nE '/^Subcommands:/,/^$/s/^  ([a-z]+) */\1:/p')"})
  _describe command found
  return
elif [[ $PREFIX == -* ]]; then
  found=(${(f)"$($program $words[2] --help 2>/dev/null | sed -nE 's/^  (-.,)?(--[a-z-]+).*/\2/p')"})
elif [[ $previous =~ '^--[a-z-]+$' ]]; then
  found=(${(s:,:)"$($program $words[2] --help 2>/dev/null |
    sed -nE "s/^  (-.,)?$previous [^ ]*\{([^}]*)\}.*/\2/p")"})
fi
if (( $#found )); then compadd -a found; else _files; fi
