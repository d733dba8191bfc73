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
