// Package simulate draws realisations of a model: at any points, exactly, from waves or
// by Vecchia's approximation, and on a raster for pictures that follow a slider.
package simulate
