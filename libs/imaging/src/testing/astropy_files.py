"""Writes FITS files and catalogues into a folder, and prints what astropy reads from them as JSON."""

import json
import sys
import warnings
from pathlib import Path

import numpy as np
from astropy import units as u
from astropy.coordinates import FK5, SkyCoord
from astropy.io import fits
from astropy.table import Table
from astropy.wcs import WCS
from pyarrow import parquet

warnings.simplefilter("ignore")
folder = Path(sys.argv[1])
random = np.random.default_rng(1)
images, skies, maps, catalogues = [], [], [], []


def save_image(name, hdu):
    path = folder / f"{name}.fits"
    hdus = [hdu] if isinstance(hdu, fits.PrimaryHDU) else [fits.PrimaryHDU(), hdu]
    fits.HDUList(hdus).writeto(path)
    data = fits.getdata(path)
    data.astype("<f8").tofile(folder / f"{name}.f64")
    images.append({"name": name, "planes": int(np.prod(data.shape[:-2]))})


def integers(kind, shape):
    """Flat, quiet and full-range stretches, which are the three kinds of Rice block."""
    limits = np.iinfo(kind)
    data = random.integers(limits.min, limits.max, shape, dtype=kind, endpoint=True)
    data[..., :9, :] = 7
    data[..., 9:20, :] = random.integers(0, 50, data[..., 9:20, :].shape)
    return data


def floats(kind, shape):
    data = random.normal(0, 1e-3, shape).astype(kind)
    data[..., :2, :] = 0.25
    data[..., 5, 3:9] = np.nan
    data[..., 7, 10:20] = 0
    return data


for kind in ["u1", "i1", "i2", "u2", "i4", "u4", "i8", "u8"]:
    save_image(f"plain-{kind}", fits.PrimaryHDU(integers(kind, (31, 45))))
for kind in ["f4", "f8"]:
    save_image(f"plain-{kind}", fits.ImageHDU(floats(kind, (2, 3, 31, 45))))

for codec in ["RICE_1", "GZIP_1", "GZIP_2", "NOCOMPRESS"]:
    for kind in ["u1", "i2", "u2", "i4"]:
        hdu = fits.CompImageHDU(integers(kind, (31, 45)), compression_type=codec, tile_shape=(8, 40))
        save_image(f"{codec}-{kind}", hdu)
    for kind in ["f4", "f8"]:
        for method in [-1, 1, 2]:
            options = dict(compression_type=codec, quantize_method=method, dither_seed=9990)
            hdu = fits.CompImageHDU(floats(kind, (31, 45)), **options)
            save_image(f"{codec}-{kind}-quantised{method}", hdu)
        if codec != "RICE_1":
            hdu = fits.CompImageHDU(floats(kind, (31, 45)), compression_type=codec, quantize_level=0)
            save_image(f"{codec}-{kind}-lossless", hdu)

options = dict(quantize_method=1, dither_seed=10000, tile_shape=(150, 160))
save_image("tile-longer-than-dither", fits.CompImageHDU(floats("f4", (150, 160)), **options))
save_image("tiled-cube", fits.CompImageHDU(integers("i2", (3, 5, 31, 45)), tile_shape=(2, 3, 7, 16)))


def save_sky(name, projection="SIN", axes=("RA---", "DEC--"), **cards):
    header = dict(CTYPE1=axes[0] + projection, CTYPE2=axes[1] + projection, CRPIX1=-310.5, CRPIX2=420)
    header.update({"CRVAL1": 40.0, "CRVAL2": 52.0, **cards})
    if "CD1_1" not in header:
        header = {"CDELT1": -0.004, "CDELT2": 0.005, **header}
    hdu = fits.PrimaryHDU(np.zeros((50, 60), "f4"))
    hdu.header.update(header)
    hdu.writeto(folder / f"{name}.fits")
    pixels = [[0, 0], [59, 0], [29.5, 24.5], [7.25, 49]]
    sky = WCS(hdu.header).pixel_to_world(*np.transpose(pixels)).icrs
    positions = [{"ra": ra, "dec": dec} for ra, dec in zip(sky.ra.deg, sky.dec.deg)]
    skies.append({"name": name, "pixels": pixels, "positions": positions})


matrix = dict(CD1_1=-0.003, CD1_2=0.002, CD2_1=0.0021, CD2_2=0.0031)
rotation = dict(PC1_1=0.8, PC1_2=-0.6, PC2_1=0.6, PC2_2=0.8)
WIDE = ["ZEA", "ARC", "STG", "CAR", "SFL", "GLS", "AIT", "HPX"]
for projection in ["SIN", "TAN", "NCP", *WIDE]:
    save_sky(projection, projection)
    save_sky(f"{projection}-south-wrap", projection, CRVAL1=0.5, CRVAL2=-30.0)
    save_sky(f"{projection}-crota", projection, CROTA2=33.0)
    save_sky(f"{projection}-pc", projection, **rotation)
    save_sky(f"{projection}-cd", projection, **matrix)
    if projection != "GLS":
        save_sky(f"{projection}-north-pole", projection, CRVAL2=90.0)
    save_sky(f"{projection}-galactic", projection, ("GLON-", "GLAT-"))
save_sky("slant", PV2_1=0.2, PV2_2=-0.4)
save_sky("lonpole", LONPOLE=140.0)
save_sky("dec-first", axes=("DEC--", "RA---"))
save_sky("dec-first-crota", axes=("DEC--", "RA---"), CROTA1=20.0)
save_sky("dec-first-cd", axes=("DEC--", "RA---"), **matrix)
save_sky("cd-over-cdelt", CDELT1=-0.1, CDELT2=0.1, CROTA2=10.0, **matrix)
save_sky("old-pc", PC001001=0.8, PC001002=-0.6, PC002001=0.6, PC002002=0.8)
save_sky("arcsec", CUNIT1="arcsec", CUNIT2="arcsec", CDELT1=-9.0, CDELT2=9.0, CRVAL2=90000.0)
save_sky("fk5", RADESYS="FK5", EQUINOX=2000.0)
save_sky("fk5-1975", RADESYS="FK5", EQUINOX=1975.0)
save_sky("fk5-2030", EQUINOX=2030.0)
save_sky("fk4", EQUINOX=1950.0)
save_sky("fk4-epoch", "NCP", EPOCH=1950.0, CRVAL1=200.0)
save_sky("sip", "TAN-SIP", A_ORDER=2, B_ORDER=2, A_2_0=2e-5, A_1_1=-1e-5, B_0_2=3e-5, **matrix)


def save_map(name, projection, **cards):
    """The whole sky on one image, whose corners are off the sphere in most projections."""
    hdu = fits.PrimaryHDU(np.zeros((90, 90), "u1"))
    hdu.header.update(CTYPE1=f"RA---{projection}", CTYPE2=f"DEC--{projection}", CRPIX1=45.5, CRPIX2=45.5)
    hdu.header.update({"CDELT1": -4.0, "CDELT2": 3.0, "CRVAL1": 40.0, **cards})
    hdu.writeto(folder / f"{name}.fits")
    wcs = WCS(hdu.header)
    pixels = random.uniform(-0.5, 89.5, (150, 2))
    positions = np.c_[random.uniform(0, 360, 150), np.degrees(np.arcsin(random.uniform(-1, 1, 150)))]
    to_sky, to_pixel = wcs.wcs_pix2world(pixels, 0), wcs.wcs_world2pix(positions, 0)

    def pairs(given, results):
        return [[list(a), None if np.isnan(b).any() else list(b)] for a, b in zip(given, results)]

    maps.append({"name": name, "toSky": pairs(pixels, to_sky), "toPixel": pairs(positions, to_pixel)})


for projection in WIDE:
    for dec in [0.0, 52.0, -30.0]:
        save_map(f"map-{projection}{dec:+}", projection, CRVAL2=dec)
    if projection != "GLS":
        save_map(f"map-{projection}-south-pole", projection, CRVAL2=-90.0)
        save_map(f"map-{projection}-lonpole", projection, CRVAL2=20.0, LONPOLE=35.0)
        save_map(f"map-{projection}-latpole", projection, CRVAL2=20.0, LONPOLE=35.0, LATPOLE=-90.0)
save_map("map-SFL-slid", "SFL", CRVAL2=52.0, PV1_0=1.0, PV1_1=0.0, PV1_2=52.0)
save_map("map-AIT-fiducial", "AIT", CRVAL2=52.0, PV1_1=20.0, PV1_2=30.0)
save_map("map-HPX-6-2", "HPX", CRVAL2=0.0, PV2_1=6.0, PV2_2=2.0)


def save_table(name, table, **options):
    table.write(folder / name, **options)
    catalogues.append(name)


def save_with_units(name, table):
    """In every format that keeps a column's unit."""
    for suffix in ["fits", "ecsv", "parquet"]:
        save_table(f"{name}.{suffix}", table)
    for form in ["tabledata", "binary", "binary2"]:
        save_table(f"{name}-{form}.vot", table, format="votable", tabledata_format=form)
    for form in ["ipac", "mrt", "latex", "aastex"]:
        save_table(f"{name}.{form}", table, format=f"ascii.{form}")


ids = np.array([9007199254740993, 2], "i8")
sky = SkyCoord([10.5, 359.25], [-0.5, 45.25], unit="deg")
table = Table(
    {
        "flag": [True, False],
        "spectrum": [[1.0, 2.0], [3.0, 4.0]],
        "remark": ["a & b", "<c>"],
        "Source_id": ids,
        "RA": sky.ra.deg,
        "DEC": sky.dec.deg.astype("f4"),
    }
)
for suffix in ["fits", "fits.gz", "ecsv", "parquet"]:
    save_table(f"mixed.{suffix}", table)
for form in ["tabledata", "binary", "binary2"]:
    save_table(f"mixed-{form}.vot", table, format="votable", tabledata_format=form)
for codec in ["none", "gzip", "zstd", "brotli", "lz4"]:
    parquet.write_table(parquet.read_table(folder / "mixed.parquet"), folder / codec, compression=codec, row_group_size=1)
    catalogues.append(codec)
table.remove_columns(["flag", "spectrum"])
table["DEC"] = sky.dec.deg
for form in ["csv", "tab", "rdb", "basic", "commented_header", "fixed_width", "fixed_width_two_line", "rst", "ipac", "mrt"]:
    save_table(f"{form}.txt", table, format=f"ascii.{form}")
fits.TableHDU.from_columns(
    [
        fits.Column("Source_id", "I19", array=table["Source_id"]),
        fits.Column("RA", "D20.12", array=table["RA"]),
        fits.Column("DEC", "F10.4", array=table["DEC"]),
    ]
).writeto(folder / "ascii.fits")
catalogues.append("ascii.fits")

save_with_units("radians", Table({"id": ids, "ra": sky.ra.rad * u.rad, "dec": sky.dec.rad * u.rad}))
save_with_units("galactic", Table({"id": ids, "l": sky.galactic.l.deg * u.deg, "b": sky.galactic.b.deg * u.deg}))
save_table("hours.ecsv", Table({"id": ids, "ra": sky.ra.hour * u.hourangle, "dec": sky.dec.arcmin * u.arcmin}))
for name, coord in {"icrs": sky, "fk4": sky.fk4, "fk5-1975": sky.transform_to(FK5(equinox="J1975")), "galactic": sky.galactic}.items():
    for suffix in ["ecsv", "fits", "parquet"]:
        save_table(f"{name}-skycoord.{suffix}", Table({"id": ids, "coord": coord}))
old = Table({"id": ids, "ra": sky.fk4.ra.deg, "dec": sky.fk4.dec.deg}, meta={"EQUINOX": 1950.0})
for suffix in ["ecsv", "fits", "parquet"]:
    save_table(f"b1950.{suffix}", old)
old.meta = {"keywords": {"EQUINOX": {"value": "B1950"}}}
save_table("b1950.ipac", old, format="ascii.ipac")

print(json.dumps({"images": images, "skies": skies, "maps": maps, "catalogues": catalogues}))
