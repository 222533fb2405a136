package honors

import (
	"cmp"
	"slices"

	"laurel/core/internal/records"
	"laurel/core/scalar"
	"laurel/ports"
)

// This file is for the module that oversees a year, which answers for who sees the figures.

// Backlog counts what is left to do on an honor.
type Backlog struct {
	Applications, Success, Fail int64
	// Extensions counts those that have yet to end, the last at ExtendedUntil.
	Extensions    int64
	ExtendedUntil scalar.Time
	// Undecided counts the applications that can still win, and the rest is about those.
	Undecided, Unscreened, Mending, Unassigned, StaleScores int64
	// Reviews counts those that are owed, by reviewer.
	Reviews map[int64]int64
	// Reviewed says that the first round has begun.
	Reviewed bool
	// Outcome is what deciding would do. It is zero where nothing was ranked.
	Outcome Outcome
}

// Years returns the years that have honors.
func Years(tx *records.Tx) ([]string, error) {
	return honors.Distinct(tx, "year", func(h Honor) string { return h.Year })
}

// Backlog reads no more than it must: no application of an honor that is open or
// all decided, and no ranking while reviews are owed.
func (s *Service) Backlog(tx *records.Tx, h Honor) (b Backlog, err error) {
	count := func(where ...ports.Condition) (n int64) {
		if err == nil {
			n, err = applications.Count(tx, append(where, ports.Equal("honor_id", h.ID))...)
		}
		return n
	}
	applied := ports.Equal("state", string(Applied))
	b.Success, b.Fail = count(ports.Equal("state", string(Success))), count(ports.Equal("state", string(Fail)))
	undecided := count(applied)
	b.Applications = b.Success + b.Fail + undecided
	if tx.Now <= h.EndTime {
		if b.Undecided = undecided; h.Screening && undecided > 0 {
			b.Unscreened = count(applied, ports.Missing("screening_state"))
		}
		undecided = 0
	}
	if err = cmp.Or(err, b.countExtensions(tx, h)); err != nil || undecided == 0 {
		return b, err
	}
	all, err := applications.All(tx, ports.Equal("honor_id", h.ID), applied)
	if err != nil {
		return b, err
	}
	competing, err := loadRivals(tx, h, h.allReviewerIDs()...)
	if b.countWork(h, all, competing, tx.Now); err != nil || len(b.Reviews) > 0 || b.Undecided == b.Unscreened+b.Mending {
		return b, err
	}
	if b.Success+b.Fail > 0 {
		if all, err = applications.All(tx, ports.Equal("honor_id", h.ID)); err != nil {
			return b, err
		}
	}
	c, err := s.contestOf(tx, h, all)
	b.Outcome = c.outcome(c.rank(), tx.Now)
	return b, err
}

// Forecast is a Backlog with all that deciding or publishing now would do.
type Forecast struct {
	Backlog
	// Ranking lacks the students' names.
	Ranking    []Standing
	CloseCalls int64
}

// Forecast goes by one reading of all of an honor's applications.
func (s *Service) Forecast(tx *records.Tx, honorID int64) (Forecast, error) {
	c, err := s.loadContest(tx, honorID)
	if err != nil {
		return Forecast{}, err
	}
	forecast := Forecast{Ranking: c.rank()}
	forecast.Applications, forecast.Outcome = int64(len(c.all)), c.outcome(forecast.Ranking, tx.Now)
	forecast.countWork(c.Honor, c.all, c.rivalsAmong(c.all), tx.Now)
	for _, call := range c.calls() {
		if call.Close && !call.Tied {
			forecast.CloseCalls++
		}
	}
	err = forecast.countExtensions(tx, c.Honor)
	return forecast, err
}

func runningExtensions(tx *records.Tx, h Honor) ([]Extension, error) {
	return extensions.All(tx, ports.Equal("honor_id", h.ID), ports.AtLeast("end_time", int64(tx.Now)))
}

func (b *Backlog) countExtensions(tx *records.Tx, h Honor) error {
	running, err := runningExtensions(tx, h)
	for _, e := range running {
		b.Extensions, b.ExtendedUntil = b.Extensions+1, max(b.ExtendedUntil, e.EndTime)
	}
	return err
}

func (b *Backlog) countWork(h Honor, all []application, competing rivals, now scalar.Time) {
	panels := h.panels()
	b.Reviews = map[int64]int64{}
	for _, a := range all {
		b.Reviewed = b.Reviewed || slices.ContainsFunc(a.Reviews, panels[0].heeds)
		switch {
		case a.State == Success:
			b.Success++
		case a.State == Fail:
			b.Fail++
		case h.admits(a):
			b.Undecided++
			b.countReviews(h, panels, a, competing)
		case a.isMendable(now):
			b.Undecided, b.Mending = b.Undecided+1, b.Mending+1
		case !a.isTurnedBack():
			b.Undecided, b.Unscreened = b.Undecided+1, b.Unscreened+1
		}
	}
}

// countReviews leaves out the first round where its reviews have no part in the score.
func (b *Backlog) countReviews(h Honor, panels []panel, a application, competing rivals) {
	first, byHand := panels[0], a.Score != nil && !competing.recuses(a.ScoreBy, a)
	if byHand && a.hasStaleScore() {
		b.StaleScores, byHand = b.StaleScores+1, false
	}
	if byHand || !h.CountsReviews() {
		panels = panels[1:]
	} else if h.lacksReviewers(first, a, competing) {
		b.Unassigned++
	}
	for _, p := range panels {
		for _, id := range p.awaited(a, competing) {
			b.Reviews[id]++
		}
	}
}
