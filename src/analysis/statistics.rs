//! Estimating a quantity from the few values that a study's runs give for it.

/// The mean of a sample with its confidence interval, and the sample's upper tail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    /// Half the width of the mean's 95 % confidence interval, by Student's t. A single value gives none.
    pub margin: Option<f64>,
    /// The 95th percentile, interpolated linearly between the values.
    pub percentile_95: f64,
}

impl Estimate {
    /// Summarises a sample, unless it is empty.
    pub fn from_values(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<_> = values.into_iter().collect();
        if values.is_empty() {
            return None;
        }
        values.sort_by(f64::total_cmp);
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let degrees_of_freedom = values.len() - 1;
        let margin = (degrees_of_freedom > 0).then(|| {
            let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / degrees_of_freedom as f64;
            student_t_975(degrees_of_freedom) * (variance / count).sqrt()
        });
        Some(Self { mean, margin, percentile_95: quantile(&values, 0.95) })
    }
}

/// Returns the 95th percentile of a sample of which some values are known only to exceed their `lower_bounds`, unless
/// it depends on what those are.
pub fn censored_percentile_95(values: &[f64], lower_bounds: &[f64]) -> Option<f64> {
    let with_the_unknown_at = |guess: fn(f64) -> f64| {
        let mut all: Vec<_> = values.iter().copied().chain(lower_bounds.iter().copied().map(guess)).collect();
        all.sort_by(f64::total_cmp);
        (!all.is_empty()).then(|| quantile(&all, 0.95))
    };
    let least = with_the_unknown_at(|bound| bound)?;
    (with_the_unknown_at(|_| f64::MAX)? == least).then_some(least)
}

/// Rounds to the millisecond or the millimetre, which hides the noise of binary fractions.
pub fn round_to_thousandths(value: f64) -> f64 {
    (value * 1000.0).round() / 1000.0
}

/// Returns the value that lies a `fraction` of the way through a sorted sample.
fn quantile(sorted: &[f64], fraction: f64) -> f64 {
    let rank = fraction * (sorted.len() - 1) as f64;
    let below = sorted[rank as usize];
    let above = sorted[rank.ceil() as usize];
    below + (above - below) * rank.fract()
}

/// Returns the 97.5 % point of Student's t: from a table for few degrees of freedom, and by the Cornish-Fisher
/// expansion beyond.
fn student_t_975(degrees_of_freedom: usize) -> f64 {
    const TABLE: [f64; 5] = [12.706, 4.303, 3.182, 2.776, 2.571];
    if let Some(&tabulated) = TABLE.get(degrees_of_freedom - 1) {
        return tabulated;
    }
    let n = degrees_of_freedom as f64;
    1.959_96 + 2.372_27 / n + 2.822_5 / (n * n) + 2.555_8 / n.powi(3) + 1.589_5 / n.powi(4)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_to_ten_have_the_textbook_interval_and_percentile() {
        // The standard deviation is 3.0277, and t is 2.262 at 9 degrees of freedom.
        let Estimate { mean, margin, percentile_95 } = Estimate::from_values((1..=10).map(f64::from)).unwrap();
        assert!(mean == 5.5 && (margin.unwrap() - 2.166).abs() < 0.001 && (percentile_95 - 9.55).abs() < 1e-9);
        assert_eq!((Estimate::from_values([]), Estimate::from_values([3.0]).unwrap().margin), (None, None));
    }

    #[test]
    fn a_percentile_is_given_only_if_no_unknown_value_could_change_it() {
        let up_to = |last: u8| (1..=last).map(f64::from).collect::<Vec<_>>();
        assert_eq!(censored_percentile_95(&up_to(9), &[100.0]), None);
        // Of 41 values it is the 39th, whatever the two above it are.
        assert_eq!(censored_percentile_95(&up_to(39), &[100.0; 2]), Some(39.0));
        assert_eq!(censored_percentile_95(&up_to(38), &[100.0; 3]), None);
        assert_eq!(censored_percentile_95(&up_to(40), &[5.0]), None);
    }
}
