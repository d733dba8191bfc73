//go:build !fitting && !nofitting

package engine

const holdsFitting, holdsOthers = true, true
