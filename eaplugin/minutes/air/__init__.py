"""Minutes of temperature, humidity, pressure and wind.

states              the smooth curve, and the glossary's columns from it
turbulence          the stochastic model of the fluctuations around the smooth curve
temperature_noise   its part for temperature and humidity
fitted              that model's parameters
conditioned_noise   correlated noise that is 0 at each of the source's stamps
"""
