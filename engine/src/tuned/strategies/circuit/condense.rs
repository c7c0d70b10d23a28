//! Building the [`Circuit`]: Tarjan's algorithm on the part of the product that sources reach.

use super::gates::{Circuit, EMPTY, Gate, NO_COMPONENTS, Root};
use super::runs::Runs;
use crate::graph::NodeId;
use crate::limits::memory_limit;
use crate::lists::Lists;
use crate::tuned::nfa::{Nfa, PAGE, State};
use crate::tuned::support::budget::Budget;
use crate::tuned::support::cache::ARCS_AHEAD;
use crate::tuned::support::machine::{Machine, prefetch};

/// What is known of a product node: [`UNSEEN`], its gate, or, while its component is open,
/// `u32::MAX` less its place on the stack. So the largest status around is the oldest open node.
type Status = u32;
const UNSEEN: Status = 0;
const LEAST_OPEN: Status = 1 << 31;

/// The work for a node of the product, for one that no move leaves, and for an arc. The paper's
/// algorithm comes to the same nodes and arcs at least once, and does at least half of this.
const NODE_WORK: u64 = 28;
const LEAF_WORK: u64 = 12;
const ARC_WORK: u64 = 2;
/// A long query touches the table of statuses thinly, yet pays for every page. So the table has at
/// most this many entries, or [`TABLE_STATES`] for each node if that is more.
const TABLE_ENTRIES: usize = 128 << 20;
const TABLE_STATES: usize = 16;
/// The share of the memory limit that a gate and a wire need, counting what evaluation adds.
const BYTES_PER_GATE: usize = 400;
const BYTES_PER_WIRE: usize = 64;

pub(crate) struct Condensed {
    pub circuit: Circuit,
    /// The node of each target.
    pub targets: Vec<NodeId>,
    /// For each gate that owns targets, whether its component has a cycle. Ends at the last that has.
    pub has_cycle: Vec<bool>,
}

/// The circuit of `nfa`. Calls `found` in order with each
/// source whose set is not empty. `None` if the circuit would take too much memory, or if it
/// gives up.
pub(crate) fn condense(
    nfa: &Nfa,
    machine: Machine,
    budget: &mut Budget,
    mut found: impl FnMut(Root),
) -> Option<Condensed> {
    let runs = Runs::new(nfa, machine);
    let mut builder = Builder::new(nfa, &runs, budget)?;
    machine.instructions.run(
        #[inline(always)]
        || builder.add_sources(&mut found),
    )?;
    let Builder { circuit, targets, has_cycle, .. } = builder;
    Some(Condensed { circuit, targets, has_cycle })
}

/// A product node whose successors are being searched.
#[derive(Clone, Copy)]
struct Frame {
    /// Its own status.
    own: Status,
    /// The largest status that it has met: its own if it is the oldest node of a cycle.
    oldest: Status,
    /// Where its entries start in `Builder::pending` and `Builder::wires`.
    pending: u32,
    wires: u32,
}

struct Builder<'n, 'b> {
    budget: &'n mut Budget<'b>,
    /// All the work so far, and the part of it that the budget knows of.
    work: u64,
    billed: u64,
    node_work: u64,
    nfa: &'n Nfa<'n>,
    runs: &'n Runs<'n>,
    nodes: usize,
    /// The accepting state, if no move leaves it.
    leaf: Option<State>,
    is_closure: bool,
    status: Vec<Status>,
    circuit: Circuit,
    targets: Vec<NodeId>,
    /// For each gate, the last union that it was part of.
    last_union: Vec<u32>,
    unions: u32,
    has_cycle: Vec<bool>,
    frames: Vec<Frame>,
    /// The nodes whose component is open.
    open: Vec<(State, NodeId)>,
    /// Successors of open nodes that are still to be looked at.
    pending: Vec<(State, NodeId)>,
    /// Gates that open nodes lead to.
    wires: Vec<Gate>,
    /// The most nodes and wires, each, that memory allows, counting what evaluation adds.
    node_room: usize,
    wire_room: usize,
}

impl<'n, 'b> Builder<'n, 'b> {
    fn new(nfa: &'n Nfa, runs: &'n Runs<'n>, budget: &'n mut Budget<'b>) -> Option<Self> {
        let (nodes, limit) = (nfa.graph.node_count(), memory_limit() as usize);
        let table_room = (limit / 16).min(TABLE_ENTRIES.max(TABLE_STATES * nodes));
        // Growing would touch each page twice. Pages that are reserved and not used cost nothing.
        let wires = nfa.arcs_of(&nfa.moves.items).min(limit as u64 / 1024).min(1 << 20) as usize;
        let per_gate = |unused| {
            let mut list = Vec::with_capacity(nfa.product_len().min(wires) + unused);
            list.resize(unused, 0);
            list
        };
        (nfa.product_len() <= table_room).then_some(())?;
        let touched = PAGE.saturating_mul(nfa.arcs_of(&nfa.moves.items) as usize);
        budget.prepay_memory(touched.min(nfa.product_len() * size_of::<Status>()))?;
        Some(Self {
            budget,
            work: 0,
            billed: 0,
            node_work: NODE_WORK + nfa.detour_work(),
            nfa,
            runs,
            nodes,
            leaf: nfa.moves.get(nfa.accept as usize).is_empty().then_some(nfa.accept),
            is_closure: nfa.is_closure(),
            status: nfa.blank_table(),
            circuit: Circuit {
                children: Lists { starts: per_gate(3), items: Vec::with_capacity(wires) },
                first_target: per_gate(3),
                uses: per_gate(2),
                largest: NO_COMPONENTS,
            },
            targets: Vec::with_capacity(nodes.min(wires)),
            last_union: per_gate(2),
            unions: 0,
            has_cycle: Vec::new(),
            frames: Vec::new(),
            open: Vec::new(),
            pending: Vec::new(),
            wires: Vec::new(),
            node_room: (limit / BYTES_PER_GATE).min(1 << 29),
            wire_room: (limit / BYTES_PER_WIRE).min(1 << 30),
        })
    }

    #[inline(always)]
    fn add_sources(&mut self, found: &mut impl FnMut(Root)) -> Option<()> {
        let (nfa, runs) = (self.nfa, self.runs);
        if let Some((next, arcs)) = nfa.first_arcs() {
            let mut ahead = ARCS_AHEAD;
            for run in arcs.chunk_by(|a, b| a.0 == b.0) {
                ahead += run.len();
                if let Some(&(_, far)) = arcs.get(ahead) {
                    prefetch(&self.status[self.number(next, far)]);
                }
                if self.reuses_own_gate(run[0].0, found) {
                    continue;
                }
                let gate = match *run {
                    [(_, far)] => self.gate_of(next, far)?,
                    _ => self.union_of(run.iter().map(|&(_, far)| (next, far)))?,
                };
                self.finish(run[0].0, gate, found);
            }
            return Some(());
        }
        let mut successors = Vec::new();
        for source in nfa.sources() {
            if self.reuses_own_gate(source, found) {
                continue;
            }
            for number in runs.moves(nfa.start, source, &mut successors) {
                let (next, arcs) = runs.arcs_from(number, source, &mut successors);
                successors.extend(arcs.iter().map(|&(_, far)| (next, far)));
            }
            let gate = self.union_of(successors.drain(..))?;
            self.finish(source, gate, found);
        }
        Some(())
    }

    #[inline(always)]
    fn number(&self, state: State, node: NodeId) -> usize {
        state as usize * self.nodes + node.index()
    }

    /// In a closure, a source that was reached as a target has a gate already. That has the source
    /// in it, rightly if it lies on a cycle.
    #[inline(always)]
    fn reuses_own_gate(&mut self, source: NodeId, found: &mut impl FnMut(Root)) -> bool {
        let gate = if self.is_closure {
            self.status[self.number(self.nfa.accept, source)]
        } else {
            UNSEEN
        };
        if gate != UNSEEN {
            let is_right =
                self.nfa.matches_empty || self.has_cycle.get(gate as usize) == Some(&true);
            self.circuit.uses[gate as usize] += 1;
            found(Root { source, gate, correction: -i8::from(!is_right) });
        }
        gate != UNSEEN
    }

    #[inline(always)]
    fn finish(&mut self, source: NodeId, gate: Gate, found: &mut impl FnMut(Root)) {
        let root = self.root(source, gate);
        if root.gate != EMPTY {
            self.circuit.uses[root.gate as usize] += 1;
            found(root);
        }
    }

    /// The root of `source`, whose paths of one arc or more end in the set `gate`.
    #[inline(always)]
    fn root(&mut self, source: NodeId, gate: Gate) -> Root {
        if !self.nfa.matches_empty {
            return Root { source, gate, correction: 0 };
        }
        // Everything that `gate` reaches has been seen, so an unseen target is not in it.
        let gate = match self.status[self.number(self.nfa.accept, source)] {
            UNSEEN => return Root { source, gate, correction: 1 },
            itself if self.nfa.start == self.nfa.accept => itself,
            itself => {
                self.wires.extend([gate, itself]);
                self.close_gate(0)
            }
        };
        Root { source, gate, correction: 0 }
    }

    #[inline(always)]
    fn union_of(&mut self, nodes: impl Iterator<Item = (State, NodeId)>) -> Option<Gate> {
        for (state, node) in nodes {
            let gate = self.gate_of(state, node)?;
            self.wires.push(gate);
            self.work += ARC_WORK;
        }
        self.may_go_on().then(|| self.close_gate(0))
    }

    #[inline(always)]
    fn gate_of(&mut self, state: State, node: NodeId) -> Option<Gate> {
        match self.status[self.number(state, node)] {
            UNSEEN => self.search(state, node),
            gate => Some(gate),
        }
    }

    /// Whether memory and the budget allow it.
    #[inline(always)]
    fn may_go_on(&mut self) -> bool {
        if self.work - self.billed + self.runs.work.get() >= self.budget.instalment() {
            if self.nfa.follows_paper() {
                self.budget.prove(self.work / 2);
            }
            let work = self.work - std::mem::replace(&mut self.billed, self.work);
            if self.budget.spend(work + self.runs.work.take()).is_none() {
                return false;
            }
        }
        let wires = self.circuit.children.items.len() + self.wires.len() + self.pending.len();
        wires < self.wire_room && self.last_union.len() + self.open.len() < self.node_room
    }

    /// Gives a gate to an unseen node and to all that it reaches.
    fn search(&mut self, state: State, node: NodeId) -> Option<Gate> {
        self.runs.machine.instructions.run(
            #[inline(always)]
            || self.search_from(state, node),
        )
    }

    #[inline(always)]
    fn search_from(&mut self, state: State, node: NodeId) -> Option<Gate> {
        self.may_go_on().then_some(())?;
        let mut frame = self.enter(state, node);
        loop {
            let status = if self.pending.len() > frame.pending as usize {
                let (state, node) = self.pending.pop()?;
                match self.status[self.number(state, node)] {
                    UNSEEN => {
                        self.may_go_on().then_some(())?;
                        self.frames.push(frame);
                        frame = self.enter(state, node);
                        continue;
                    }
                    status => status,
                }
            } else {
                let status = self.leave(frame);
                let Some(parent) = self.frames.pop() else { return Some(status) };
                frame = parent;
                status
            };
            frame.oldest = frame.oldest.max(status);
            if status < LEAST_OPEN {
                self.wires.push(status);
            }
        }
    }

    #[inline(always)]
    fn enter(&mut self, state: State, node: NodeId) -> Frame {
        let own = u32::MAX - self.open.len() as u32;
        let number = self.number(state, node);
        self.status[number] = own;
        self.open.push((state, node));
        let (pending, wires) = (self.pending.len() as u32, self.wires.len() as u32);
        let mut work = if Some(state) == self.leaf { LEAF_WORK } else { self.node_work };
        let mut oldest = UNSEEN;
        let runs = self.runs;
        for number in runs.moves(state, node, &mut self.pending) {
            let (next, arcs) = runs.arcs_from(number, node, &mut self.pending);
            let (first, is_leaf) = (self.number(next, NodeId(0)), Some(next) == self.leaf);
            for &(_, far) in arcs {
                work += ARC_WORK;
                match self.status[first + far.index()] {
                    UNSEEN if is_leaf => {
                        work += LEAF_WORK;
                        self.targets.push(far);
                        let gate = self.add_gate();
                        self.status[first + far.index()] = gate;
                        self.wires.push(gate);
                    }
                    UNSEEN => self.pending.push((next, far)),
                    status @ LEAST_OPEN.. => oldest = oldest.max(status),
                    gate => self.wires.push(gate),
                }
            }
        }
        self.work += work + ARC_WORK * (self.pending.len() as u64 - u64::from(pending));
        Frame { own, oldest, pending, wires }
    }

    /// The gate of the frame's component if this closes it, else the oldest open node it reaches.
    #[inline(always)]
    fn leave(&mut self, frame: Frame) -> Status {
        if frame.oldest > frame.own {
            return frame.oldest;
        }
        let first = (u32::MAX - frame.own) as usize;
        for &(state, node) in &self.open[first..] {
            if state == self.nfa.accept {
                self.targets.push(node);
            }
        }
        let gate = self.close_gate(frame.wires as usize);
        for &(state, node) in &self.open[first..] {
            self.status[state as usize * self.nodes + node.index()] = gate;
        }
        if frame.oldest == frame.own {
            self.note_cycle(gate, first);
        }
        self.open.truncate(first);
        gate
    }

    /// Notes that `gate` is that of a component with a cycle: the open nodes from `first` on.
    fn note_cycle(&mut self, gate: Gate, first: usize) {
        let members = &self.open[first..];
        if members.iter().any(|&(state, _)| state == self.nfa.accept) {
            self.has_cycle.resize(gate as usize, false);
            self.has_cycle.push(true);
        }
        if members.len() > self.circuit.largest[0].0 && gate != EMPTY {
            self.circuit.largest[0] = (members.len(), gate);
            self.circuit.largest.sort_unstable();
        }
    }

    /// The gate of the targets that have none yet and of the wires from `first` on, which it
    /// takes. It is an old gate if one will do.
    #[inline(always)]
    fn close_gate(&mut self, first: usize) -> Gate {
        let owns_targets =
            self.targets.len() > self.circuit.first_target[self.last_union.len()] as usize;
        let wires = &mut self.wires[first..];
        let mut len = 0;
        if let [only] = *wires {
            len = usize::from(only != EMPTY);
        } else {
            let (last_union, stamp) = (&mut self.last_union[..], self.unions + 1);
            (last_union[EMPTY as usize], self.unions) = (stamp, stamp);
            for position in 0..wires.len() {
                let child = wires[position];
                wires[len] = child;
                len +=
                    usize::from(std::mem::replace(&mut last_union[child as usize], stamp) != stamp);
            }
        }
        let gate = match wires[..len] {
            [] if !owns_targets => EMPTY,
            [only] if !owns_targets => only,
            [only] => {
                self.circuit.children.items.push(only);
                self.add_gate()
            }
            ref children => {
                self.circuit.children.items.extend_from_slice(children);
                self.add_gate()
            }
        };
        self.wires.truncate(first);
        gate
    }

    /// A gate for the targets and children that have none yet.
    #[inline(always)]
    fn add_gate(&mut self) -> Gate {
        let Circuit { children, first_target, uses, .. } = &mut self.circuit;
        children.starts.push(children.items.len() as u32);
        first_target.push(self.targets.len() as u32);
        uses.push(0);
        self.last_union.push(0);
        uses.len() as Gate - 1
    }
}
