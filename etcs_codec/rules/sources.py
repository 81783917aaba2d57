"""The theses from which the national rules are taken. They are not the railways' rule books."""

SPAIN_PLANNING = "Urizar Lanz (2015)"
NATIONAL_COMPARISON = "Luengo Capilla (2017)"
