//go:build fitting

package engine

const holdsFitting, holdsOthers = true, false
