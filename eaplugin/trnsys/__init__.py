"""Files and deck fragments for TRNSYS. TRNSYS itself has not run them; the layouts are from real files and decks."""
