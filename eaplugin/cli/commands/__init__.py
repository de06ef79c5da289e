"""A module for each command. A command imports the work that it does only when it runs, so that --help is quick."""
