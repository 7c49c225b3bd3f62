//! What was done above the base level, and must be done again after each backjump.

/// Items in the order in which they were first done, each with the level at which it was last done.
#[derive(Clone, Debug)]
pub struct Replay<T> {
    items: Vec<(T, usize)>,
    /// How many of the items are in force.
    done: usize,
}

impl<T> Default for Replay<T> {
    fn default() -> Self {
        Self { items: vec![], done: 0 }
    }
}

impl<T: Copy> Replay<T> {
    /// Notes an item that has just been done. If older ones are waiting, it is done again after them.
    #[inline]
    pub fn record(&mut self, item: T, level: usize) {
        if level > 0 {
            self.done += usize::from(self.done == self.items.len());
            self.items.push((item, level));
        }
    }

    #[inline]
    pub fn backtrack(&mut self, level: usize) {
        while self.done > 0 && self.items[self.done - 1].1 > level {
            self.done -= 1;
        }
    }

    /// The oldest item that a backjump has undone, for the caller to do again at this level.
    #[inline]
    pub fn next(&mut self, level: usize) -> Option<T> {
        let (item, done_at) = self.items.get_mut(self.done)?;
        *done_at = level;
        let item = *item;
        self.done += 1;
        if level == 0 && self.done == self.items.len() {
            self.items.clear();
            self.done = 0;
        }
        Some(item)
    }
}

#[cfg(test)]
mod tests {
    use super::Replay;

    #[test]
    fn an_item_returns_after_each_backjump_until_the_base_level() {
        let mut replay = Replay::default();
        for (item, level) in [('a', 0), ('b', 2), ('c', 4)] {
            replay.record(item, level);
        }
        let mut undone_above = |level| {
            replay.backtrack(level);
            std::iter::from_fn(|| replay.next(level)).collect::<String>()
        };
        assert_eq!([4, 3, 3, 1, 0, 0].map(&mut undone_above), ["", "c", "", "bc", "bc", ""]);
    }
}
