"""The laboratory runs as one vector of residuals, which is what a calibration needs."""

import json
import subprocess
import tempfile
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from compare import unfinished
from measure import Tracks, measure

HERE = Path(__file__).parent
# Each set of runs with its share of the fit. The first has the doors and corridors, by which buildings are sized.
SETS = {HERE: 0.65, HERE / "more": 0.35}
# The fewest frames that give the same window for speed as the measurements have.
FRAMES_PER_S = 4


@dataclass(frozen=True)
class Run:
    """One laboratory run and its replica."""

    name: str
    family: str
    scenario: Path
    flow_line: list[list[float]]
    quantities: list[dict[str, Any]]
    weight: float
    """The run's share of the score, which is the weighted mean over the sets of what compare.py gives."""


def load_runs() -> list[Run]:
    runs = []
    for folder, share in SETS.items():
        measured = json.loads((folder / "measured.json").read_text())
        sizes = Counter(run["family"] for run in measured.values())
        for name, run in measured.items():
            weight = share / (len(sizes) * sizes[run["family"]])
            scenario = folder / "cases" / f"{name}.json"
            runs.append(Run(name, run["family"], scenario, run["flow_line"], run["quantities"], weight))
    return runs


def flags(values: Mapping[str, float]) -> list[str]:
    """The flags of `throng run` that set these model parameters."""
    return [f"--set=model.{name}={value:.4g}" for name, value in values.items()]


def ratios(binary: str, values: Mapping[str, float], seed: int, run: Run) -> list[float] | None:
    """Simulated over measured for each quantity of a run, or None if it jams."""
    with tempfile.TemporaryDirectory() as out:
        options = ["--seed", str(seed), "--out", out, "--threads=1", f"--set=run.frames_per_s={FRAMES_PER_S}"]
        command = [binary, "run", str(run.scenario), *options, *flags(values)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode not in (0, 3):
            raise RuntimeError(f"{run.name}: exit {done.returncode}: {done.stderr.strip()}")
        tracks = Tracks.from_sqlite(Path(out, "trajectories.sqlite"))
    simulated = np.array(measure(tracks, run.flow_line, run.quantities))
    if unfinished(tracks, json.loads(run.scenario.read_text())) or np.isnan(simulated).any():
        return None
    return [value / quantity["measured"] for value, quantity in zip(simulated, run.quantities)]
