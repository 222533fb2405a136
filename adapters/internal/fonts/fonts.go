// Package fonts embeds the two fonts that both renderers print with, so that a
// letter needs none from the machine. They are Noto Serif SC and Noto Serif, under
// the SIL Open Font License (the *-OFL.txt files), from the npm packages
// @expo-google-fonts/noto-serif-sc 0.4.3 and @expo-google-fonts/noto-serif 0.4.2.
//
// For other scripts it finds the machine's fonts, and it shapes text in any of them.
package fonts

import (
	"compress/gzip"
	"embed"
	"io"
)

//go:embed *.ttf.gz
var packed embed.FS

func unpack(w io.Writer, name string) error {
	file, err := packed.Open(name + ".gz")
	if err != nil {
		return err
	}
	defer file.Close()
	font, err := gzip.NewReader(file)
	if err != nil {
		return err
	}
	_, err = io.Copy(w, font)
	return err
}
