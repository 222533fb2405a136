package web

import (
	"time"

	"laurel/core/scalar"
)

const minuteLayout = "2006-01-02T15:04"

// moment is a time, typed to the minute in the department's zone whatever the browser's.
func moment(f *fields, name, label string, value *scalar.Time) *control {
	return timeControl(f, name, label, value, 0)
}

// deadline is a moment that includes the whole of its minute.
func deadline(f *fields, name, label string, value *scalar.Time) *control {
	return timeControl(f, name, label, value, 59*time.Second)
}

func timeControl(f *fields, name, label string, value *scalar.Time, seconds time.Duration) *control {
	zone, stored := f.c.zone(), ""
	if *value != 0 {
		stored = value.In(zone).Format(minuteLayout)
	}
	return f.bind("datetime-local", name, label, stored, func(k *control) {
		instant, err := time.ParseInLocation(minuteLayout, k.Value, zone)
		switch {
		case k.Value == stored: // its seconds stay as they are
		case k.Value == "":
			*value = 0
		case err != nil || instant.Unix() <= 0:
			f.form.problems.Invalid(k.Name, "must be a date with a time", "必须是日期和时间")
		case instant.Format(minuteLayout) != k.Value:
			f.form.problems.Invalid(k.Name, "is skipped when the clocks go forward", "因夏令时调整，该时刻不存在")
		default:
			*value = scalar.At(instant).Add(seconds)
		}
	})
}
