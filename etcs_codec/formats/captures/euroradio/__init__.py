"""What stands around a telegram or radio message in a stream, and how to take it off."""
