#!/usr/bin/env python3
"""Fit the default way of walking to the laboratory runs, leaving some runs out of the fit.

    calibrate.py target/release/throng --rounds 10

A trust-region Gauss-Newton method for a noisy simulator. Each round runs a cloud of parameter sets about the present one,
every set with a seed of its own, fits a linear model of each measured quantity to the runs nearby, and moves to where
those models give the least error. It starts from the values in PARAMETERS, and prints flags for `throng run`.
"""

import argparse
import json
import os
import subprocess
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from compare import unfinished
from measure import Tracks, measure
from scipy.optimize import minimize

HERE = Path(__file__).parent
HELD_OUT = {"eo-300-080-300", "b180", "bot-360-090-090"}
RUNS = {name: run for name, run in json.loads((HERE / "measured.json").read_text()).items() if name not in HELD_OUT}
# Start, lowest and highest.
PARAMETERS = {
    "walking.repulsion": (0.36, 0.28, 0.7),
    "walking.repulsion_range_m": (0.47, 0.3, 0.6),
    "walking.rear_weight": (0.03, 0.0, 0.35),
    "walking.holding": (0.87, 0.7, 1.0),
    "walking.crowd_slowing": (0.01, 0.0, 0.12),
    "walking.habit": (0.4, 0.1, 0.9),
    "walking.habit_s": (6.09, 1.0, 8.0),
    "walking.path_width": (0.68, 0.4, 1.1),
    "walking.time_gap_s": (0.78, 0.6, 1.1),
    "walking.standstill_m": (0.18, 0.0, 0.3),
    "walking.anticipation": (0.49, 0.1, 0.7),
    "walking.creep_speed": (0.38, 0.15, 0.5),
    "walking.relaxation_s": (0.2, 0.2, 0.32),
    "walking.sidestep": (1.74, 0.8, 3.0),
    "walking.sidestep_width_m": (0.71, 0.3, 0.9),
    "walking.wall_repulsion": (1.18, 0.6, 2.5),
    "walking.wall_shyness": (0.89, 0.3, 1.2),
    "walking.shyness_range_m": (0.56, 0.25, 1.0),
    "walking.shyness_fading": (0.07, 0.0, 0.6),
    "walking.habit_density": (1.07, 0.0, 2.2),
    "walking.cutting": (0.71, 0.0, 1.0),
    "walking.acceleration": (1.63, 1.1, 2.0),
    "walking.wall_range_m": (0.1, 0.04, 0.2),
    "routing.corner_room_m": (0.18, 0.08, 0.6),
    "routing.opening_share": (0.28, 0.05, 0.45),
    "routing.lane_keeping": (1.0, 0.6, 1.0),
    "turning.slowing": (0.51, 0.48, 0.65),
}
START, LOW, HIGH = np.array(list(PARAMETERS.values())).T
FAMILIES = Counter(run["family"] for run in RUNS.values())
# What each quantity counts for in the score of compare.py.
WEIGHTS = np.array(
    [1 / (len(FAMILIES) * FAMILIES[run["family"]] * len(run["quantities"])) for run in RUNS.values() for _ in run["quantities"]]
)


def flags(point: np.ndarray) -> list[str]:
    return [f"--set=model.{name}={value:.3f}" for name, value in zip(PARAMETERS, LOW + point * (HIGH - LOW))]


def residuals(binary: str, seed: int, point: np.ndarray) -> np.ndarray:
    """The logarithm of simulated over measured, for every quantity. A run that jams counts as far too slow."""
    ratios = []
    for name, run in RUNS.items():
        case = HERE / "cases" / f"{name}.json"
        with tempfile.TemporaryDirectory() as out:
            options = ["--seed", str(seed), "--out", out, "--threads=1", "--set=run.frames_per_s=4", *flags(point)]
            subprocess.run([binary, "run", str(case), *options], capture_output=True, check=False)
            tracks = Tracks.from_sqlite(Path(out, "trajectories.sqlite"))
        values = np.array(measure(tracks, run["flow_line"], run["quantities"]))
        jammed = unfinished(tracks, json.loads(case.read_text()))
        ratios.extend(np.zeros_like(values) if jammed else values / [quantity["measured"] for quantity in run["quantities"]])
    return np.log(np.nan_to_num(ratios).clip(0.55, 1.8))


def best_near(centre: np.ndarray, spread: float, points: np.ndarray, results: np.ndarray) -> tuple[np.ndarray, float]:
    """Where linear models of the residuals give the least error within the trust region, and that error."""
    steps = (points - centre) / spread
    nearness = np.exp(-(steps**2).mean(axis=1) / 4)[:, None]
    design = np.column_stack([np.ones(len(steps)), steps])
    ridge = np.diag([0.0] + [1.0] * len(centre))
    slopes = np.linalg.solve(design.T @ (nearness * design) + ridge, design.T @ (nearness * results))

    def error(step: np.ndarray) -> float:
        return float(WEIGHTS @ np.hypot(np.expm1(slopes[0] + step @ slopes[1:]), 0.015))

    bounds = list(zip(np.maximum(-centre / spread, -1.5), np.minimum((1 - centre) / spread, 1.5)))
    step = minimize(lambda step: error(step) + 0.0004 * step @ step, np.zeros_like(centre), bounds=bounds).x
    return centre + spread * step, error(step)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--cloud", type=int, default=32, help="the parameter sets of one round")
    parser.add_argument("--spread", type=float, default=0.11, help="of the cloud, as a share of each range")
    args = parser.parse_args()

    if os.path.isdir("/dev/shm"):
        tempfile.tempdir = "/dev/shm"
    rng, centre, points, results = np.random.default_rng(1), (START - LOW) / (HIGH - LOW), [], []
    with ProcessPoolExecutor() as pool:
        for turn in range(args.rounds):
            spread = args.spread * (1 - 0.4 * turn / args.rounds)
            cloud = (centre + spread * rng.choice([-1.0, 1.0], (args.cloud, len(centre)))).clip(0, 1)
            seeds = range(100 + len(points), 100 + len(points) + args.cloud)
            points.extend(cloud)
            results.extend(pool.map(partial(residuals, args.binary), seeds, cloud))
            centre, expected = best_near(centre, spread, np.array(points), np.array(results))
            median = np.median(np.abs(np.expm1(results[-args.cloud :])) @ WEIGHTS)
            print(f"{turn}: the cloud's median {median:.1%}, expected next {expected:.1%}", *flags(centre), flush=True)


if __name__ == "__main__":
    main()
