"""All the curves of one authority, as plain data for tables and charts."""
