# Completion for sonomorph-cli. It reads the program's own help, so it never falls behind.

_sonomorph_cli() {
    local program=$1 typed=$2 previous=$3 names command='' name words=''
    names=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z ]*[a-z]\) .*/\1/p')
    for name in "${COMP_WORDS[1]}" "${COMP_WORDS[*]:1:2}"; do
        grep -qxF -- "$name" <<<"$names" && command=$name
    done

    if ((COMP_CWORD == 1)); then
        words=$(cut -d' ' -f1 <<<"$names")
    elif ((COMP_CWORD == 2)) && [[ $command != "$previous" ]]; then
        words=$(awk -v first="$previous" '$1 == first { print $2 }' <<<"$names")
    elif [[ -n $command && $typed == -* ]]; then
        words=$("$program" $command --help | grep -o '^  --[a-z-]*')
    elif [[ -n $command && $previous == --* ]]; then
        # The help of an option that takes classes begins with them.
        words=$("$program" $command --help | grep -F -- "  $previous A,B " |
            sed 's/.* A,B *//; s/, or .*//; s/ (.*//; s/,//g')
    fi
    local chosen=${typed%"${typed##*,}"}
    mapfile -t COMPREPLY < <(compgen -P "$chosen" -W "$words" -- "${typed##*,}" | sort -u)
}

complete -o default -F _sonomorph_cli sonomorph-cli
