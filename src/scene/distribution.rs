//! Probability distributions, for values that differ from person to person.

use rand::{Rng, RngExt};
use rand_distr::{Gamma, StandardNormal, Weibull};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;

/// The distribution that each person's value is drawn from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub enum Distribution {
    Fixed(f64),
    Uniform {
        min: f64,
        max: f64,
    },
    Normal {
        mean: f64,
        sd: f64,
    },
    /// `mu` and `sigma` are the mean and standard deviation of the logarithm.
    LogNormal {
        mu: f64,
        sigma: f64,
    },
    Gamma {
        shape: f64,
        scale: f64,
    },
    Weibull {
        shape: f64,
        scale: f64,
    },
}

impl Default for Distribution {
    fn default() -> Self {
        Self::Fixed(0.0)
    }
}

impl Distribution {
    /// Draws one value, and clamps it to `limits`.
    pub fn draw(&self, limits: RangeInclusive<f64>, rng: &mut impl Rng) -> f64 {
        const CHECKED: &str = "a valid scene has positive shapes and scales";
        let value = match *self {
            Self::Fixed(value) => value,
            Self::Uniform { min, max } => min + (max - min) * rng.random::<f64>(),
            Self::Normal { mean, sd } => mean + sd * rng.sample::<f64, _>(StandardNormal),
            Self::LogNormal { mu, sigma } => (mu + sigma * rng.sample::<f64, _>(StandardNormal)).exp(),
            Self::Gamma { shape, scale } => rng.sample(Gamma::new(shape, scale).expect(CHECKED)),
            Self::Weibull { shape, scale } => rng.sample(Weibull::new(scale, shape).expect(CHECKED)),
        };
        value.clamp(*limits.start(), *limits.end())
    }

    /// Returns a central value: the mean, or the median of a log-normal, or the scale of a Weibull distribution.
    pub fn typical(&self) -> f64 {
        match *self {
            Self::Fixed(value) | Self::Normal { mean: value, .. } | Self::Weibull { scale: value, .. } => value,
            Self::Uniform { min, max } => min.midpoint(max),
            Self::LogNormal { mu, .. } => mu.exp(),
            Self::Gamma { shape, scale } => shape * scale,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    #[test]
    fn draws_have_the_mean_of_their_distribution() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for (distribution, mean) in [
            (Distribution::Uniform { min: 2.0, max: 6.0 }, 4.0),
            (Distribution::Normal { mean: 5.0, sd: 1.0 }, 5.0),
            (Distribution::LogNormal { mu: 1.0, sigma: 0.5 }, 1.125_f64.exp()),
            (Distribution::Gamma { shape: 2.0, scale: 3.0 }, 6.0),
            // scale × Γ(1 + 1/2) = 10 × √π / 2.
            (Distribution::Weibull { shape: 2.0, scale: 10.0 }, 8.862),
        ] {
            let drawn = (0..20_000).map(|_| distribution.draw(0.0..=1e6, &mut rng)).sum::<f64>() / 20_000.0;
            assert!((drawn / mean - 1.0).abs() < 0.02, "{distribution:?} gave {drawn}");
        }
    }
}
