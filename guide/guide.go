// Package guide holds the users' guide, which the pages serve as their help.
package guide

import "embed"

// Files has a folder for each language, with its chapters in Markdown and its pictures under images.
//
//go:embed en zh-CN
var Files embed.FS
