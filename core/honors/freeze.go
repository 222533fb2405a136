package honors

import (
	"maps"
	"slices"

	"laurel/core/formula"
	"laurel/core/internal/records"
	"laurel/ports"
)

// Grades go on changing after an honor is decided, so each application keeps the
// values that it was decided by. Taking the decision back lets go of them.

// freezes reports whether deciding has anything to freeze.
func (h Honor) freezes() bool { return len(h.Reads()) > 0 || h.Aggregate == Calibrated }

// freeze keeps the values that an application was decided by, or found tied by.
// Those of the reviews stay live while it can still be reviewed, and also where
// they are the whole score and only depend on the honor's own settings.
func (c contest) freeze(a *application, r result) {
	if a.Frozen == nil {
		a.Frozen = frozen{}
	}
	for _, name := range c.Reads() {
		// For a decided one, that it had no value is frozen too.
		if value := r.values.Lookup(name); name != formula.Reviews && (value != nil || a.State != Applied) {
			a.Frozen[name] = value
		}
	}
	if a.State != Applied && (len(c.ScoreParts) > 0 || c.Aggregate == Calibrated) {
		for _, p := range c.panels() {
			if value := r.values.Lookup(p.source()); value != nil {
				a.Frozen[p.source()] = value
			}
		}
	}
}

// frozen holds values by source. A nil one was missing.
type frozen map[string]*float64

// over returns live values with the frozen ones in their place.
func (f frozen) over(live ...formula.Values) formula.Values {
	values := formula.Values{}
	for _, some := range live {
		maps.Copy(values, some)
	}
	for name, value := range f {
		if delete(values, name); value != nil {
			values[name] = *value
		}
	}
	return values
}

// refreeze is for an application whose state is being changed by hand.
func (s *Service) refreeze(tx *records.Tx, h Honor, a *application) error {
	if a.State == Applied {
		return unfreeze(tx, a)
	}
	if !h.freezes() {
		return nil
	}
	c, err := s.contestAround(tx, h, *a)
	if err == nil {
		c.freeze(a, c.results()[0])
	}
	return err
}

// unfreeze lets an application whose decision is taken back follow the records again,
// and with it those that were left tied, since they may compete once more.
func unfreeze(tx *records.Tx, a *application) error {
	if len(a.Frozen) == 0 {
		return nil
	}
	a.Frozen = nil
	undecided, err := applications.All(tx, ports.Equal("honor_id", a.HonorID), ports.Equal("state", string(Applied)))
	for _, tied := range undecided {
		if err == nil && len(tied.Frozen) > 0 {
			tied.Frozen = nil
			err = applications.Update(tx, &tied)
		}
	}
	return err
}

// freezeNewSources is for an honor whose formula has changed: what it newly reads
// of decided applications is frozen as it stands now.
func (s *Service) freezeNewSources(tx *records.Tx, h Honor) error {
	all, err := applications.All(tx, ports.Equal("honor_id", h.ID))
	if err != nil || !h.freezes() || !slices.ContainsFunc(all, func(a application) bool { return a.State != Applied }) {
		return err
	}
	c, err := s.contestOf(tx, h, all)
	for i, r := range c.results() {
		if a := all[i]; err == nil && a.State != Applied {
			c.freeze(&a, r)
			err = applications.Update(tx, &a)
		}
	}
	return err
}
