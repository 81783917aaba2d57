"""A captured run: its records from a log, and its events as text, a workbook or a page."""
