package load

import (
	"fmt"
	"testing"
	"time"
)

// BenchmarkSignInRush is a short deadline night without the letters, for the present
// code and then for the first release.
func BenchmarkSignInRush(b *testing.B) {
	const students = 600
	rush := func(name, program string) float64 {
		n := &deadlineLoad{laurel: newLaurel(b, program)}
		n.server = n.serve("builtin")
		defer n.stop()
		n.enrol(n.server, students, fmt.Sprintf(`,"password":%q`, password))
		n.open()
		began, before := time.Now(), n.cpu()
		share(b, n.address, deadlineConnections, students, func(c *connection, student int) error { return n.apply(b, c, student) })
		perSecond := students / time.Since(began).Seconds()
		fmt.Printf("\n%s: %.1f students a second, CPU %v each, peak %.0f MiB\n", name, perSecond, ((n.cpu() - before) / students).Round(100*time.Microsecond), n.peakMiB())
		n.printLatencies()
		return perSecond
	}
	now := rush("now", build(b, "../../cmd/laurel"))
	if released := releasedProgram(b); released != "" {
		fmt.Printf("ratio of rates: %.2f\n", now/rush("first release", released))
	}
}
