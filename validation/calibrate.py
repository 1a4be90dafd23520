#!/usr/bin/env python3
"""Fit the default way of walking to the laboratory runs, and estimate the error in layouts that a fit has not seen.

    calibrate.py target/release/throng --trials trials.jsonl --rounds 10
    calibrate.py target/release/throng --trials trials.jsonl --cross-validate

A trust-region Gauss-Newton method for a noisy simulator. Each round simulates every run at a cloud of points about the
present one, fits linear models to the trials nearby, and moves to where they give the least error. It starts from
throng's defaults, and prints flags for `throng run`. The trials are kept, so a fit can be stopped and carried on.
"""

import argparse
import json
import re
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path

import numpy as np

from laboratory import HERE, Run, flags, load_runs, ratios
from response import Array, Response, Trial, best_point

# The fit never sees the seeds that it is scored on.
FIT_SEEDS = range(201, 217)
SCORE_SEEDS = range(1, 4)
# The lowest and highest value that the fit may give each parameter.
RANGES = {
    "walking.repulsion": (1.7, 3.5),
    "walking.repulsion_range_m": (0.16, 0.29),
    "walking.rear_weight": (0.05, 0.55),
    "walking.precedence": (0.05, 0.45),
    "walking.holding": (0.3, 0.75),
    "walking.least_drive": (0.05, 0.4),
    "walking.courtesy": (0.3, 3.5),
    "walking.sidestep": (0.7, 2.7),
    "walking.sidestep_width_m": (0.4, 1.2),
    "walking.sidestep_time_s": (2.0, 4.5),
    "walking.keep_right_m": (0.0, 0.7),
    "walking.sight_blocking_m": (0.1, 1.0),
    "walking.time_gap_s": (0.5, 1.0),
    "walking.standstill_m": (0.05, 0.38),
    "walking.path_width": (0.35, 0.9),
    "walking.anticipation": (0.0, 0.45),
    "walking.creep_speed": (0.06, 0.3),
    "walking.crowd_slowing": (0.02, 0.1),
    "walking.density_range_m": (1.1, 2.0),
    "walking.density_lag": (0.0, 0.6),
    "walking.crossing_weight": (0.0, 1.8),
    "walking.merging_weight": (0.0, 3.0),
    "walking.wall_crowding": (0.0, 1.0),
    "walking.habit": (0.6, 2.8),
    "walking.habit_density": (1.0, 3.0),
    "walking.habit_span": (0.5, 2.1),
    "walking.habit_relief": (0.0, 1.0),
    "walking.habit_space": (0.0, 0.7),
    "walking.habit_holding": (0.0, 1.5),
    "walking.habit_s": (2.0, 12.0),
    "walking.wall_range_m": (0.04, 0.16),
    "walking.wall_shyness": (0.1, 1.0),
    "walking.squeeze_m": (0.15, 0.6),
    "routing.corner_room_m": (0.08, 0.55),
    "routing.opening_share": (0.0, 0.4),
    "routing.lane_keeping": (0.6, 2.4),
}
LOW, HIGH = np.array(list(RANGES.values())).T
# How hard each parameter is drawn to the middle of its range, in error for each square of the range.
SHRINKAGE = 0.004


def values_at(point: Array) -> dict[str, float]:
    return dict(zip(RANGES, (LOW + point * (HIGH - LOW)).tolist()))


def point_of(values: dict[str, float]) -> Array:
    return np.asarray((np.array([values[name] for name in RANGES]) - LOW) / (HIGH - LOW))


def default_values() -> dict[str, float]:
    """throng's defaults, read from where its source declares them."""
    source = "".join(file.read_text() for file in (HERE.parent / "src/scene/parameters").glob("*.rs"))
    groups = re.findall(r"^    (\w+) \{$(.*?)^    \}", source, re.MULTILINE | re.DOTALL)
    numbers = r"(\w+): f32 = ([\d.]+)"
    return {
        f"{group.lower()}.{name}": float(value) for group, body in groups for name, value in re.findall(numbers, body)
    }


class Trials:
    """Every simulation so far, by run, kept in a file of JSON lines."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.by_run: dict[str, list[Trial]] = defaultdict(list)
        for line in file.read_text().splitlines() if file.exists() else []:
            self._remember(**json.loads(line))

    def _remember(self, run: str, values: dict[str, float], seed: int, ratios: list[float] | None) -> None:
        self.by_run[run].append(Trial(point_of(values), seed, None if ratios is None else np.log(ratios)))

    def add(self, run: str, values: dict[str, float], seed: int, ratios: list[float] | None) -> None:
        self._remember(run, values, seed, ratios)
        with self.file.open("a") as file:
            print(json.dumps({"run": run, "values": values, "seed": seed, "ratios": ratios}), file=file)

    def responses(self, runs: Sequence[Run], centre: Array, radius: float) -> list[Response]:
        return [Response(run, self.by_run[run.name], centre, radius) for run in runs]


def sample(
    pool: Executor, binary: str, trials: Trials, runs: Sequence[Run], centre: Array, spread: float, size: int
) -> None:
    """Simulates each run at a cloud of its own, so that the errors of the runs' models do not add up."""
    rng = np.random.default_rng(sum(map(len, trials.by_run.values())))
    jobs = []
    for run in runs:
        for index in range(size):
            values = values_at((centre + spread * rng.choice([-1.0, 1.0], len(centre))).clip(0, 1))
            seed = FIT_SEEDS[(len(trials.by_run[run.name]) + index) % len(FIT_SEEDS)]
            jobs.append((run.name, values, seed, pool.submit(ratios, binary, values, seed, run)))
    for name, values, seed, job in jobs:
        trials.add(name, values, seed, job.result())


def score(pool: Executor, binary: str, runs: Sequence[Run], point: Array) -> list[float]:
    """Each run's error at a point, as compare.py works it out."""
    jobs = [[pool.submit(ratios, binary, values_at(point), seed, run) for seed in SCORE_SEEDS] for run in runs]
    errors = []
    for seeds in jobs:
        finished = [result for job in seeds if (result := job.result()) is not None]
        error = np.abs(np.mean(finished, axis=0) - 1).clip(max=1).mean() if finished else 1.0
        errors.append(float(error * len(finished) + len(seeds) - len(finished)) / len(seeds))
    return errors


def cross_validate(
    pool: Executor, binary: str, trials: Trials, runs: Sequence[Run], centre: Array, radius: float
) -> None:
    """Fits again without each family in turn, and simulates that family with the result.

    Each fit starts afresh from the middle of the ranges, so a parameter that only that family pins down stays there.
    """
    errors = {}
    for family in dict.fromkeys(run.family for run in runs):
        others = [run for run in runs if run.family != family]
        point = np.full_like(centre, 0.5)
        for _ in range(12):
            point = best_point(trials.responses(others, point, radius), point, radius, SHRINKAGE)
        errors[family] = float(np.mean(score(pool, binary, [run for run in runs if run.family == family], point)))
        print(f"{family:12} {errors[family]:6.1%}", flush=True)
    print(f"error on the family left out: {np.mean(list(errors.values())):.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("--trials", type=Path, required=True, metavar="FILE", help="where the trials are kept")
    parser.add_argument("--start", type=json.loads, default={}, metavar="JSON", help="values in place of the defaults")
    parser.add_argument("--rounds", type=int, default=10)
    parser.add_argument("--cloud", type=int, default=16, help="the trials of each run in a round")
    parser.add_argument("--spread", type=float, default=0.1, help="of the cloud, as a share of each range")
    parser.add_argument("--cross-validate", action="store_true", help="score each family by a fit that leaves it out")
    args = parser.parse_args()

    runs, trials, radius = load_runs(), Trials(args.trials), 1.5 * args.spread
    centre = point_of(default_values() | args.start).clip(0, 1)
    with ProcessPoolExecutor() as pool:
        if args.cross_validate:
            cross_validate(pool, args.binary, trials, runs, centre, radius)
            return
        for _ in range(args.rounds):
            sample(pool, args.binary, trials, runs, centre, args.spread, args.cloud)
            responses = trials.responses(runs, centre, radius)
            points = [centre, best_point(responses, centre, radius, SHRINKAGE)]
            here, there = (sum(each.run.weight * each.error(point) for each in responses) for point in points)
            centre = points[1]
            print(f"{here:.1%}, expected next {there:.1%}:", *flags(values_at(centre)), flush=True)


if __name__ == "__main__":
    main()
