//! What a few runs say about all the runs that could have been.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    /// Half the width of the mean's 95 % interval, by Student's t. One value gives none.
    pub margin: Option<f64>,
    /// The 95th centile, interpolated between the values.
    pub centile_95: f64,
}

/// The 97.5 % point of Student's t: exact for few degrees of freedom, and by the Cornish-Fisher expansion beyond.
fn t_975(freedom: usize) -> f64 {
    const FEW: [f64; 5] = [12.706, 4.303, 3.182, 2.776, 2.571];
    let n = freedom as f64;
    FEW.get(freedom - 1)
        .copied()
        .unwrap_or(1.959_96 + 2.372_27 / n + 2.822_5 / (n * n) + 2.555_8 / n.powi(3) + 1.589_5 / n.powi(4))
}

impl Estimate {
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let mut values: Vec<_> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        let (freedom, count) = (values.len().checked_sub(1)?, values.len() as f64);
        let mean = values.iter().sum::<f64>() / count;
        let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / freedom as f64;
        let rank = 0.95 * freedom as f64;
        let (below, above) = (values[rank as usize], values[rank.ceil() as usize]);
        let margin = (freedom > 0).then(|| t_975(freedom) * (variance / count).sqrt());
        Some(Self { mean, margin, centile_95: below + (above - below) * rank.fract() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_to_ten_have_the_textbook_interval_and_centile() {
        // The standard deviation is 3.0277, and t is 2.262 at 9 degrees of freedom.
        let Estimate { mean, margin, centile_95 } = Estimate::of((1..=10).map(f64::from)).unwrap();
        assert!(mean == 5.5 && (margin.unwrap() - 2.166).abs() < 0.001 && (centile_95 - 9.55).abs() < 1e-9);
        assert_eq!((Estimate::of([]), Estimate::of([3.0]).unwrap().margin), (None, None));
    }
}
