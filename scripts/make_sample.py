"""Makes public/sample/movielens.zip from the MovieLens table in Debian's r-cran-dslabs.

apt-get download r-cran-dslabs
dpkg -x r-cran-dslabs_*.deb dslabs
pip install rdata
python scripts/make_sample.py dslabs
"""

import argparse
import zipfile
import zlib
from pathlib import Path

import pandas as pd  # type: ignore[import-untyped]
import rdata  # type: ignore[import-not-found]

SAMPLE = Path(__file__).parent.parent / "public/sample/movielens.zip"


def read_movielens(package: Path) -> pd.DataFrame:
    """R keeps a package's tables end to end in one file, each a 4-byte length and a zlib stream."""
    folder = package / "usr/lib/R/site-library/dslabs/data"
    start, length = rdata.read_rds(folder / "Rdata.rdx")["variables"]["movielens"]
    packed = (folder / "Rdata.rdb").read_bytes()[start + 4 : start + length]
    parsed = rdata.parser.parse_data(zlib.decompress(packed), extension=".rds")
    return rdata.conversion.convert(parsed)


def movies_of(table: pd.DataFrame) -> pd.DataFrame:
    """Puts the year back in the title. The package lost five titles; those films go by their id."""
    movies = table.drop_duplicates("movieId").sort_values("movieId")
    titles = movies["title"].str.strip() + " (" + movies["year"].astype("string") + ")"
    titles = titles.fillna("Film " + movies["movieId"].astype("string"))
    return movies.assign(title=titles)[["movieId", "title", "genres"]]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package", type=Path, help="the unpacked Debian package")
    table = read_movielens(parser.parse_args().package)
    files = {
        "ratings.csv": table[["userId", "movieId", "rating", "timestamp"]],
        "movies.csv": movies_of(table),
    }
    with zipfile.ZipFile(SAMPLE, "w") as archive:
        for name, rows in files.items():
            # A bare ZipInfo has a fixed date, so every run gives the same bytes.
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            text = rows.to_csv(index=False, lineterminator="\n")
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    main()
