//go:build nofitting

package engine

const holdsFitting, holdsOthers = false, true
