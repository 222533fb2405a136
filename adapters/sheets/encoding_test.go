package sheets

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/ports"
)

func encoded(t *testing.T, name, text string) []byte {
	file, err := encodingNamed(name).NewEncoder().String(text)
	require.NoError(t, err, text)
	return []byte(file)
}

// madeUpRoster has nothing but a few names to tell its encoding by.
func madeUpRoster(random *rand.Rand, fewest int, surnames, given string) string {
	pick := func(from string) string { return string([]rune(from)[random.IntN(len([]rune(from)))]) }
	text := "student_id,name\n"
	for n := range fewest + random.IntN(4) {
		text += fmt.Sprint(n, ",", pick(surnames), pick(given), []string{"", pick(given), pick(given)}[random.IntN(3)], "\n")
	}
	return text
}

func TestChineseNamesAreNotMisread(t *testing.T) {
	random, refused := rand.New(rand.NewPCG(1, 2)), 0
	for range 300 {
		for _, given := range []string{"伟芳娜敏静丽强磊军洋勇艳杰涛明超秀霞平刚梓涵宇轩欣怡", "玥珺喆堃旻昇祎镕頔燊淼垚赟翀婧彧䶮𠮷曌芃甯珝媺"} {
			text := madeUpRoster(random, 1, "王李张刘陈杨黄赵柳简温禤逄亓佘郗钮", given)
			got, err := decode(encoded(t, "GBK", text), "", false)
			require.NoError(t, err, text)
			require.Equal(t, text, got.text)
		}
		// One name can be undecidable: the bytes of 廖傑 in Big5 are those of 郭城 in GB18030.
		text := madeUpRoster(random, 2, "陳林黃張李王吳劉蔡楊許鄭謝洪郭邱曾廖賴徐", "雅婷怡君宜蓁家豪志明俊傑淑芬美玲冠宇承翰詩涵柏彥")
		got, err := decode(encoded(t, "Big5", text), "", false)
		if doubt, ok := errors.AsType[*ports.EncodingError](err); ok {
			refused++
			require.Contains(t, doubt.Likely, "Big5")
			got, err = decode(encoded(t, "Big5", text), "big5", false)
		}
		require.NoError(t, err, text)
		require.Equal(t, text, got.text)
	}
	assert.Less(t, refused, 60)
}

func TestOtherEncodings(t *testing.T) {
	for _, c := range [][2]string{
		{"Windows-1252", "id,name\n1,Ángel Núñez\n2,Åsa Öberg\n3,Renée\n"},
		{"Windows-1252", "id,name\n1,Åsa\n"},
		{"GB18030", "學號,姓名\n1,陳雅婷\n"},
		{"Big5", "學號,姓名,班級\n1,陳雅婷,電31\n"},
		{"Shift_JIS", "id,name\n1,山田太郎\n2,佐藤花子\n"},
		{"EUC-KR", "id,name\n1,김민준\n2,이서연\n3,박지후\n4,최수아\n"},
	} {
		got, err := decode(encoded(t, c[0], c[1]), "", false)
		require.NoError(t, err, c[1])
		assert.Equal(t, c[0], got.encoding)
		assert.Equal(t, c[1], got.text)
	}
	_, err := decode([]byte("a"), "klingon", false)
	assert.Equal(t, &ports.EncodingError{Unknown: true}, err)
	_, err = decode(encoded(t, "GBK", "学号,姓名"), "UTF-8", false)
	assert.Equal(t, &ports.EncodingError{Likely: []string{"GB18030"}}, err)
}

func TestTooLittleTextIsNotMisreadSilently(t *testing.T) {
	for _, c := range [][2]string{{"GB18030", "喆\n2,昇"}, {"GB18030", "燊"}, {"GB18030", "玥"}, {"Windows-1252", "Öz"}} {
		text := "id,name\n1," + c[1] + "\n"
		got, err := decode(encoded(t, c[0], text), "", false)
		require.NoError(t, err, text)
		assert.Equal(t, decoded{text: text, encoding: c[0], guessed: true}, got)
	}
	for _, names := range []string{"Иванов", "Иванов\n2,Петров", "Анна Орлова", "Смирнов", "Вера", "ОРЛОВА"} {
		got, err := decode(encoded(t, "Windows-1251", "id,name\n1,"+names+"\n"), "", false)
		if doubt, ok := errors.AsType[*ports.EncodingError](err); ok {
			assert.Contains(t, doubt.Likely, "Windows-1251", names)
		} else {
			assert.True(t, got.guessed, names)
		}
	}
}
