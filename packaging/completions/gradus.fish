# Fish completion for gradus. Commands, options and choices come from the program's --help.
function __gradus_help
    set -l words (commandline -opc)
    $words[1] $words[2] --help 2>/dev/null
end

function __gradus_commands
    __gradus_help | sed -nE '/^Subcommands:/,/^$/s/^  ([a-z]+) */\1\t/p'
end

function __gradus_options
    __gradus_help | string replace -rf '^  (?:-.,)?(--[a-z-]+).*' '$1'
end

function __gradus_choices
    set -l previous (commandline -opc)[-1]
    __gradus_help | string replace -rf '^  (?:-.,)?'(string escape --style=regex -- $previous)' \S*\{(.*?)\}.*' '$1' |
        string split ,
end

complete -c gradus -n 'test (count (commandline -opc)) -eq 1' -f -a '(__gradus_commands)'
complete -c gradus -n 'string match -q -- "-*" (commandline -ct)' -f -a '(__gradus_options)'
complete -c gradus -n '__gradus_choices | string length -q' -f -a '(__gradus_choices)'
