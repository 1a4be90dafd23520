#!/usr/bin/env python3
"""Fit the default way of walking to the laboratory runs with CMA-ES, leaving some runs out of the fit.

    calibrate.py target/release/throng --generations 30

Each generation uses a new seed, so the fit cannot lean on one. It starts from the values in PARAMETERS and prints the
mean of its search, as flags for `throng run`.
"""

import argparse
import json
import os
import subprocess
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import cma
import numpy as np
from compare import score
from measure import Tracks

HERE = Path(__file__).parent
HELD_OUT = {"eo-300-080-300", "b180", "uo-180-180-120", "bot-360-090-090"}
# Start, lowest and highest.
PARAMETERS = {
    "walking.repulsion": (0.6, 0.3, 3.0),
    "walking.repulsion_range_m": (0.39, 0.1, 0.6),
    "walking.rear_weight": (0.18, 0.0, 1.0),
    "walking.path_width": (0.72, 0.4, 1.5),
    "walking.time_gap_s": (0.76, 0.4, 1.3),
    "walking.standstill_m": (0.07, 0.0, 0.35),
    "walking.anticipation": (0.41, 0.0, 0.8),
    "walking.creep_speed": (0.35, 0.15, 0.6),
    "walking.relaxation_s": (0.27, 0.12, 0.4),
    "walking.sidestep": (1.62, 0.6, 3.0),
    "walking.sidestep_width_m": (0.62, 0.25, 0.9),
    "walking.wall_repulsion": (1.38, 0.5, 3.0),
    "walking.wall_shyness": (0.96, 0.0, 1.0),
    "walking.shyness_range_m": (0.93, 0.2, 1.0),
    "routing.corner_room_m": (0.36, 0.1, 0.9),
    "routing.opening_share": (0.29, 0.05, 0.45),
}
START, LOW, HIGH = np.array(list(PARAMETERS.values())).T


def flags(point: np.ndarray) -> list[str]:
    return [f"--set=model.{name}={value:.3f}" for name, value in zip(PARAMETERS, LOW + point * (HIGH - LOW))]


def error(binary: str, seed: int, point: np.ndarray) -> float:
    """The mean of the families' mean errors, over the runs that are not held out."""

    def simulate(case: Path, _: int, out: Path) -> Tracks:
        options = ["--seed", str(seed), "--out", str(out), "--threads=1", "--set=run.frames_per_s=4", *flags(point)]
        subprocess.run([binary, "run", str(case), *options], capture_output=True, check=False)
        return Tracks.from_sqlite(out / "trajectories.sqlite")

    errors = defaultdict(list)
    for name, run in json.loads((HERE / "measured.json").read_text()).items():
        if name not in HELD_OUT:
            errors[run["family"]].append(score(simulate, HERE / "cases" / f"{name}.json", run, 1)[0])
    return float(np.mean([np.mean(family) for family in errors.values()]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("--generations", type=int, default=30)
    parser.add_argument("--spread", type=float, default=0.15, help="the first step, as a share of each range")
    args = parser.parse_args()

    if os.path.isdir("/dev/shm"):
        tempfile.tempdir = "/dev/shm"
    search = cma.CMAEvolutionStrategy((START - LOW) / (HIGH - LOW), args.spread, {"bounds": [0, 1], "seed": 1, "verbose": -9})
    with ProcessPoolExecutor() as pool:
        for generation in range(args.generations):
            points = search.ask()
            errors = list(pool.map(partial(error, args.binary, 100 + generation), points))
            search.tell(points, errors)
            print(f"{generation}: median {np.median(errors):.1%}", *flags(search.result.xfavorite), flush=True)


if __name__ == "__main__":
    main()
