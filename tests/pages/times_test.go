package pages

import (
	"testing"
	"time"
)

func TestTimesInRefusalsCarryNoOffset(t *testing.T) {
	server := start(t)
	closes := time.Date(2099, time.March, 1, 18, 0, 0, 0, time.FixedZone("", 8*60*60))
	honor, student := server.Honor(server.Form("apply"), J{"end_time": closes.Unix()}), server.Student()
	server.Visit(server.Admin).Open(path("honors", honor, "extensions")).Form("extension").
		Set("user_id", student.StudentID).Set("end_time", "2099-02-01T10:00").Send().
		Sees("must be after the honor's own, 2099-03-01 18:00.").Lacks("+08:00")
}
