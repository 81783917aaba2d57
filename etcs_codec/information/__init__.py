"""What the telegrams of a balise group say together."""
