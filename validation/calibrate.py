#!/usr/bin/env python3
"""Fit the default way of walking to the laboratory runs, leaving some runs out of the fit.

    calibrate.py target/release/throng --rounds 10

A trust-region Gauss-Newton method for a noisy simulator. Each round runs a cloud of parameter sets about the present one,
with the seeds in turn, fits a linear model of each measured quantity to the runs nearby, and moves to where those models
give the least error over the seeds. It starts from the values in PARAMETERS, and prints flags for `throng run`.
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
SEEDS = range(101, 109)
HELD_OUT = {"eo-300-080-300", "b180", "bot-360-090-090"}
RUNS = {name: run for name, run in json.loads((HERE / "measured.json").read_text()).items() if name not in HELD_OUT}
# Start, lowest and highest.
PARAMETERS = {
    "walking.repulsion": (0.44, 0.28, 0.7),
    "walking.repulsion_range_m": (0.39, 0.3, 0.6),
    "walking.rear_weight": (0.07, 0.0, 0.35),
    "walking.holding": (1.14, 0.6, 1.4),
    "walking.holding_density": (0.71, 0.05, 2.2),
    "walking.habit": (0.86, 0.3, 1.5),
    "walking.habit_s": (6.42, 1.0, 9.0),
    "walking.path_width": (0.47, 0.3, 0.9),
    "walking.time_gap_s": (0.73, 0.6, 1.15),
    "walking.standstill_m": (0.2, 0.0, 0.3),
    "walking.anticipation": (0.35, 0.1, 0.7),
    "walking.creep_speed": (0.34, 0.2, 0.65),
    "walking.sidestep": (1.92, 0.8, 3.2),
    "walking.sidestep_width_m": (0.85, 0.4, 1.2),
    "walking.wall_repulsion": (1.08, 0.3, 2.2),
    "walking.wall_shyness": (1.04, 0.4, 1.6),
    "walking.shyness_range_m": (0.34, 0.15, 0.8),
    "walking.habit_density": (1.02, 0.0, 2.2),
    "walking.cutting": (0.4, 0.0, 1.0),
    "walking.wall_range_m": (0.12, 0.04, 0.2),
    "walking.patience_s": (1.5, 0.7, 2.5),
    "routing.corner_room_m": (0.24, 0.08, 0.6),
    "routing.opening_share": (0.32, 0.05, 0.45),
    "routing.lane_keeping": (1.38, 0.6, 2.2),
    "turning.drift": (0.81, 0.3, 1.0),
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
    # A seed draws the same walkers whatever the parameters, so each has an intercept of its own.
    design = np.column_stack([np.eye(len(SEEDS))[np.arange(len(steps)) % len(SEEDS)], steps])
    ridge = np.diag([0.0] * len(SEEDS) + [1.0] * len(centre))
    fit = np.linalg.solve(design.T @ (nearness * design) + ridge, design.T @ (nearness * results))
    level, slopes = fit[: len(SEEDS)].mean(axis=0), fit[len(SEEDS) :]

    def error(step: np.ndarray) -> float:
        return float(WEIGHTS @ np.hypot(np.expm1(level + step @ slopes), 0.015))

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
            seeds = [SEEDS[(len(points) + index) % len(SEEDS)] for index in range(args.cloud)]
            points.extend(cloud)
            results.extend(pool.map(partial(residuals, args.binary), seeds, cloud))
            centre, expected = best_near(centre, spread, np.array(points), np.array(results))
            median = np.median(np.abs(np.expm1(results[-args.cloud :])) @ WEIGHTS)
            print(f"{turn}: the cloud's median {median:.1%}, expected next {expected:.1%}", *flags(centre), flush=True)


if __name__ == "__main__":
    main()
