package web

import (
	"slices"
	"strings"

	"laurel/core/years"
)

// yearFacts is what the stages are worked out from.
type yearFacts struct {
	c *call
	yearChoice
	status years.Year
	// awaited is what the stages so far have yet to reach.
	awaited milestone
}

func (y yearFacts) honorsFinished() bool {
	return !slices.ContainsFunc(y.status.Honors, func(h years.HonorStatus) bool { return h.Status != years.Finished })
}

// allocated reports whether any scholarship has a winner, or there is none to allocate.
func (y yearFacts) allocated() bool {
	return len(y.status.Scholarships) == 0 || slices.ContainsFunc(y.status.Scholarships, hasWinners)
}

func hasWinners(fund years.ScholarshipStatus) bool {
	return fund.Status != years.Status(years.ForHonors) && fund.Status != years.Status(years.ForAllocation)
}

// waitsOf words those of the waits that are of the kinds, and adds up their counts.
func waitsOf(waits []years.Wait, kinds ...years.WaitKind) (words string, count int64) {
	var messages []string
	for _, w := range waits {
		if slices.Contains(kinds, w.Kind) {
			messages, count = append(messages, w.Message), count+w.Count
		}
	}
	return strings.Join(messages, " "), count
}

func withStatus(all []years.HonorStatus, kinds ...years.WaitKind) []years.HonorStatus {
	return slices.DeleteFunc(slices.Clone(all), func(h years.HonorStatus) bool { return !slices.Contains(kinds, years.WaitKind(h.Status)) })
}

func (y yearFacts) sumOfHonors(figure func(years.HonorStatus) *int64) (sum int64) {
	for _, h := range y.status.Honors {
		if n := figure(h); n != nil {
			sum += *n
		}
	}
	return sum
}

// awarded adds up the winners and the money of all scholarships.
func (y yearFacts) awarded() (winners, cents int64) {
	for _, fund := range y.status.Scholarships {
		if fund.Usage != nil {
			winners, cents = winners+fund.Usage.SeatsUsed, cents+fund.Usage.MoneyUsed
		}
	}
	return winners, cents
}

// freeSeats counts those of the scholarships that have a winner.
func (y yearFacts) freeSeats() (seats int64) {
	for _, fund := range y.status.Scholarships {
		if hasWinners(fund) {
			seats += freeSeatsOf(fund)
		}
	}
	return seats
}

// freeSeatsOf is 0 for a scholarship with no limit.
func freeSeatsOf(fund years.ScholarshipStatus) int64 {
	if u := fund.Usage; u != nil && fund.Scholarship.Amount > 0 && (u.Budget != nil || u.Quota != nil) {
		return u.Room(fund.Scholarship.Amount)
	}
	return 0
}

// decided reports whether all results are out, and somebody has won.
func (y yearFacts) decided() bool {
	return y.honorsFinished() && y.allocated() && (len(y.status.Scholarships) > 0 || y.honorsWon() > 0)
}

func (y yearFacts) honorsWon() int64 {
	return y.sumOfHonors(func(h years.HonorStatus) *int64 { return h.Success })
}
