package roster

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"laurel/ports"
)

// BenchmarkRead shows what it costs to tell people from notes where their ids are no plain numbers.
func BenchmarkRead(b *testing.B) {
	inLetters := strings.NewReplacer("0", "a", "1", "b", "2", "c", "3", "d", "4", "e", "5", "f", "6", "g", "7", "h", "8", "i", "9", "j")
	for name, id := range map[string]func(int) string{
		"numbers":    func(n int) string { return fmt.Sprint(2031000000 + n) },
		"user names": func(n int) string { return inLetters.Replace(fmt.Sprint("li.", n)) },
		"Chinese":    func(n int) string { return fmt.Sprint("交换生", n) },
	} {
		var text strings.Builder
		text.WriteString("学号|姓名|班级|绩点")
		for n := range 2000 {
			fmt.Fprintf(&text, "\n%s|柳青禾|电31|91.5", id(n))
		}
		book := ports.Workbook{Sheets: []ports.Worksheet{sheet("", text.String())}}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				r, err := Read(book, Options{})
				require.NoError(b, err)
				require.Equal(b, 2000, r.Tables[0].People)
			}
		})
	}
}
