package testkit

import _ "embed" // for the picture

// HEIC is a made-up picture of 512 by 256, white but for a black top left
// quarter and a yellow bottom right one. libheif's heif-enc encoded it.
//
//go:embed made-up.heic
var HEIC []byte
