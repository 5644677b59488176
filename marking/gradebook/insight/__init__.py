"""Statistics, common slips and signs of copying in a class's scripts. No mark is changed here."""
