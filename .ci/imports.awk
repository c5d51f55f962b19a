# Checks lines of "PACKAGE IMPORT..." against the rules in the first file.

function short(path) {
	if (path == module) return "."
	return index(path, module "/") == 1 ? substr(path, length(module) + 2) : path
}

function under(path, folder) { return path == folder || index(path, folder "/") == 1 }

# Returns the folder that a rule's name stands for, or "" if it does not cover path.
function folder_of(path, name) {
	sub(/[*]/, "[^/]+", name)
	if (name == ".") return path == "." ? "." : ""
	return match(path "/", "^" name "/") ? substr(path, 1, RLENGTH - 1) : ""
}

# The longest name that covers an import decides. Other modules are allowed by default.
function allowed(import, rule, self,    words, count, i, name, forbids, longest, verdict) {
	verdict = short(import) == import
	count = split(rule, words)
	for (i = 2; i <= count; i++) {
		name = words[i] == "self" ? self : words[i]
		forbids = sub(/^!/, "", name)
		if (under(short(import), name) && length(name) > longest) {
			longest = length(name)
			verdict = !forbids
		}
	}
	return verdict
}

NR == FNR {
	if (NF && $1 !~ /^#/) { names[++rule_count] = $1; rules[rule_count] = $0 }
	next
}

{
	package = short($1)
	for (r = 1; r <= rule_count && (self = folder_of(package, names[r])) == ""; r++) continue
	if (r > rule_count) { print package " lies in no folder that has a rule"; failed = 1; next }
	for (f = 2; f <= NF; f++) {
		if (!allowed($f, rules[r], self) && !told[package, $f]++) { print package " imports " short($f); failed = 1 }
	}
}

END { exit failed }
