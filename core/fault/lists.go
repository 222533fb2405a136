package fault

import (
	"slices"
	"strings"
)

// Join lists the texts in one.
func Join(texts []Text) Text { return join(texts, "; ", "；") }

// MaxNamed is how many of many things a message names.
const MaxNamed = 10

// JoinFirst is Join for the first MaxNamed of a total, and counts the rest.
func JoinFirst(texts []Text, total int) Text {
	named := slices.Clone(texts[:min(len(texts), MaxNamed)])
	if total > len(named) {
		named = append(named, Say("and %d more", "另有 %d 项", total-len(named)))
	}
	return Join(named)
}

// Enumerate lists the first MaxNamed items within a sentence, and counts the rest.
func Enumerate(items []Text) Text {
	list := join(items[:min(len(items), MaxNamed)], ", ", "、")
	if len(items) > MaxNamed {
		return Say("%s and %d more", "%s（另有 %d 个）", list, len(items)-MaxNamed)
	}
	return list
}

// EnumerateNames is Enumerate for names, which are the same in both languages.
func EnumerateNames(names []string) Text {
	items := make([]Text, len(names))
	for i, name := range names {
		items[i] = Verbatim(name)
	}
	return Enumerate(items)
}

// Sentences puts whole sentences one after another.
func Sentences(sentences []Text) Text { return join(sentences, " ", "") }

func join(texts []Text, betweenEN, betweenZH string) Text {
	en, zh := make([]string, len(texts)), make([]string, len(texts))
	for i, text := range texts {
		en[i], zh[i] = text.EN, text.ZH
	}
	return Text{EN: strings.Join(en, betweenEN), ZH: strings.Join(zh, betweenZH)}
}
