//! Turning sets of bits into lists, and sorting lists of distinct numbers.
//!
//! Both are written so that the processor has few branches to guess, which is what bounds them.

use super::machine::ones_of;
use crate::graph::NodeId;

/// The ones of a word are written down this many at a time, whether it has as many or not.
const ONES_AT_ONCE: usize = 4;
/// A list of up to this many is sorted by comparing all with all, on vectors.
const SHORT_LIST: usize = 64;
/// A longer one is sorted by bits if it has an item for each so many numbers that they cover.
const NUMBERS_PER_ITEM: usize = 8192;

/// A list that is written a word of bits at a time.
#[derive(Debug, Default)]
pub(crate) struct Ones<T> {
    /// What lies past `len` means nothing.
    slots: Vec<T>,
    len: usize,
}

impl<T: Copy + Default + Ord> Ones<T> {
    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub fn items(&mut self) -> &mut [T] {
        &mut self.slots[..self.len]
    }

    /// Appends the item at each position where `bits` has a one. `item` is asked for others too.
    #[inline(always)]
    pub fn add(&mut self, mut bits: u64, item: impl Fn(usize) -> T) {
        let ones = bits.count_ones() as usize;
        for slots in self.room(64).chunks_exact_mut(ONES_AT_ONCE) {
            for slot in slots {
                *slot = item(bits.trailing_zeros() as usize % 64);
                bits &= bits.wrapping_sub(1);
            }
            if bits == 0 {
                break;
            }
        }
        self.len += ones;
    }

    #[inline(always)]
    pub fn extend(&mut self, items: impl ExactSizeIterator<Item = T>) {
        let len = items.len();
        self.room(len).iter_mut().zip(items).for_each(|(slot, item)| *slot = item);
        self.len += len;
    }

    /// Appends the items that `write` puts at the front of `most` slots. It returns their number.
    #[inline(always)]
    pub fn append_with(&mut self, most: usize, write: impl FnOnce(&mut [T]) -> usize) {
        self.len += write(self.room(most));
    }

    /// Takes `item` out of a sorted list, or puts it in if it is not there.
    pub fn toggle(&mut self, item: T) {
        let (len, found) = (self.len, self.items().binary_search(&item));
        self.room(1);
        match found {
            Ok(position) => {
                self.slots.copy_within(position + 1..len, position);
                self.len -= 1;
            }
            Err(position) => {
                self.slots.copy_within(position..len, position + 1);
                (self.slots[position], self.len) = (item, len + 1);
            }
        }
    }

    #[inline(always)]
    fn room(&mut self, more: usize) -> &mut [T] {
        if self.slots.len() < self.len + more {
            self.grow(more);
        }
        &mut self.slots[self.len..][..more]
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, more: usize) {
        self.slots.resize(self.len + self.len / 4 + more, T::default());
    }
}

/// Sorts distinct numbers.
#[derive(Debug, Default)]
pub(crate) struct Sorter {
    bits: Vec<u64>,
    /// A bit for each word of `bits` that is not zero.
    summary: Vec<u64>,
    sorted: Ones<u32>,
}

impl Sorter {
    /// Keeps the first of each node of `list`. They are below `bound`.
    #[inline(always)]
    pub fn drop_repeats(&mut self, list: &mut Ones<NodeId>, bound: usize) {
        let (bits, nodes, mut len) = (zeros(&mut self.bits, bound), list.items(), 0);
        for at in 0..nodes.len() {
            let node = nodes[at];
            let old = bits[node.index() / 64];
            let new = old | 1 << (node.index() % 64);
            (bits[node.index() / 64], nodes[len]) = (new, node);
            len += usize::from(old != new);
        }
        nodes[..len].iter().for_each(|node| bits[node.index() / 64] = 0);
        list.len = len;
    }

    /// Sorts `list`, whose nodes are below `bound`.
    #[inline(always)]
    pub fn sort_nodes(&mut self, list: &mut [NodeId], bound: usize) {
        self.sort(list, bound, |node| node.0, NodeId);
    }

    #[inline(always)]
    pub fn sort<T: Copy + Ord>(
        &mut self,
        list: &mut [T],
        bound: usize,
        number: impl Fn(T) -> u32,
        item: impl Fn(u32) -> T,
    ) {
        match list.len() {
            0 | 1 => {}
            2..=16 => by_rank::<16, T>(list, number, item),
            17..=32 => by_rank::<32, T>(list, number, item),
            33..=SHORT_LIST => by_rank::<SHORT_LIST, T>(list, number, item),
            len if len < bound / NUMBERS_PER_ITEM => list.sort_unstable(),
            _ => self.by_bits(list, bound, number, item),
        }
    }

    #[inline(always)]
    fn by_bits<T: Copy>(
        &mut self,
        list: &mut [T],
        bound: usize,
        number: impl Fn(T) -> u32,
        item: impl Fn(u32) -> T,
    ) {
        let Self { bits, summary, sorted } = self;
        let (bits, summary) = (zeros(bits, bound), zeros(summary, bound.div_ceil(64)));
        for number in list.iter().map(|&item| number(item) as usize) {
            bits[number / 64] |= 1 << (number % 64);
            summary[number / 4096] |= 1 << (number / 64 % 64);
        }
        sorted.clear();
        for (group, summary) in summary.iter_mut().enumerate() {
            for index in ones_of(std::mem::take(summary)).map(|bit| 64 * group + bit) {
                sorted.add(std::mem::take(&mut bits[index]), |bit| (64 * index + bit) as u32);
            }
        }
        list.iter_mut().zip(sorted.items()).for_each(|(slot, number)| *slot = item(*number));
    }
}

/// Words for this many bits. They must be left zero.
#[inline(always)]
fn zeros(words: &mut Vec<u64>, bits: usize) -> &mut [u64] {
    if words.len() < bits.div_ceil(64) {
        *words = vec![0; bits.div_ceil(64)];
    }
    &mut words[..bits.div_ceil(64)]
}

/// Puts each of at most `MOST` items after as many as are smaller.
#[inline(always)]
fn by_rank<const MOST: usize, T: Copy>(
    list: &mut [T],
    number: impl Fn(T) -> u32,
    item: impl Fn(u32) -> T,
) {
    let (mut numbers, mut ranks) = ([u32::MAX; MOST], [0u32; MOST]);
    numbers.iter_mut().zip(&*list).for_each(|(slot, &item)| *slot = number(item));
    // With a known length the compiler would vectorise this loop, and not the one inside it.
    for &number in numbers.iter().take_while(|&&number| number != u32::MAX) {
        for at in 0..MOST {
            ranks[at] += u32::from(number < numbers[at]);
        }
    }
    for at in 0..list.len() {
        list[ranks[at] as usize] = item(numbers[at]);
    }
}
