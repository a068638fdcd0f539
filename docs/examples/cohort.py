"""Draws a cohort of scans on Dask's distributed scheduler, as a PNG and an SVG for each.

python cohort.py OUTPUT_FOLDER SCAN... [--scheduler ADDRESS]

With no address it starts a local cluster. Other workers must see the same files, and have Burin installed.
"""

import argparse
import sys
from pathlib import Path

from distributed import Client, LocalCluster

import burin


def draw(scene: burin.Scene, stem: Path) -> int:
    """Dask already has a thread on each core, so a drawing takes just one."""
    figure = burin.render(scene, threads=1)
    figure.save(f"{stem}.png", f"{stem}.svg")
    return sum(len(layer.strokes) for layer in figure.layers)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path)
    parser.add_argument("scans", type=Path, nargs="+")
    parser.add_argument("--scheduler", metavar="ADDRESS")
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)

    cluster = options.scheduler or LocalCluster(n_workers=2, threads_per_worker=2, dashboard_address=None)
    failures = 0
    with Client(cluster) as client:
        futures = [
            client.submit(draw, burin.Scene(scan, size=(600, 600)), options.output.resolve() / f"{index}-{scan.name}")
            for index, scan in enumerate(options.scans)
        ]
        for scan, future in zip(options.scans, futures, strict=True):
            try:
                print(f"{scan}: {future.result()} strokes")
            except burin.Error as error:
                print(error, file=sys.stderr)
                failures += 1
    if not options.scheduler:
        cluster.close()
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
