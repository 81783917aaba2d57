"""The verdicts of a read-back: as text, as JSON lines, and as a workbook to sign."""
