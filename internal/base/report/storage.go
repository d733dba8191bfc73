package report

import "cmp"

// NoStorage says that work is kept in memory alone, and why.
func NoStorage(reason string) Notice {
	return warning("no-storage", nil, "Nothing can be saved here, because %s. Data sets and fits are kept only until this page closes.", reason)
}

// StorageUnread says that an export holds only what was in memory.
func StorageUnread(cause error) Notice {
	return warning("storage-unread", nil, "Nothing stored could be read: %v.", cause)
}

// RecordLeftOut says that an export lacks a record. The cause is the error that reading it gave.
func RecordLeftOut(id, cause string) Notice {
	return warning("record-left-out", Facts{"id": id}, "%s.", cause)
}

// UnitOfSavedFit says that data were read in another unit, of length or of time, than a saved fit was made in.
func UnitOfSavedFit(quantity, fitted, read, fitName, flag string) Notice {
	return warning("unit-differs", Facts{"quantity": quantity, "fitted": fitted, "read": read},
		"The unit of %s is %s in %s but %s in these data, and the parameters are not converted. Give %s as for the fit.",
		quantity, fitted, fitName, cmp.Or(read, "unknown"), flag)
}

// PreparingAsSaved says that a command follows the recipe of a saved fit.
func PreparingAsSaved(fitName string) string {
	return "Preparing the values as for " + fitName + ". A flag for preparing changes only its own step."
}

// RecipeEstimatedAfresh says that the data hold none of the rows from which a saved fit's recipe was estimated.
func RecipeEstimatedAfresh(fitName string) string {
	return "These rows all lie after the period of " + fitName + ", so its recipe is estimated from them."
}

// RecipeOfSavedFit says that other things were subtracted from the values than for a saved fit.
func RecipeOfSavedFit(fitName string) Notice {
	return warning("recipe-differs", nil, "The cycles, trends or means that were subtracted differ from those of %s, "+
		"so its parameters may not suit these values. Leave out those flags, or fit again with them.", fitName)
}

// ColumnOfSavedFit says that the values come from another column than those of a saved fit.
func ColumnOfSavedFit(fitted, read, fitName string) Notice {
	return warning("column-differs", Facts{"fitted": fitted, "read": read},
		"%s was fitted to the column %q, but these values are %q. Check that they are the same quantity in the same unit.", fitName, fitted, read)
}
