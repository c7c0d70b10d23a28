//! Which runs a profile has, and what each is called.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::catalogue::{Experiment, Profile, Purpose, Sweep};
use crate::run::Request;

/// Each size is run on this many instances, and a noisy one on this many.
const SEEDS: u64 = 3;
const NOISY_SEEDS: u64 = 24;
/// The seeds of further instances are this far apart, and so far from those of another --seed.
const SEED_STRIDE: u64 = 1 << 40;

/// One size of one sweep, on one instance.
#[derive(Clone, Copy)]
pub struct Job<'c> {
    pub experiment: &'c Experiment,
    pub sweep: &'c Sweep,
    pub request: Request,
}

impl Job<'_> {
    pub fn key(&self) -> RunKey {
        RunKey {
            experiment: self.experiment.id.clone(),
            variant: self.sweep.variant.clone(),
            size: self.request.size,
            second_size: self.request.second_size,
            instance_seed: self.request.seed,
        }
    }

    pub fn is_of_sweep_of(&self, other: &Self) -> bool {
        std::ptr::eq(self.sweep, other.sweep)
    }

    pub fn has_size_of(&self, other: &Self) -> bool {
        self.request.size == other.request.size
    }
}

/// Every run of these experiments, sweep by sweep and from small to large.
pub fn jobs<'c>(experiments: &[&'c Experiment], profile: Profile, seed: u64) -> Vec<Job<'c>> {
    let mut jobs = Vec::new();
    for &experiment in experiments {
        for sweep in &experiment.sweeps {
            let second_sizes = match &sweep.second_sizes {
                Some(sizes) => sizes.of(profile).iter().copied().map(Some).collect(),
                None => vec![None],
            };
            for &size in sweep.sizes.of(profile) {
                let instances = match sweep.purpose {
                    Purpose::Trace => 1,
                    _ if sweep.sizes.is_noisy(size) => NOISY_SEEDS,
                    _ => SEEDS,
                };
                for &second_size in &second_sizes {
                    jobs.extend((0..instances).map(|instance| {
                        // Different values of --seed share no instance.
                        let offset = instance % SEEDS + instance / SEEDS * SEED_STRIDE;
                        let seed = seed.wrapping_mul(SEEDS).wrapping_add(offset);
                        Job { experiment, sweep, request: Request { size, second_size, seed } }
                    }));
                }
            }
        }
    }
    jobs
}

/// Which run of the catalogue it is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct RunKey {
    pub experiment: String,
    pub variant: String,
    /// What the family was asked for. The parameters of the instance follow from it.
    pub size: usize,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub second_size: Option<usize>,
    pub instance_seed: u64,
}

impl fmt::Display for RunKey {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{} at size {}", self.experiment, self.variant, self.size)?;
        if let Some(second) = self.second_size {
            write!(out, " by {second}")?;
        }
        write!(out, ", instance {}", self.instance_seed)
    }
}

/// Part `index` of `count`, counted from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shard {
    pub index: u16,
    pub count: u16,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text
            .split_once('/')
            .and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        match parts {
            Some((index, count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err("a shard is written I/N, with I from 1 to N, such as 2/4"),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.index, self.count)
    }
}
