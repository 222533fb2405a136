package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"laurel/internal/testkit"
	"laurel/tests/internal/rig"
)

// packagedSettings returns NAME=value for each line of the package's settings file that starts with prefix.
func packagedSettings(t *testing.T, prefix string) (settings []string) {
	for _, match := range regexp.MustCompile(`(?m)^`+prefix+`(\w+)='?(.*?)'?$`).FindAllStringSubmatch(projectFile(t, "packaging/deb/laurel.env"), -1) {
		settings = append(settings, match[1]+"="+match[2])
	}
	require.NotEmpty(t, settings)
	return settings
}

func outputOf(t *testing.T, program string, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	require.NoError(t, err, "%s %v: %s", program, args, output)
	return string(output)
}

func TestThePackagedSettingsAndTheirExamplesAreValid(t *testing.T) {
	rig.FirstRunOnly(t)
	settings := packagedSettings(t, "#?")
	site := rig.NewSite(t, settings...)
	help := mustSucceed(t, site.Run("", "help")).Stdout
	for _, setting := range settings {
		if name, _, _ := strings.Cut(setting, "="); name != "BACKUP_FOLDER" {
			assert.Regexp(t, `\b`+name+`\b`, help)
		}
	}
	mustSucceed(t, site.Run("", "version"))
}

func TestTheNightlyBackupKeepsASetNumber(t *testing.T) {
	rig.FirstRunOnly(t)
	s := rig.Start(t, rig.Embedded()...)
	s.Admin.Upload("a.txt", "kept")
	s.Stop()
	folder := filepath.Join(t.TempDir(), "backups")
	line := regexp.MustCompile(`(?m)^ExecStart=/usr/bin/laurel (.*)$`).FindStringSubmatch(projectFile(t, "packaging/deb/laurel-backup.service"))[1]
	require.Contains(t, packagedSettings(t, ""), "BACKUP_FOLDER=/var/backups/laurel")
	night := func(flags ...string) (int, []string) {
		s.Clock.Advance(24 * time.Hour)
		outcome := s.Run("", append(strings.Fields(strings.ReplaceAll(line, "${BACKUP_FOLDER}", folder)), flags...)...)
		archives, err := filepath.Glob(filepath.Join(folder, "*"))
		require.NoError(t, err)
		return outcome.Status, archives
	}

	status, _ := night()
	require.Equal(t, 1, status)
	require.NoFileExists(t, folder, "a missing folder is not taken for a file")
	require.NoError(t, os.Mkdir(folder, 0o700))
	night()
	night()
	_, three := night()
	require.Len(t, three, 3, "all stay unless a number is set")

	status, two := night("--backup-keep", "2")
	require.Zero(t, status)
	require.Len(t, two, 2)
	require.Equal(t, three[2], two[0])
	mustSucceed(t, rig.NewSite(t, rig.Embedded()...).Run("", "restore", two[1]))

	status, left := night("--backup-keep", "1", "--data-dir", t.TempDir())
	require.Equal(t, 1, status)
	require.Equal(t, two, left, "a backup that fails deletes nothing")

	require.NoError(t, os.Remove(storedFiles(t, s.Site)[0]))
	status, left = night("--backup-keep", "1")
	require.Equal(t, 1, status)
	require.Len(t, left, 3, "nor does one that lacks a file")
}

func TestTheDebianPackage(t *testing.T) {
	rig.FirstRunOnly(t)
	testkit.Need(t, "bash", "dpkg", "dpkg-deb")
	folder := t.TempDir()
	for _, name := range []string{"laurel", "THIRD-PARTY-LICENSES.txt", "policies"} {
		require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte("a stand-in"), 0o600))
	}
	var deb string
	previous := "0~"
	for _, version := range []string{"9abcdef-dirty", "v2.0-rc1", "2.0", "2.0-9-gfffffff", "2.0-10-g0000000", "2.0.1"} {
		out := t.TempDir()
		outputOf(t, "../packaging/deb.sh", folder, version, "arm64", out)
		made, err := filepath.Glob(filepath.Join(out, "laurel_*_arm64.deb"))
		require.NoError(t, err)
		require.Len(t, made, 1)
		deb = made[0]
		next := strings.Split(filepath.Base(deb), "_")[1]
		outputOf(t, "dpkg", "--compare-versions", previous, "lt", next)
		previous = next
	}

	contents := outputOf(t, "dpkg-deb", "--contents", deb)
	for path, mode := range map[string]string{
		"":                      "drwxr-xr-x",
		"usr/bin/laurel":        "-rwxr-xr-x",
		"usr/sbin/laurelctl":    "-rwxr-xr-x",
		"etc/laurel/laurel.env": "-rw-------",
		"usr/lib/systemd/system/laurel-backup.timer": "-rw-r--r--",
	} {
		assert.Regexp(t, `(?m)^`+mode+` root/root .* \./`+path+`$`, contents)
	}
	assert.NotContains(t, contents, "./var", "dpkg removes what it owns")
	assert.Equal(t, "/etc/laurel/laurel.env\n", outputOf(t, "dpkg-deb", "--info", deb, "conffiles"))
	for _, script := range []string{"postinst", "prerm", "postrm"} {
		outputOf(t, "sh", "-n", "-c", outputOf(t, "dpkg-deb", "--info", deb, script))
	}
}

func TestTheLicensesCoverWhatIsEmbedded(t *testing.T) {
	rig.FirstRunOnly(t)
	testkit.Need(t, "bash")
	licenses := outputOf(t, "../packaging/licenses.sh")
	for _, text := range []string{"SIL OPEN FONT LICENSE", "GNU LESSER GENERAL PUBLIC LICENSE", "LICENSE.libheif", "LICENSE.libde265", "modernc.org/sqlite@"} {
		assert.Positive(t, strings.Count(licenses, text), text)
	}
}
