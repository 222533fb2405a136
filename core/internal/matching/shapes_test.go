package matching

import "math/rand/v2"

// shape is a kind of made-up department.
type shape struct {
	name string
	// seats is how many there are for each student.
	seats float64
	// amounts is how many different ones there are.
	amounts int
	// qualifying is how many of the students qualify for a fund, on average.
	qualifying func(random *rand.Rand, students int) float64
}

var shapes = []shape{
	// A quarter of the funds each are open to all, to a fifth, to about 60 students and to about 15.
	{name: "department", seats: 0.3, amounts: 8, qualifying: func(random *rand.Rand, students int) float64 {
		return []float64{float64(students), float64(students) / 5, 60, 15}[random.IntN(4)]
	}},
	{name: "dense", seats: 0.9, amounts: 400, qualifying: func(_ *rand.Rand, students int) float64 { return float64(students) / 2 }},
	{name: "sparse", seats: 1, amounts: 3, qualifying: func(_ *rand.Rand, students int) float64 { return float64(students) / 100 }},
}

func (sh shape) problem(students, funds int, seed uint64) (p Problem) {
	const cohorts = 5
	random := rand.New(rand.NewPCG(seed, 2))
	for s := range students {
		p.Students = append(p.Students, Student{Cohort: random.IntN(cohorts), Funds: NewSet(funds), Tied: s > 0 && random.IntN(2) == 0})
	}
	for f := range funds {
		fund := Fund{Amount: 100_000 * int64(1+random.IntN(sh.amounts)), Seats: 1 + random.IntN(int(2*sh.seats*float64(students)/float64(funds)))}
		if random.IntN(2) == 0 {
			for range cohorts {
				fund.CohortSeats = append(fund.CohortSeats, 1+random.IntN(1+fund.Seats/2))
			}
		}
		share := sh.qualifying(random, students) / float64(students)
		for _, student := range p.Students {
			if random.Float64() < share {
				student.Funds.Add(f)
			}
		}
		p.Funds = append(p.Funds, fund)
	}
	return p
}
