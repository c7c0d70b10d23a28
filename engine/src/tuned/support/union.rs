//! Sparse sets of targets, and their unions. A set is a row of its 64-bit words that are not zero.

use super::sorter::{Ones, Sorter};
use crate::graph::NodeId;
use crate::limits::memory_limit;

/// Targets number 64 · `index` and up.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(crate) struct Word {
    pub index: u32,
    pub bits: u64,
}

/// A position in a [`Store`]. Zero is the empty row.
pub(crate) type Row = u32;

/// A row of at most this many words is copied whole, without a branch on its length.
const SHORT: usize = 8;
/// How many words of short rows wait to be added together.
const BUFFER: usize = 256;
/// A store may take this many words for each node and arc of the product, which keeps it linear,
const ROOM_PER_ITEM: u64 = 8;
/// and this many more, 24 MiB, so that small inputs store every row.
const LEAST_ROOM: u64 = 2 << 20;

/// Rows end to end, then [`SHORT`] words of padding. Each starts with a header, whose `index` is
/// its number of words and whose `bits` is its number of targets.
pub(crate) struct Store(Vec<Word>);

impl Store {
    /// How many words to store at most for a product of this size, whatever the number of answers.
    pub fn room(size: u64) -> usize {
        size.saturating_mul(ROOM_PER_ITEM)
            .saturating_add(LEAST_ROOM)
            .min(memory_limit() / 256)
            .min(1 << 31) as usize
    }

    pub fn with_capacity(words: usize) -> Self {
        let mut store = Vec::with_capacity(words + 1 + SHORT);
        store.resize(1 + SHORT, Word::default());
        Self(store)
    }

    pub fn len(&self) -> usize {
        self.0.len() - SHORT
    }

    #[inline(always)]
    pub fn size(&self, row: Row) -> u32 {
        self.0[row as usize].bits as u32
    }

    /// In no particular order.
    #[inline(always)]
    pub fn words(&self, row: Row) -> &[Word] {
        &self.0[row as usize + 1..][..self.0[row as usize].index as usize]
    }

    #[inline(always)]
    pub fn is_long(&self, row: Row) -> bool {
        self.0[row as usize].index as usize > SHORT
    }

    /// Stores the words that `write` appends. It returns their number of targets.
    #[inline(always)]
    fn push(&mut self, write: impl FnOnce(&mut Vec<Word>) -> u32) -> Row {
        let row = self.len();
        self.0.truncate(row + 1);
        let size = write(&mut self.0);
        self.0[row] = Word { index: (self.0.len() - row - 1) as u32, bits: size.into() };
        self.0.extend_from_slice(&[Word::default(); SHORT]);
        row as Row
    }

    /// Stores the set of the targets of `items`, which are sorted and distinct.
    #[inline(always)]
    pub fn push_sorted<T>(&mut self, items: &[T], target_of: impl Fn(&T) -> u32) -> Row {
        self.push(
            #[inline(always)]
            |words| {
                let (size, mut last) = (items.len(), words.len() - 1);
                words.resize(last + 1 + size.max(SHORT), Word::default());
                let mut word = Word { index: u32::MAX, bits: 0 };
                for item in items {
                    let target = target_of(item);
                    let is_new = target / 64 != word.index;
                    let kept = std::hint::select_unpredictable(is_new, 0, word.bits);
                    word = Word { index: target / 64, bits: kept | 1 << (target % 64) };
                    last += usize::from(is_new);
                    words[last] = word;
                }
                words.truncate(last + 1);
                size as u32
            },
        )
    }
}

/// One thread's space for a union. It starts empty, and each `take_` method leaves it so.
pub(crate) struct Union {
    dense: Dense,
    /// Short rows wait here, to be added in one loop. Its first `buffered` words count.
    buffer: [Word; BUFFER + SHORT],
    buffered: usize,
    /// An estimate of the work done.
    pub nanoseconds: u64,
    /// The part of it that [`Self::take_work`] has told of.
    billed: u64,
}

struct Dense {
    bits: Vec<u64>,
    /// The first `len` are the words of `bits` that are not zero.
    indices: Vec<u32>,
    len: usize,
}

impl Dense {
    #[inline(always)]
    fn add(&mut self, words: &[Word]) {
        self.add_each(words, |&word| word);
    }

    #[inline(always)]
    fn add_each<T>(&mut self, items: &[T], word_of: impl Fn(&T) -> Word) {
        let (bits, indices, mut len) = (&mut self.bits[..], &mut self.indices[..], self.len);
        for item in items {
            let word = word_of(item);
            let old = bits[word.index as usize];
            bits[word.index as usize] = old | word.bits;
            indices[len] = word.index;
            len += usize::from(old == 0);
        }
        self.len = len;
    }
}

impl Union {
    /// For targets numbered below `bound`.
    pub fn new(bound: usize) -> Self {
        let words = bound.div_ceil(64);
        let dense = Dense { bits: vec![0; words], indices: vec![0; words + 1], len: 0 };
        Self { dense, buffer: [Word::default(); _], buffered: 0, nanoseconds: 0, billed: 0 }
    }

    /// The work done since this was last called.
    #[inline(always)]
    pub fn take_work(&mut self) -> u64 {
        self.nanoseconds - std::mem::replace(&mut self.billed, self.nanoseconds)
    }

    /// `bits` is not zero.
    #[inline(always)]
    pub fn add_word(&mut self, index: usize, bits: u64) {
        if self.buffered > BUFFER {
            self.flush();
        }
        self.buffer[self.buffered] = Word { index: index as u32, bits };
        self.buffered += 1;
    }

    #[inline(always)]
    pub fn add_targets<T>(&mut self, items: &[T], target_of: impl Fn(&T) -> u32) {
        self.dense.add_each(
            items,
            #[inline(always)]
            |item| {
                let target = target_of(item);
                Word { index: target / 64, bits: 1 << (target % 64) }
            },
        );
    }

    /// Whether `target` is known to be in. It may be in without that.
    #[inline(always)]
    pub fn has(&self, target: usize) -> bool {
        self.dense.bits[target / 64] >> (target % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn add_row(&mut self, store: &Store, row: Row) {
        let (header, short) = store.0[row as usize..][..1 + SHORT].split_at(1);
        let len = header[0].index as usize;
        self.nanoseconds += 3 + len as u64;
        if len > SHORT {
            return self.dense.add(store.words(row));
        }
        if self.buffered > BUFFER {
            self.flush();
        }
        self.buffer[self.buffered..][..SHORT].copy_from_slice(short);
        self.buffered += len;
    }

    #[inline(always)]
    fn flush(&mut self) {
        self.dense.add(&self.buffer[..std::mem::take(&mut self.buffered)]);
    }

    /// The words, in no particular order. They must all be drawn.
    #[inline(always)]
    pub fn take_words(&mut self) -> impl Iterator<Item = Word> {
        self.flush();
        let Dense { bits, indices, len } = &mut self.dense;
        self.nanoseconds += 10 + *len as u64;
        let (indices, bits) = (indices[..std::mem::take(len)].iter(), &mut bits[..]);
        indices.map(move |&index| Word { index, bits: std::mem::take(&mut bits[index as usize]) })
    }

    /// The number of targets.
    #[inline(always)]
    pub fn take_size(&mut self) -> u32 {
        let mut size = 0;
        for word in self.take_words() {
            size += word.bits.count_ones();
        }
        size
    }

    #[inline(always)]
    pub fn take_row(&mut self, store: &mut Store) -> Row {
        // New memory is slow to get.
        self.nanoseconds += 4 * self.dense.len as u64;
        store.push(
            #[inline(always)]
            |words| {
                let mut size = 0;
                for word in self.take_words() {
                    size += word.bits.count_ones();
                    words.push(word);
                }
                size
            },
        )
    }

    /// As [`Self::take_words`], in order.
    #[inline(always)]
    pub fn take_sorted(&mut self, sorter: &mut Sorter) -> impl Iterator<Item = Word> {
        self.flush();
        let Dense { bits, indices, len } = &mut self.dense;
        sorter.sort(&mut indices[..*len], bits.len(), |index| index, |index| index);
        self.take_words()
    }
}

/// The node of each target, by the word that it is in.
pub(crate) struct Targets(Vec<NodeId>);

impl Targets {
    pub fn new(mut nodes: Vec<NodeId>) -> Self {
        nodes.resize(nodes.len().next_multiple_of(64), NodeId(0));
        Self(nodes)
    }

    /// Appends the nodes of `words`.
    #[inline(always)]
    pub fn name(&self, words: impl Iterator<Item = Word>, list: &mut Ones<NodeId>) {
        for Word { index, bits } in words {
            let nodes = &self.0.as_chunks::<64>().0[index as usize];
            list.add(bits, |bit| nodes[bit]);
        }
    }
}
