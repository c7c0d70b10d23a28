//! One algorithm on one family, over a range of sizes.

use std::sync::Arc;

use rpq_meter::Unmetered;
use serde::{Deserialize, Serialize};

use super::claim::Claim;
use super::sizes::{ListedSizes, Sizes};
use crate::clock::Counting;
use crate::run::Run;

type Code<M> = Arc<dyn Fn(&Run<M>) -> anyhow::Result<()> + Send + Sync>;

/// Code that builds an instance, measures an algorithm on it and checks the answer. Make it with
/// [`body!`](crate::body).
#[derive(Clone)]
pub struct Body {
    pub(crate) counted: Code<Counting>,
    pub(crate) timed: Code<Unmetered>,
}

impl Body {
    /// The same code for the meter that counts, and for the one that compiles to nothing.
    pub fn new(
        counted: impl Fn(&Run<Counting>) -> anyhow::Result<()> + Send + Sync + 'static,
        timed: impl Fn(&Run<Unmetered>) -> anyhow::Result<()> + Send + Sync + 'static,
    ) -> Self {
        Self { counted: Arc::new(counted), timed: Arc::new(timed) }
    }

    fn of_stored_sweep() -> Self {
        let refuse = || anyhow::bail!("a stored sweep has no code to run");
        Self::new(move |_| refuse(), move |_| refuse())
    }
}

/// Makes a [`Body`] from a function or closure that takes a [`&Run<impl Meter>`](Run), by compiling
/// it once for each meter.
#[macro_export]
macro_rules! body {
    ($code:expr) => {
        $crate::Body::new($code, $code)
    };
}

/// What a sweep is for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Purpose {
    /// Evidence for its claims.
    Claims,
    /// Wall time, to set beside that of the sweep of this name.
    Comparison(String),
    /// Every gap of one enumeration, in steps.
    Trace,
}

/// One algorithm on one family, over a range of sizes. Each size is run on three instances,
/// unless it is [noisy](Sizes::noisy_up_to).
#[derive(Clone, Serialize, Deserialize)]
pub struct Sweep {
    pub(crate) variant: String,
    pub(crate) label: String,
    pub(crate) sizes: ListedSizes,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) second_sizes: Option<ListedSizes>,
    #[serde(skip, default = "Body::of_stored_sweep")]
    pub(crate) body: Body,
    #[serde(skip)]
    pub(crate) control: Option<Body>,
    pub(crate) purpose: Purpose,
    pub(crate) claims: Vec<Claim>,
}

impl Sweep {
    /// `variant` names the sweep within its experiment, in ids. `label` is what a legend calls it.
    pub fn new(
        variant: impl Into<String>,
        label: impl Into<String>,
        sizes: Sizes,
        body: Body,
    ) -> Self {
        let (variant, label, sizes) = (variant.into(), label.into(), sizes.listed());
        let (purpose, claims) = (Purpose::Claims, Vec::new());
        Self { variant, label, sizes, second_sizes: None, body, control: None, purpose, claims }
    }

    /// Adds claims on what the body measures.
    #[must_use]
    pub fn claims(mut self, claims: impl IntoIterator<Item = Claim>) -> Self {
        self.claims.extend(claims);
        self
    }

    /// Runs a second body beside each run, and measures nothing of it. Hard instances often all have
    /// the same answer, which an algorithm could give blindly; the control checks another.
    #[must_use]
    pub fn control(self, control: Body) -> Self {
        Self { control: Some(control), ..self }
    }

    /// Runs every pair of a size and a second size. The sweep then has two claims, one along each
    /// axis, which are fitted jointly. That tells a product x·y from a sum x + y.
    #[must_use]
    pub fn grid(self, second_sizes: Sizes) -> Self {
        Self { second_sizes: Some(second_sizes.listed()), ..self }
    }

    /// Makes no claim, but sets its wall time beside that of the sweep `variant`, which has a claim
    /// on the total. This suits code that counts no steps.
    #[must_use]
    pub fn beside(self, variant: impl Into<String>) -> Self {
        Self { purpose: Purpose::Comparison(variant.into()), ..self }
    }

    /// Makes no claim, but keeps every gap of one enumeration at each size, as a
    /// [`Trace`](crate::summary::Trace).
    #[must_use]
    pub fn traced(self) -> Self {
        Self { purpose: Purpose::Trace, ..self }
    }
}
