# zsh complete.zsh FOLDER LINE...: types each line and a tab at an interactive zsh that has FOLDER
# in its fpath, and prints what the line has become.
zmodload zsh/zpty
zpty shell zsh -f -i
zpty -w shell "fpath=(${(q)1} \$fpath); autoload -U compinit; compinit -u -D; bindkey -e"
zpty -w shell "zstyle ':completion:*' insert-tab false"
zpty -w shell 'keep() { print -r -- "$BUFFER" >>completed; BUFFER=; }; zle -N keep; bindkey ^T keep'
for line in "${@:2}"; do
    zpty -w -n shell "$line"$'\t\C-t'
done
zpty -w shell 'print FINI""SHED'
zpty -r shell screen '*FINISHED*'
zpty -d shell
cat completed
