// Package lanes does arithmetic on two numbers at once: by one instruction in WebAssembly, and by two elsewhere.
// An inner loop that is written with it serves both.
package lanes
