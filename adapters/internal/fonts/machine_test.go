package fonts

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheScanPassesOverWhatIsNoUsableFont(t *testing.T) {
	var whole bytes.Buffer
	require.NoError(t, LatinFace.Save(&whole))
	folder := t.TempDir()
	require.NoError(t, os.Mkdir(filepath.Join(folder, "folder.ttf"), 0o700))
	for name, content := range map[string][]byte{
		"folder.ttf/Sound One.TTF": whole.Bytes(), "empty.otf": nil, "cut.ttf": whole.Bytes()[:300], "text.ttc": []byte("not a font at all"),
		`odd"]name.ttf`: whole.Bytes(), "gone.ttf": whole.Bytes(),
	} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), content, 0o600))
	}
	faces := scan([]string{filepath.Join(folder, "nowhere"), folder})
	require.Len(t, faces, 2)
	require.Equal(t, filepath.Join(folder, "folder.ttf", "Sound One.TTF"), faces[0].Path)
	require.True(t, faces[0].Has([]rune("Ł\u200dx")))
	require.False(t, faces[0].Has([]rune("x汉")))

	require.NoError(t, os.Remove(faces[1].Path))
	require.False(t, faces[1].Has([]rune("x")), "it was removed after the scan")
}
