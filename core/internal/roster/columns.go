package roster

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"laurel/core/fault"
)

// MaxColumns bounds the choices, and is as many columns as a sheet has.
const MaxColumns = 500

// Column is one of a sheet's.
type Column struct {
	Header string
	// Key names it in a Choice: its header or, if that is empty or not the only one, its position.
	Key string
	// Attribute is nil for a column that is not imported.
	Attribute *Attribute
	// Chosen is set if the user said what it gives, and Unusual if its header says something else.
	Chosen, Unusual bool

	rank int
}

// Title returns the column's header, or its position if it has none.
func (c Column) Title() string { return cmp.Or(c.Header, c.Key) }

// IsNew reports whether the attribute is a field that a Choice asks for. Its name is then only a stand-in.
func (a *Attribute) IsNew() bool { return strings.HasPrefix(a.Name, "+") }

var (
	// ranks and others are groups of columns that change what the headers below them mean.
	ranks  = regexp.MustCompile(`(?:排名|名次|rank|ranks|ranking)$`)
	others = regexp.MustCompile(`^(?:学生|紧急)?(?:家长|家庭|父亲|母亲|父母|监护人|联系人|导师|辅导员|班主任|parents?|father|mother|guardian|emergency|advis[eo]r|supervisor)` +
		`(?:\d|信息|情况|成员|联系方式|contact|details|info|information)*$`)
)

func isGroupOfColumns(cell string) bool {
	key := simplify(headerKey(cell))
	return ranks.MatchString(key) || others.MatchString(key)
}

func sameTitle(a, b string) bool { return letters(a) != "" && letters(a) == letters(b) }

func position(column int) string { return "#" + strconv.Itoa(column+1) }

func (r *reader) choosesIDByPosition() bool {
	return slices.ContainsFunc(r.Choices, func(c Choice) bool {
		return strings.HasPrefix(c.Column, "#") && r.words.match(c.Attribute).is(StudentID)
	})
}

// target returns what a choice names, and whether that is anything. It is nil for Ignore.
func (r *reader) target(choice, header string) (*Attribute, bool) {
	if choice == NewText || choice == NewNumber {
		if r.newFields[header] == nil {
			r.newFields[header] = &Attribute{Name: "+" + header, Label: label(header, header), Kind: map[string]Kind{NewText: Note, NewNumber: Number}[choice]}
		}
		return r.newFields[header], true
	}
	a := r.words.match(choice).attribute
	return a, a != nil || letters(choice) == "" || choice == "ignore"
}

func (r *reader) checkOptions() error {
	var problems fault.Problems
	unknown := func(parameter, name string) {
		problems.Invalid(parameter, "%q is not an attribute that a roster sets; use - to skip a column", "%q 不是名单可以设置的属性；跳过某列请用 -", fault.Excerpt(name))
	}
	for _, name := range r.Columns {
		if r.words.match(name).attribute == nil && headerKey(name) != "" {
			unknown("columns", name)
		}
	}
	if r.Columns != nil && !slices.ContainsFunc(r.Columns, func(name string) bool { return r.words.match(name).is(StudentID) }) {
		problems.Invalid("columns", "must include student_id", "必须包含 student_id")
	}
	if len(r.Choices) > MaxColumns {
		problems.Invalid("map", "is given %d times, and the limit is %d", "出现了 %d 次，最多允许 %d 次", len(r.Choices), MaxColumns)
		return problems.As(fault.ErrBadQuery)
	}
	for i, c := range r.Choices {
		if _, known := r.target(c.Attribute, ""); !known {
			unknown("map", c.Attribute)
		}
		if slices.ContainsFunc(r.Choices[:i], func(earlier Choice) bool { return earlier.Column == c.Column && earlier != c }) {
			problems.Invalid("map", "names the column %q twice", "重复指定了 %q 列", fault.Excerpt(c.Column))
		}
	}
	return problems.As(fault.ErrBadQuery)
}

func (r *reader) checkChoicesUsed() error {
	var problems fault.Problems
	for _, c := range r.Choices {
		if !r.used[c.Column] {
			problems.Add(fault.MissingResource, "map", "no column is headed %q", "没有表头为 %q 的列", fault.Excerpt(c.Column))
		}
	}
	return problems.As(fault.ErrBadQuery)
}

// meaning reads a title of one or several rows, and returns the shortest header that says the same.
func (r *reader) meaning(t title) (match, string) {
	if len(t.parts) < 2 {
		header := strings.Join(t.parts, "")
		return r.words.match(header), header
	}
	whole, group, last := strings.Join(t.parts, " "), t.parts[len(t.parts)-2], t.parts[len(t.parts)-1]
	groupKey := simplify(headerKey(group))
	tries := []string{whole, group + last, last + group}
	// One word above one column may as well be a line of the title, such as "辅导员 | 王芳".
	aboutOthers := others.MatchString(groupKey) && (t.grouped || t.main == group)
	if aboutOthers {
		tries = tries[:2]
	} else if rank := ranks.FindString(groupKey); rank != "" && !strings.Contains(groupKey, simplify(headerKey(last))) {
		tries = append(tries, last+rank)
	}
	for _, joined := range tries {
		if m := r.words.match(joined); m.attribute != nil {
			return m, whole
		}
	}
	if aboutOthers {
		return match{}, whole
	}
	if m := r.words.match(last); m.attribute != nil || t.grouped {
		return m, last
	}
	return r.words.match(t.main), whole
}

func (r *reader) mapColumns(t *Table, h header) error {
	t.Columns = make([]Column, len(h.titles))
	uses := map[string]int{}
	for i, title := range h.titles {
		m, header := r.meaning(title)
		if i < len(r.Columns) {
			m = match{r.words.match(r.Columns[i]).attribute, usualRank}
		}
		t.Columns[i] = Column{Header: header, Attribute: m.attribute, rank: m.rank}
		uses[header]++
	}
	keys := map[string]int{}
	for i := range t.Columns {
		c := &t.Columns[i]
		if uses[c.Header] > 1 {
			c.Header = strings.Join(h.titles[i].parts, " ")
		}
		keys[c.Header]++
	}
	t.pairNameParts()
	t.pairVagueAccounts()
	usual := &Table{Columns: slices.Clone(t.Columns)}
	unclear := usual.settleRivals() != nil
	for i := range t.Columns {
		c := &t.Columns[i]
		if c.Key = c.Header; c.Key == "" || keys[c.Key] > 1 {
			c.Key = position(i)
		}
		r.applyChoice(t, i, h.titles[i])
		c.Unusual = c.Chosen && (unclear || c.Attribute != usual.Columns[i].Attribute)
	}
	if err := t.settleRivals(); err != nil {
		return err
	}
	if !t.Gives(StudentID) {
		return badFile("No header row has a column student_id (学号). Say which column has it (?map=HEADER:student_id, or ?columns= if there is no header).",
			"找不到含“学号”（student_id）的表头行。请指定哪一列是学号（?map=表头:student_id；没有表头时用 ?columns=）。").Wrap(errNoID)
	}
	return nil
}

func (r *reader) applyChoice(t *Table, i int, title title) {
	c := &t.Columns[i]
	exact := func(choice Choice) bool { return choice.Column == c.Key }
	// A looser spelling serves unless it is another column's very header.
	loose := func(choice Choice) bool {
		return (choice.Column == position(i) || sameTitle(choice.Column, c.Header) || sameTitle(choice.Column, strings.Join(title.parts, ""))) &&
			!slices.ContainsFunc(t.Columns, func(other Column) bool { return other.Header == choice.Column && other.Header != c.Header })
	}
	remembered := r.Remembered[t.Fingerprint]
	var choice Choice
	if at := cmp.Or(slices.IndexFunc(r.Choices, exact)+1, slices.IndexFunc(r.Choices, loose)+1); at > 0 {
		choice = r.Choices[at-1]
		r.used[choice.Column] = true
	} else if at := slices.IndexFunc(remembered, exact); at >= 0 {
		choice, t.Recalled = remembered[at], true
	} else {
		return
	}
	// A remembered field may have been deleted since.
	if a, known := r.target(choice.Attribute, cmp.Or(c.Header, fmt.Sprint("Column ", i+1))); known {
		c.Attribute, c.rank, c.Chosen = a, chosenRank, true
	}
}

// pairNameParts keeps the halves of a name only if both are there, and no column has it whole.
func (t *Table) pairNameParts() {
	if whole := t.columnOf(Name); whole >= 0 && t.columnOf(familyName) >= 0 && headerKey(t.Columns[whole].Header) == "名字" {
		t.Columns[whole].Attribute = builtIn["名"].attribute
	}
	paired := t.columnOf(Name) < 0 && t.columnOf(givenName) >= 0 && t.columnOf(familyName) >= 0
	for i, c := range t.Columns {
		if c.Attribute != nil && c.Attribute.isNamePart() && !paired {
			t.Columns[i].Attribute = nil
		}
	}
}

func (t *Table) pairVagueAccounts() {
	for i, c := range t.Columns {
		if c.Attribute != nil && c.Attribute.Kind == Account && c.rank > usualRank && !t.Gives(bankName) &&
			slices.Contains(strings.Fields(vagueAccounts), simplify(headerKey(c.Header))) {
			t.Columns[i].Attribute = nil
		}
	}
}

// settleRivals leaves each attribute to the column that is surest to give it.
func (t *Table) settleRivals() error {
	best := map[*Attribute][]int{}
	for i, c := range t.Columns {
		switch rivals := best[c.Attribute]; {
		case c.Attribute == nil:
		case rivals == nil || c.rank < t.Columns[rivals[0]].rank:
			best[c.Attribute] = []int{i}
		case c.rank == t.Columns[rivals[0]].rank:
			best[c.Attribute] = append(rivals, i)
		}
	}
	var err error
	for i, c := range t.Columns {
		switch rivals := best[c.Attribute]; {
		case c.Attribute == nil:
		case !slices.Contains(rivals, i), len(rivals) > 1 && c.rank > usualRank:
			t.Columns[i].Attribute = nil
		case len(rivals) > 1 && err == nil:
			second := t.Columns[rivals[1]]
			err = badFile("Two columns give %s: “%s” and “%s”. Ignore one of them (?map=%s:-).", "有两列都是 %s：“%s”和“%s”。请忽略其中一列（?map=%s:-）。",
				c.Attribute.Name, fault.Excerpt(c.Key), fault.Excerpt(second.Key), fault.Excerpt(second.Key))
		}
	}
	return err
}
