package donors_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/core/fault"
	"laurel/core/internal/coretest"
	"laurel/core/scholarships"
)

func TestAReportHoldsOnlySoManyLetters(t *testing.T) {
	o := newOffice(t)
	fund := o.fund("Laurel Prize", "")
	link, longest := o.link(fund), strings.Repeat("谢", 100_000)
	for range 13 {
		o.review(fund, o.win(fund, "Ann", longest), scholarships.Accepted)
	}
	last := o.win(fund, "Ben", longest)
	require.Len(t, coretest.Must(o.follow(link))(t).Letters, 13)
	o.review(fund, last, scholarships.Accepted)
	coretest.Refused(t, fault.ErrTooLarge.Kind, coretest.Err(o.follow(link)), "4 MiB", "Laurel Prize")
}
