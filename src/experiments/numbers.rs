//! Summarising, comparing and printing measured values.

/// Returns the mean, or NaN if there are no values.
pub fn mean(values: impl IntoIterator<Item = f32>) -> f32 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Returns the least value, or NaN if there are none.
pub fn minimum(values: impl IntoIterator<Item = f32>) -> f32 {
    values.into_iter().fold(f32::NAN, f32::min)
}

/// Returns the greatest value, or NaN if there are none.
pub fn maximum(values: impl IntoIterator<Item = f32>) -> f32 {
    values.into_iter().fold(f32::NAN, f32::max)
}

pub fn is_near(value: f32, expected: f32, tolerance: f32) -> bool {
    (value - expected).abs() <= tolerance
}

/// Whether each value is more than `margin` above the one before.
pub fn is_rising(values: &[f32], margin: f32) -> bool {
    values.windows(2).all(|pair| pair[1] > pair[0] + margin)
}

/// Whether each value is more than `margin` below the one before.
pub fn is_falling(values: &[f32], margin: f32) -> bool {
    values.windows(2).all(|pair| pair[1] < pair[0] - margin)
}

/// Formats a time, or says that it never came.
pub fn format_time(time_s: f32) -> String {
    if time_s.is_nan() { "never".into() } else { format!("{time_s:.1} s") }
}

/// Formats values with commas between them, as in "1.2, 3.4, 5.6".
pub fn format_list(values: &[f32], decimals: usize) -> String {
    values.iter().map(|value| format!("{value:.decimals$}")).collect::<Vec<_>>().join(", ")
}
