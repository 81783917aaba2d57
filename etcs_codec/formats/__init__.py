"""Files in and out: logs, listings, JSON, workbooks, laboratory XML and HTML."""
