package web

import (
	"html/template"

	"laurel/core/payments"
	"laurel/core/years"
)

// owedYear is the money that a year has yet to pay.
type owedYear struct {
	payments.PaymentSummary
	Year, URL string
}

// owedIn returns nil if the chosen year owes nothing, or if the department paid through
// Laurel neither in that year nor in the one before.
func owedIn(c *call, chosen yearChoice) (*owedYear, error) {
	if chosen.Year == "" || !c.may(payments.ReadSummary) {
		return nil, nil
	}
	sums, err := c.Payments.Summary(c.ctx, c.actor, chosen.Year)
	if err != nil || sums.Unpaid.Count+sums.Pending.Count == 0 {
		return nil, err
	}
	usual := sums
	if !usual.InUse && chosen.Previous() != "" {
		usual, err = c.Payments.Summary(c.ctx, c.actor, chosen.Previous())
	}
	if err != nil || !usual.InUse {
		return nil, err
	}
	owed := &owedYear{PaymentSummary: sums, Year: chosen.Year, URL: inYear("/", chosen.Year)}
	if c.may(payments.ReadRuns) {
		owed.URL = c.toPayments(chosen.Year).URL
	}
	return owed, nil
}

// owedBefore is owedIn for the year before the chosen one.
func owedBefore(c *call, chosen yearChoice) (*owedYear, error) {
	chosen.Year = chosen.Previous()
	return owedIn(c, chosen)
}

// paymentsHome is for those who pay, and do not see the year's stages.
func paymentsHome(c *call) (template.HTML, error) {
	if !c.may(payments.ReadRuns) || c.may(years.ReadYears) {
		return "", nil
	}
	chosen, err := chosenYear(c)
	if err != nil {
		return "", err
	}
	latest, err := owedIn(c, chosen)
	if err != nil {
		return "", err
	}
	earlier, err := owedBefore(c, chosen)
	if err != nil {
		return "", err
	}
	return c.part("payments-home", []*owedYear{latest, earlier})
}
