//! What several strategies share.

pub(crate) mod budget;
pub(crate) mod cache;
pub(crate) mod clock;
pub(crate) mod grouped;
pub(crate) mod hash;
pub(crate) mod listing;
pub(crate) mod machine;
pub(crate) mod node_set;
pub(crate) mod output;
pub(crate) mod pages;
pub(crate) mod race;
pub(crate) mod shape;
pub(crate) mod sorter;
pub(crate) mod union;
