"""The CSV of the System Advisor Model (SAM), whose layout the NSRDB has too."""
