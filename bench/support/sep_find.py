"""Prints the CPU seconds that SEP takes from a FITS file to its sources, and their number."""

import sys
import time

import sep
from astropy.io import fits

start = time.process_time()
pixels = fits.getdata(sys.argv[1]).astype("f4")
background = sep.Background(pixels)
background.subfrom(pixels)
# Peaks above 5 sigma, as ours are. One noise level and no filter are SEP's quickest settings.
sources = sep.extract(pixels, 5, err=background.globalrms, filter_kernel=None, minarea=1)
print(time.process_time() - start, len(sources))
