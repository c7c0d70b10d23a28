//! The sizes of a sweep.

use std::collections::BTreeSet;
use std::fmt;

use serde::{Deserialize, Serialize};

/// How far the sweeps go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Profile {
    /// The sizes that `check` runs too
    Quick,
    /// The same sizes and larger ones
    Full,
}

impl fmt::Display for Profile {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if *self == Self::Quick { "quick" } else { "full" })
    }
}

/// The sizes of a sweep, which should be geometrically spaced. A fit needs four, and is much sharper
/// with six or more.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    first: usize,
    ratio: f64,
    unit: usize,
    last_quick: usize,
    last_full: usize,
    is_refined: bool,
    added: &'static [usize],
    last_noisy: Option<usize>,
}

impl Sizes {
    /// From `first` in steps of 2, up to the last size of each profile.
    ///
    /// # Panics
    ///
    /// Unless 1 ≤ `first` ≤ `last_quick` ≤ `last_full`.
    pub const fn doubling(first: usize, last_quick: usize, last_full: usize) -> Self {
        let is_rising = 1 <= first && first <= last_quick && last_quick <= last_full;
        assert!(is_rising, "sizes need 1 <= first <= last_quick <= last_full");
        Self {
            first,
            ratio: 2.0,
            unit: 1,
            last_quick,
            last_full,
            is_refined: false,
            added: &[],
            last_noisy: None,
        }
    }

    /// As [`Self::doubling`], in steps of √2 and in multiples of 8.
    pub const fn root_two(first: usize, last_quick: usize, last_full: usize) -> Self {
        Self::doubling(first, last_quick, last_full).spaced(std::f64::consts::SQRT_2, 8)
    }

    /// The same range in steps of `ratio`, rounded to multiples of `unit`. A family that takes a
    /// quarter of its size needs a unit of 4, since rounding the quarter would bend the curve.
    ///
    /// # Panics
    ///
    /// If `ratio` is under 1.1, which the fitter takes for the same size, or `unit` is 0.
    #[must_use]
    pub const fn spaced(self, ratio: f64, unit: usize) -> Self {
        assert!(ratio >= 1.1 && unit >= 1, "sizes need a ratio of 1.1 or more, and a unit");
        Self { ratio, unit, ..self }
    }

    /// With one more size between each two of the `quick` profile. Lists that double as they grow make a
    /// count zigzag, and more sizes average that out.
    #[must_use]
    pub const fn refined(self) -> Self {
        Self { is_refined: true, ..self }
    }

    /// With these sizes too.
    #[must_use]
    pub const fn and(self, added: &'static [usize]) -> Self {
        Self { added, ..self }
    }

    /// With 24 instances, and not three, at each size up to `last`. The cost of a small random instance
    /// varies most, and more of them take little time.
    #[must_use]
    pub const fn noisy_up_to(self, last: usize) -> Self {
        Self { last_noisy: Some(last), ..self }
    }

    pub(super) fn listed(self) -> ListedSizes {
        let rounded = |size: f64| (size / self.unit as f64).round().max(1.0) * self.unit as f64;
        let from = |first: f64, last: usize| {
            let exact = std::iter::successors(Some(first), move |size| Some(size * self.ratio));
            exact
                .map(rounded)
                .take_while(move |&size| size <= last as f64)
                .map(|size| size as usize)
        };
        let mut sizes = BTreeSet::from_iter(from(self.first as f64, self.last_full));
        if self.is_refined {
            sizes.extend(from(self.first as f64 * self.ratio.sqrt(), self.last_quick));
        }
        sizes.extend(self.added);
        let quick = sizes.range(..=self.last_quick).copied().collect();
        ListedSizes { quick, full: sizes.into_iter().collect(), last_noisy: self.last_noisy }
    }
}

/// Sizes as they are stored.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ListedSizes {
    quick: Vec<usize>,
    full: Vec<usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    last_noisy: Option<usize>,
}

impl ListedSizes {
    pub fn is_noisy(&self, size: usize) -> bool {
        self.last_noisy.is_some_and(|last| size <= last)
    }

    pub fn of(&self, profile: Profile) -> &[usize] {
        if profile == Profile::Quick { &self.quick } else { &self.full }
    }
}
