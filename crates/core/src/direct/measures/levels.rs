//! Numbers values by their order, so that an accumulator can keep a count for each.

/// The different values in ascending order, and the place of each given value among them.
pub(super) fn levels(values: &[i128]) -> (Vec<i128>, Vec<u32>) {
    let different: foldhash::HashSet<_> = values.iter().copied().collect();
    let mut levels = Vec::from_iter(different);
    levels.sort_unstable();
    let places: foldhash::HashMap<_, _> = levels.iter().copied().zip(0..).collect();
    (levels, values.iter().map(|value| places[value]).collect())
}
