//! Sets of targets, and their unions.
//!
//! A short set is a plain list, and a set of one needs no list at all. A long set is a row of its 64-bit
//! words that are not zero; for that, targets are numbered in order without gaps. For a count, lists hold
//! those numbers too. To list answers they hold nodes, sorted, and a long set has a list as well.

use std::hint::select_unpredictable;
use std::sync::OnceLock;

use crate::graph::NodeId;
use crate::tuned::support::node_set::NodeSet;
use crate::tuned::support::sorter::{Ones, Sorter};
use crate::tuned::support::union::{Row, Store, Targets, Union};

/// A set of at most this many is short. Its list is copied whole, without a branch on its length.
const SHORT: usize = 16;
/// The short lists of this many sets are gathered in one loop.
const GATHERED: usize = 32;
/// The work of a union, of each set in it, of each target of the short ones, and of sorting a target.
const UNION_WORK: u64 = 10;
const SET_WORK: u64 = 2;
const TARGET_WORK: u64 = 1;
const SORTING_WORK: u64 = 2;

/// The default is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Set {
    /// Its one target, or else where it starts in its pool.
    place: NodeId,
    /// The number of its pool, and in the low byte its length, or [`Self::LONG`].
    tag: u32,
}

impl Set {
    const LONG: usize = SHORT + 1;

    #[inline(always)]
    fn new(place: NodeId, pool: u32, len: usize) -> Self {
        Self { place, tag: pool << 8 | len.min(Self::LONG) as u32 }
    }

    #[inline(always)]
    fn short_len(self) -> usize {
        self.tag as u8 as usize
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.tag == 0
    }
}

/// A way on from a node, as the targets that it leads to.
#[derive(Clone, Copy, Default)]
pub(super) struct Way {
    pub near: NodeId,
    pub set: Set,
}

/// The sets that one thread has made for one state.
pub(super) struct Pool {
    number: u32,
    /// End to end. That of a long set comes after its row in `store`, and its length.
    lists: Vec<NodeId>,
    store: Store,
}

impl Pool {
    pub fn new(number: u32) -> Self {
        Self { number, lists: Vec::new(), store: Store::with_capacity(0) }
    }

    /// Its memory, in the words of a store.
    #[inline(always)]
    pub fn words(&self) -> usize {
        self.lists.len() / 2 + self.store.len()
    }

    /// Adds a set of two or more, which has a `row` if it is long.
    #[inline(always)]
    fn add(&mut self, row: Option<Row>, list: &[NodeId]) -> Set {
        let len = row.map_or(list.len(), |row| self.store.size(row) as usize);
        let set = Set::new(NodeId(self.lists.len() as u32), self.number, len);
        if let Some(row) = row {
            self.lists.extend([NodeId(row), NodeId(len as u32)]);
        }
        self.lists.extend_from_slice(list);
        set
    }
}

/// All the finished sets.
pub(super) struct Sets {
    pools: Vec<Pool>,
    targets: NodeSet,
    names: OnceLock<Targets>,
    pub is_listed: bool,
    /// The items of all lists are below this.
    bound: usize,
}

impl Sets {
    /// For these targets, in a graph of this many nodes.
    pub fn new(targets: NodeSet, nodes: usize, is_listed: bool) -> Self {
        let bound = if is_listed { nodes } else { targets.len() };
        let mut sets =
            Self { pools: Vec::new(), targets, names: OnceLock::new(), is_listed, bound };
        sets.add(vec![Pool::new(0)]);
        sets
    }

    /// The number that the next pool is to have.
    pub fn next_pool(&self) -> u32 {
        self.pools.len() as u32
    }

    pub fn add(&mut self, mut pools: Vec<Pool>) {
        pools.sort_unstable_by_key(|pool| pool.number);
        pools.iter_mut().for_each(|pool| pool.lists.extend([NodeId(0); SHORT]));
        self.pools.append(&mut pools);
    }

    /// The set of one target.
    #[inline(always)]
    pub fn only(&self, target: NodeId) -> Set {
        let item = if self.is_listed { target } else { NodeId(self.targets.number(target) as u32) };
        Set::new(item, 0, 1)
    }

    #[inline(always)]
    pub fn len(&self, set: Set) -> u32 {
        match set.short_len() {
            Set::LONG => self.pool(set).lists[set.place.index() + 1].0,
            len => len as u32,
        }
    }

    /// Only if answers are listed.
    #[inline(always)]
    pub fn list<'s>(&'s self, set: &'s Set) -> &'s [NodeId] {
        let start = set.place.index();
        match set.short_len() {
            1 => std::slice::from_ref(&set.place),
            Set::LONG => &self.pool(*set).lists[start + 2..][..self.len(*set) as usize],
            len => &self.pool(*set).lists[start..][..len],
        }
    }

    /// How many items a union reads of `set`.
    #[inline(always)]
    pub fn weight(&self, set: Set) -> usize {
        self.row(set).map_or(set.short_len(), |(store, row)| store.words(row).len())
    }

    #[inline(always)]
    fn pool(&self, set: Set) -> &Pool {
        &self.pools[set.tag as usize >> 8]
    }

    /// The store and the row of `set`, if it is long.
    #[inline(always)]
    fn row(&self, set: Set) -> Option<(&Store, Row)> {
        let pool = (set.short_len() == Set::LONG).then(|| self.pool(set))?;
        Some((&pool.store, pool.lists[set.place.index()].0))
    }

    /// The number of the target that is `item` of a list.
    #[inline(always)]
    fn number(&self, item: NodeId) -> u32 {
        if self.is_listed { self.targets.number(item) as u32 } else { item.0 }
    }

    fn names(&self) -> &Targets {
        self.names.get_or_init(|| Targets::new(self.targets.nodes()))
    }
}

/// One thread's space for the unions of one state.
pub(super) struct Uniter<'s> {
    sets: &'s Sets,
    /// Whether the ways of a node are single targets, sorted and distinct.
    are_targets: bool,
    /// The last union is in `words` if it had a long set, and else in `list`.
    had_long: bool,
    words: Option<Box<Union>>,
    list: Ones<NodeId>,
    sorter: Sorter,
    work: u64,
}

impl<'s> Uniter<'s> {
    pub fn new(sets: &'s Sets, are_targets: bool) -> Self {
        let (list, sorter) = Default::default();
        Self { sets, are_targets, had_long: false, words: None, list, sorter, work: 0 }
    }

    /// The work done since this was last called.
    #[inline(always)]
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + self.words.as_mut().map_or(0, |words| words.take_work())
    }

    #[inline(always)]
    pub fn size(&mut self, ways: &[Way]) -> u32 {
        if self.are_targets {
            return ways.len() as u32;
        }
        self.unite(ways);
        match &mut self.words {
            Some(words) if self.had_long => words.take_size(),
            _ => self.list.items().len() as u32,
        }
    }

    /// Only if answers are listed.
    #[inline(always)]
    pub fn sorted(&mut self, ways: &[Way]) -> &[NodeId] {
        self.unite(ways);
        self.sort();
        self.list.items()
    }

    /// Puts the union in `pool`.
    #[inline(always)]
    pub fn keep(&mut self, ways: &[Way], pool: &mut Pool) -> Set {
        let sets = self.sets;
        self.unite(ways);
        match &mut self.words {
            Some(words) if self.had_long && !sets.is_listed => {
                let row = words.take_row(&mut pool.store);
                return pool.add(Some(row), &[]);
            }
            _ if sets.is_listed || self.list.items().len() > SHORT => self.sort(),
            _ => {}
        }
        let list = &*self.list.items();
        self.work += TARGET_WORK * list.len() as u64;
        match list.len() {
            1 => Set::new(list[0], 0, 1),
            ..=SHORT => pool.add(None, list),
            _ => {
                let row = pool.store.push_sorted(
                    list,
                    #[inline(always)]
                    |&item| sets.number(item),
                );
                pool.add(Some(row), if sets.is_listed { list } else { &[] })
            }
        }
    }

    #[inline(always)]
    fn unite(&mut self, ways: &[Way]) {
        let Self { sets, words, list, .. } = self;
        list.clear();
        self.had_long = false;
        if self.are_targets {
            self.work += TARGET_WORK * ways.len() as u64;
            return list.extend(ways.iter().map(|way| way.set.place));
        }
        let mut gathered = 0;
        for ways in ways.chunks(GATHERED) {
            if list.items().len() > 2 * sets.bound {
                gathered += list.items().len() as u64;
                self.sorter.drop_repeats(list, sets.bound);
            }
            let (mut longs, mut long_count) = ([0u8; GATHERED], 0);
            list.append_with(
                SHORT * ways.len(),
                #[inline(always)]
                |slots| {
                    let mut len = 0;
                    for (at, &Way { set, .. }) in ways.iter().enumerate() {
                        let (is_one, is_long) =
                            (set.short_len() == 1, set.short_len() == Set::LONG);
                        let start = select_unpredictable(is_one, 0, set.place.index());
                        let items = &sets.pool(set).lists[start..][..SHORT];
                        slots[len..][..SHORT].copy_from_slice(items);
                        slots[len] = select_unpredictable(is_one, set.place, items[0]);
                        len += select_unpredictable(is_long, 0, set.short_len());
                        longs[long_count % GATHERED] = at as u8;
                        long_count += usize::from(is_long);
                    }
                    len
                },
            );
            for (store, row) in
                longs[..long_count].iter().flat_map(|&at| sets.row(ways[at as usize].set))
            {
                self.had_long = true;
                let new = || Union::new(sets.targets.len()).into();
                words.get_or_insert_with(new).add_row(store, row);
            }
        }
        gathered += list.items().len() as u64;
        self.work += UNION_WORK + SET_WORK * ways.len() as u64 + TARGET_WORK * gathered;
        match words {
            Some(words) if self.had_long => words.add_targets(
                list.items(),
                #[inline(always)]
                |&item| sets.number(item),
            ),
            _ => self.sorter.drop_repeats(list, sets.bound),
        }
    }

    /// Puts the last union in `list`, in order. One that had a long set is named.
    #[inline(always)]
    fn sort(&mut self) {
        match &mut self.words {
            Some(words) if self.had_long => {
                self.list.clear();
                self.sets.names().name(words.take_sorted(&mut self.sorter), &mut self.list);
            }
            _ if self.are_targets => {}
            _ => {
                self.work += SORTING_WORK * self.list.items().len() as u64;
                self.sorter.sort_nodes(self.list.items(), self.sets.bound);
            }
        }
    }
}
