//! The ranks that a sweep has in use, earliest first.

/// A longer block is split. Moving this many costs about as much as finding the place.
const LONGEST_BLOCK: usize = 512;

/// A place in the order of visits. At a crossing two lines trade ranks, and the ranks stay put.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RankId(pub(crate) usize);

/// A sorted list in blocks. Nearly every tile has one block, which beats any tree; a slow drift
/// brings a hundred thousand ranks, which one vector would move at every change.
pub(super) struct Order {
    /// The blocks are in no order, and never move, so that `block_of` stays true.
    blocks: Vec<Vec<RankId>>,
    /// The blocks that hold any rank, in order.
    sequence: Vec<usize>,
    block_of: Vec<usize>,
}

impl Order {
    /// An order for ranks below `count`, beginning with some that are in order.
    pub(crate) fn new(ranks: &[RankId], count: usize) -> Self {
        let blocks: Vec<Vec<RankId>> = ranks.chunks(LONGEST_BLOCK / 2).map(<[_]>::to_vec).collect();
        let mut block_of = vec![0; count];
        for (place, rank) in ranks.iter().enumerate() {
            block_of[rank.0] = place / (LONGEST_BLOCK / 2);
        }
        Self { sequence: (0..blocks.len()).collect(), blocks, block_of }
    }

    pub(super) fn ranks(&self) -> impl Iterator<Item = RankId> {
        self.sequence.iter().flat_map(|&block| &self.blocks[block]).copied()
    }

    pub(crate) fn first(&self) -> Option<RankId> {
        self.ranks().next()
    }

    /// A key that sorts ranks as they stand; `None` for one that is not in use.
    pub(crate) fn place(&self, rank: RankId) -> Option<(usize, usize)> {
        let block = self.block_of[rank.0];
        let turn = self.sequence.iter().position(|&other| other == block)?;
        Some((turn, self.blocks[block].iter().position(|&other| other == rank)?))
    }

    /// Puts a rank after all that are earlier, and gives the one before it and the one after.
    pub(crate) fn insert(
        &mut self,
        rank: RankId,
        is_earlier: impl Fn(&RankId) -> bool,
    ) -> [Option<RankId>; 2] {
        if self.sequence.is_empty() {
            self.sequence.push(self.blocks.len());
            self.blocks.push(Vec::new());
        }
        let turn = self.sequence[1..].partition_point(|&block| is_earlier(&self.blocks[block][0]));
        let first_of_next = self.sequence.get(turn + 1).map(|&block| self.blocks[block][0]);
        let block = self.sequence[turn];
        let fresh = self.blocks.len();
        let ranks = &mut self.blocks[block];
        let place = ranks.partition_point(is_earlier);
        let neighbours =
            [ranks[..place].last().copied(), ranks.get(place).copied().or(first_of_next)];
        ranks.insert(place, rank);
        self.block_of[rank.0] = block;
        if ranks.len() > LONGEST_BLOCK {
            let later = ranks.split_off(LONGEST_BLOCK / 2);
            for moved in &later {
                self.block_of[moved.0] = fresh;
            }
            self.blocks.push(later);
            self.sequence.insert(turn + 1, fresh);
        }
        neighbours
    }

    pub(crate) fn remove(&mut self, rank: RankId) {
        let block = self.block_of[rank.0];
        let ranks = &mut self.blocks[block];
        if let Some(place) = ranks.iter().position(|&other| other == rank) {
            ranks.remove(place);
        }
        if ranks.is_empty() {
            *ranks = Vec::new();
            self.sequence.retain(|&other| other != block);
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn blocks_that_split_and_empty_behave_as_one_sorted_list() {
        const COUNT: usize = 4 * LONGEST_BLOCK;
        let mut list: Vec<RankId> = (0..COUNT).step_by(5).map(RankId).collect();
        let mut order = Order::new(&list, COUNT);
        let mut random = seeded(1);
        for fills in [true, false, true] {
            for rank in (0..8 * COUNT).map(|_| RankId(random.random_range(0..COUNT))) {
                match (list.binary_search_by_key(&rank.0, |other| other.0), fills) {
                    (Err(place), true) => {
                        let neighbours = [list[..place].last().copied(), list.get(place).copied()];
                        assert_eq!(order.insert(rank, |other| other.0 < rank.0), neighbours);
                        list.insert(place, rank);
                    }
                    (Ok(place), false) => order.remove(list.remove(place)),
                    _ => {}
                }
            }
            assert_eq!(order.ranks().collect::<Vec<_>>(), list);
        }
    }
}
