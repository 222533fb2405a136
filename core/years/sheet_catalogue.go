package years

import (
	"fmt"
	"slices"
	"strings"

	"laurel/core/access"
	"laurel/core/eligibility"
	"laurel/core/fault"
	"laurel/core/forms"
	"laurel/core/honors"
	"laurel/core/internal/records"
	"laurel/core/listing"
	"laurel/core/scalar"
	"laurel/core/scholarships"
)

// catalogue turns what scholarships refer to into words, and back.
type catalogue struct {
	moment
	forms, honors, funds names
	attributes           eligibility.Attributes
	stored               []scholarships.Scholarship
}

// names is the forms, the honors or the scholarships.
type names []named

// named has no year if it is a form.
type named struct {
	id         int64
	name, year string
	// key is the sameName.
	key string
}

func (ns *names) add(id int64, name, year string) {
	*ns = append(*ns, named{id: id, name: name, year: year, key: sameName(name)})
}

// loadCatalogue has the honors and scholarships of some years, those that they refer to,
// and those with any of the numbers.
func (s *Service) loadCatalogue(tx *records.Tx, actor access.Actor, language fault.Language, years []string, numbers []int64) (*catalogue, error) {
	c, ctx := &catalogue{moment: moment{now: tx.Now, zone: s.env.Zone, language: language}}, tx.Context()
	letters, err := s.forms.Forms(ctx, actor, listing.Query{}.Where("type", string(forms.Thanks)))
	if err != nil {
		return nil, err
	}
	for _, f := range letters.Items {
		c.forms.add(f.ID, f.Name, "")
	}
	if err := s.env.Guard.Require(actor, honors.ReadHonors); err != nil {
		return nil, err
	}
	for _, year := range years {
		a, err := s.loadAwards(tx, year)
		if err != nil {
			return nil, err
		}
		for _, h := range a.honors {
			c.honors.add(h.ID, h.Name, year)
		}
		for _, fund := range a.funds {
			c.funds.add(fund.ID, fund.Name, year)
		}
		c.stored = append(c.stored, a.funds...)
	}
	if err := c.addOtherYears(tx, years, numbers); err != nil {
		return nil, err
	}
	c.attributes, err = eligibility.LoadAttributes(tx)
	return c, err
}

func (c *catalogue) addOtherYears(tx *records.Tx, years []string, numbers []int64) error {
	honorIDs, fundIDs := slices.Clone(numbers), slices.Clone(numbers)
	for _, fund := range c.stored {
		honorIDs, fundIDs = append(honorIDs, fund.RequiresHonorIDs...), append(fundIDs, fund.ExclusiveWith...)
	}
	required, err := honors.LoadMany(tx, honorIDs)
	if err != nil {
		return err
	}
	for _, h := range required {
		if !slices.Contains(years, h.Year) {
			c.honors.add(h.ID, h.Name, h.Year)
		}
	}
	rivals, err := scholarships.LoadMany(tx, fundIDs)
	for _, fund := range rivals {
		if !slices.Contains(years, fund.Year) {
			c.funds.add(fund.ID, fund.Name, fund.Year)
		}
	}
	return err
}

// sameName passes over case, spacing and the width of signs.
func sameName(name string) string {
	return strings.ToLower(strings.Join(strings.Fields(scalar.Plain(name)), ""))
}

func (ns names) called(name, year string) (ids []int64) {
	name = sameName(name)
	for _, n := range ns {
		if (n.year == year || n.year == "") && n.key == name {
			ids = append(ids, n.id)
		}
	}
	return ids
}

// write adds its number to a name that would not find the thing again.
func (ns names) write(year string, ids ...int64) string {
	words := make([]string, len(ids))
	for i, id := range ids {
		if at := slices.IndexFunc(ns, func(n named) bool { return n.id == id }); at >= 0 {
			words[i] = ns[at].name
		}
		if !slices.Equal(ns.called(words[i], year), []int64{id}) || strings.ContainsAny(words[i], listSeparators) {
			words[i] = fmt.Sprintf("%s #%d", strings.Map(withoutSeparators, words[i]), id)
		}
	}
	return strings.Join(words, "; ")
}

const listSeparators = ";；\n"

func withoutSeparators(r rune) rune {
	if strings.ContainsRune(listSeparators, r) {
		return ' '
	}
	return r
}

func splitList(text, separators string) (parts []string) {
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts
}
