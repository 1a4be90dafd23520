"""Local linear models of how each laboratory run responds to the parameters, learnt from noisy trials.

Parameters are scaled to run from 0 to 1 over their ranges. A residual is the logarithm of simulated over measured.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from laboratory import Run

Array = NDArray[np.float64]

# Differences of about this size are noise in the measurements, so the fit does not chase them.
NOISE = 0.04
# Exits are sized by flows, so the part of a flow's error that is beyond this counts several times over.
FLOW_TOLERANCE = 0.11
FLOW_PENALTY = 3.0
# No family is to be given up for the others, so its error beyond this counts as much as the error of all together.
FAMILY_TOLERANCE = 0.17


@dataclass(frozen=True)
class Trial:
    """One simulation of one run."""

    point: Array
    seed: int
    residuals: Array | None
    """None if the run jammed."""


def positive_part(values: Array) -> Array:
    """max(values, 0), with its corner rounded for the optimiser."""
    return (values + np.hypot(values, 0.02)) / 2


def sparse_regression(design: Array, values: Array, weights: Array, prior_variance: Array) -> Array:
    """Weighted Bayesian regression that learns which columns matter (automatic relevance determination).

    Most parameters do nothing in most runs, so this needs fewer trials than there are parameters.
    """
    gram, moments = design.T @ (weights[:, None] * design), design.T @ (weights * values)
    variance, noise = prior_variance, 0.03**2
    for _ in range(12):
        covariance = np.linalg.inv(gram / noise + np.diag(1 / variance))
        mean = covariance @ moments / noise
        misfit = weights @ (values - design @ mean) ** 2 + np.sum(covariance * gram)
        noise = max(float(misfit / weights.sum()), 0.005**2)
        variance = 0.9 * (mean**2 + np.diag(covariance)) + 0.1 * prior_variance
    return np.asarray(mean)


class Response:
    """The residuals of one run, and its chance of jamming, near a point."""

    def __init__(self, run: Run, trials: Sequence[Trial], centre: Array, radius: float) -> None:
        self.run, self.centre = run, centre
        self.is_flow = np.array([quantity["kind"] == "flow" for quantity in run.quantities])
        steps = np.array([trial.point for trial in trials]) - centre
        nearness = np.exp(-(steps**2).mean(axis=1) / (4 * radius**2))
        # A seed draws the same walkers whatever the parameters, so each has an offset of its own.
        seeds = np.array([trial.seed for trial in trials])
        offsets = (seeds[:, None] == np.unique(seeds)).astype(float)
        design = np.column_stack([np.ones(len(steps)), steps, offsets])
        prior = np.concatenate([[1.0], np.full(len(centre), 0.08**2), np.full(offsets.shape[1], 0.02**2)])

        jammed = np.array([trial.residuals is None for trial in trials])
        residuals = np.array([trial.residuals for trial in trials if trial.residuals is not None])
        columns = residuals.reshape(-1, len(run.quantities)).T
        fits = [sparse_regression(design[~jammed], column, nearness[~jammed], prior) for column in columns]
        fits.append(sparse_regression(design, jammed.astype(float), nearness, prior))
        self.levels, self.slopes = np.array(fits)[:, 0], np.array(fits)[:, 1 : 1 + len(centre)]

    def error(self, point: Array) -> float:
        """The expected error of the run, as compare.py scores it but for poor flows, and smoothed at zero."""
        *residuals, jamming = self.levels + self.slopes @ (point - self.centre)
        errors = np.hypot(np.expm1(residuals), NOISE)
        errors += FLOW_PENALTY * self.is_flow * positive_part(errors - FLOW_TOLERANCE)
        return float(errors.mean() + positive_part(jamming) - positive_part(np.zeros(())))


def best_point(responses: Sequence[Response], centre: Array, radius: float, shrinkage: float) -> Array:
    """Where the models give the least error, within `radius` of the centre in each parameter.

    `shrinkage` draws each parameter to the middle of its range, where it ends up if no run needs it elsewhere.
    """
    weights = np.array([response.run.weight for response in responses])
    names = np.array([response.run.family for response in responses])
    families = (np.unique(names)[:, None] == names).astype(float)

    def cost(point: Array) -> float:
        errors = np.array([response.error(point) for response in responses])
        by_family = families @ errors / families.sum(axis=1)
        return (
            float(weights @ errors / weights.sum() + positive_part(by_family - FAMILY_TOLERANCE).sum())
            + shrinkage * float(np.sum((point - 0.5) ** 2))
            + 0.0004 * float(np.sum(((point - centre) / radius) ** 2))
        )

    bounds = list(zip(np.maximum(centre - radius, 0), np.minimum(centre + radius, 1)))
    return np.asarray(minimize(cost, centre, bounds=bounds).x)
