"""Minutes of global (ghi), direct normal (dni, the "beam") and diffuse (dhi) irradiance.

components      the entry point: it chooses profiles and scales them to the source
daytime         the source's daytime intervals, the smooth profiles, and the scaling within physical limits
mismatch        diffuse irradiance on the days on which an hourly source's three components do not add up
predictors      what the source tells about the sky in each interval
network         the fitted neural network, from the predictors to the cloud model's parameters
random_fields   the cloud model's random numbers
clouds          the cloud model, from the parameters and the random numbers to profiles
"""
