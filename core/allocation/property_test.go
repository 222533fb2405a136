package allocation_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/accounts"
	"laurel/core/allocation"
	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/scholarships"
)

type person struct {
	id     int64
	gpa    float64
	cohort accounts.Cohort
	honors []int64
}

type held struct {
	person
	fund   int
	amount int64
}

// year states the rules once more, in cents and with no thought of speed.
type year struct {
	input
	people   []person // best first
	funds    []scholarships.Scholarship
	existing []held
}

func (y *year) allows(given []held, p person, f int) bool {
	fund := y.funds[f]
	var money, cohortMoney, cohortSeats int64
	for _, h := range given {
		other := y.funds[h.fund]
		if h.id == p.id && (h.fund == f || slices.Contains(fund.ExclusiveWith, other.ID) || slices.Contains(other.ExclusiveWith, fund.ID)) {
			return false
		}
		if h.fund == f {
			if money += h.amount; h.cohort == p.cohort {
				cohortMoney, cohortSeats = cohortMoney+h.amount, cohortSeats+1
			}
		}
	}
	within := func(used int64, limit *int64) bool { return limit == nil || used <= *limit }
	return within(money+fund.Amount, fund.Budget) &&
		(fund.Eligibility.MinGPA == nil || p.gpa >= *fund.Eligibility.MinGPA) &&
		(len(fund.RequiresHonorIDs) == 0 || slices.ContainsFunc(p.honors, func(id int64) bool { return slices.Contains(fund.RequiresHonorIDs, id) })) &&
		(len(fund.GroupQuota) == 0 || slices.ContainsFunc(fund.GroupQuota, func(l scholarships.CohortLimit) bool {
			return l.Cohort == p.cohort && within(cohortSeats+1, l.Quota) && within(cohortMoney+fund.Amount, l.Budget)
		}))
}

func total(amounts []int64) (sum int64) {
	for _, amount := range amounts {
		sum += amount
	}
	return sum
}

// best tries every plan. It returns each person's amount, or nil if the pins cannot hold.
func (y *year) best() (best []int64) {
	var try func(amounts []int64, given []held)
	try = func(amounts []int64, given []held) {
		if len(amounts) == len(y.people) {
			gain := total(amounts) - total(best)
			if y.Goal == allocation.Merit {
				gain = 0
			}
			if best == nil || gain > 0 || gain == 0 && slices.Compare(amounts, best) > 0 {
				best = slices.Clone(amounts)
			}
			return
		}
		p := y.people[len(amounts)]
		pins := slices.DeleteFunc(slices.Clone(y.Pins), func(pin pair) bool { return pin.UserID != p.id })
		if len(pins) == 0 {
			try(append(amounts, 0), given)
		}
		if int64(len(slices.DeleteFunc(slices.Clone(y.existing), func(h held) bool { return h.id != p.id }))) >= *y.MaxAwards {
			return
		}
		for f, fund := range y.funds {
			this := pair{UserID: p.id, ScholarshipID: fund.ID}
			if !slices.ContainsFunc(pins, func(pin pair) bool { return pin != this }) && !slices.Contains(y.Bans, this) && y.allows(given, p, f) {
				try(append(amounts, fund.Amount), append(given, held{p, f, fund.Amount}))
			}
		}
	}
	try(nil, slices.Clone(y.existing))
	return best
}

func (o office) randomFund(random *rand.Rand, y *year, honorIDs []int64) scholarships.Scholarship {
	sometimes := func(most int64) *int64 { return []*int64{nil, new(random.Int64N(most + 1))}[random.IntN(2)] }
	return o.Scholarship(o.thanks, func(in *terms) {
		in.Year, in.Amount = y.Year, []int64{200, 300, 300, 500}[random.IntN(4)]
		for _, group := range []string{"2024", "2025"} {
			if random.IntN(3) == 0 {
				in.GroupQuota = append(in.GroupQuota, scholarships.CohortLimit{Cohort: coretest.Undergraduates(group), Quota: sometimes(2), Budget: sometimes(900)})
			}
		}
		if !in.Limited() || random.IntN(2) == 0 {
			in.Budget = new(200 + random.Int64N(900))
		}
		if random.IntN(3) == 0 {
			in.RequiresHonorIDs = honorIDs[random.IntN(len(honorIDs)):]
		}
		if random.IntN(3) == 0 {
			in.Eligibility.MinGPA = &y.people[random.IntN(len(y.people))].gpa
		}
		if len(y.funds) > 0 && random.IntN(2) == 0 {
			in.ExclusiveWith = []int64{y.funds[random.IntN(len(y.funds))].ID}
		}
	})
}

func (o office) randomYear(seed uint64, people []person, honorIDs []int64) *year {
	random := rand.New(rand.NewPCG(seed, 3))
	y := &year{people: people, input: input{Year: fmt.Sprint(3000 + seed), MaxAwards: new(1 + random.Int64N(2))}}
	for range 2 + random.IntN(3) {
		y.funds = append(y.funds, o.randomFund(random, y, honorIDs))
	}
	anyPair := func() (person, int) { return people[random.IntN(len(people))], random.IntN(len(y.funds)) }
	for range random.IntN(4) {
		if p, f := anyPair(); y.allows(y.existing, p, f) {
			amount := y.funds[f].Amount - 50*random.Int64N(2)
			coretest.Must(o.Scholarships.Allocate(o.Ctx, o.Admin, p.id, scholarships.Allocation{ScholarshipID: y.funds[f].ID, Amount: &amount}))(o.t)
			y.existing = append(y.existing, held{p, f, amount})
		} else {
			coretest.Refused(o.t, fault.Conflict, o.give(p.id, y.funds[f].ID))
		}
	}
	for _, list := range []*[]pair{&y.Bans, &y.Bans, &y.Pins} {
		for range random.IntN(5) / 2 {
			p, f := anyPair()
			*list = append(*list, pair{UserID: p.id, ScholarshipID: y.funds[f].ID})
		}
	}
	return y
}

func TestPlansAgreeWithBruteForceUnderEveryRule(t *testing.T) {
	t.Parallel()
	o := newOffice(t)
	var people []person
	for i, gpa := range []float64{88, 95, 88, 70, 91, 82} {
		cohort := coretest.Undergraduates(fmt.Sprint(2024 + i%2))
		people = append(people, person{id: o.student(fmt.Sprint("S", i), gpa, func(u *accounts.UserInput) { u.Group = cohort.Group }), gpa: gpa, cohort: cohort})
	}
	var honorIDs []int64
	for _, winners := range [][]int{{0, 3, 4}, {1, 3}} {
		scores := map[int64]float64{}
		for _, i := range winners {
			scores[people[i].id] = 80
		}
		honorIDs = append(honorIDs, o.honor("Merit", false, scores))
		for _, i := range winners {
			people[i].honors = append(people[i].honors, honorIDs[len(honorIDs)-1])
		}
	}
	slices.SortStableFunc(people, func(a, b person) int { return cmp.Compare(b.gpa, a.gpa) })

	causes := map[string]bool{}
	for seed := range uint64(80) {
		y := o.randomYear(seed, people, honorIDs)
		var p allocation.Plan
		for _, y.Goal = range allocation.Merit.Values() {
			want := y.best()
			var err error
			if p, err = o.try(y.input); want == nil {
				coretest.Refused(t, fault.Conflict, err, "cannot be pinned")
				continue
			}
			require.NoError(t, err, "seed %d", seed)
			reading := o.read(p, fault.English)
			for i, who := range people {
				e := coretest.Must(reading.Explain(who.id))(t)
				require.Equal(t, want[i], e.Amount, "seed %d, %s, number %d", seed, y.Goal, i+1)
				for _, missed := range e.Larger {
					causes[missed.Cause] = true
					y.requireTrue(t, p, i, missed)
				}
			}
			require.Equal(t, total(want), p.Total)
		}
		if p.ID != 0 {
			require.NoError(t, o.apply(p), "seed %d", seed)
		}
	}
	require.ElementsMatch(t, []string{"cohort", "awarded", "exclusive", "honor", "condition", "banned", "pinned", "no_seats", "taken"}, slices.Collect(maps.Keys(causes)))
	o.RequireSound()
}

// requireTrue checks why the person at an index misses a fund.
func (y *year) requireTrue(t *testing.T, p allocation.Plan, at int, missed allocation.MissedFund) {
	who := y.people[at]
	f := slices.IndexFunc(y.funds, func(f scholarships.Scholarship) bool { return f.ID == missed.ScholarshipID })
	switch missed.Cause {
	case "banned":
		require.Contains(t, y.Bans, pair{UserID: who.id, ScholarshipID: missed.ScholarshipID})
	case "pinned":
		require.Contains(t, y.Pins, pair{UserID: who.id, ScholarshipID: fundsByUser(p)[who.id]})
	case "taken":
		require.True(t, y.allows(y.existing, who, f), missed.Reason)
		given := slices.Clone(y.existing)
		for _, id := range missed.HolderIDs {
			holder := slices.IndexFunc(y.people, func(p person) bool { return p.id == id })
			given = append(given, held{y.people[holder], f, missed.Amount})
			require.Equal(t, missed.ScholarshipID, fundsByUser(p)[id])
			require.True(t, holder < at || y.Goal == allocation.MostMoney || slices.Contains(y.Pins, pair{UserID: id, ScholarshipID: missed.ScholarshipID}), missed.Reason)
		}
		require.False(t, y.allows(given, who, f), "those who are named fill it")
	default:
		require.False(t, y.allows(y.existing, who, f), missed.Reason)
	}
}
