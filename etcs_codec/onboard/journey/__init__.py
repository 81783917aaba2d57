"""Following a captured run: a unit for each train, fed with the records of a log."""
