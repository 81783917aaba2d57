"""Loads and checks the definitions in packets/, for one system version at a time."""
