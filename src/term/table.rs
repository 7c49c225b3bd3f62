//! A value for each term, in memory that grows with the terms that have one and not with all terms.

use super::TermId;

const PAGE: usize = 256;

#[derive(Clone, Debug)]
pub struct TermTable<T> {
    pages: Vec<Option<Box<[T; PAGE]>>>,
}

impl<T> Default for TermTable<T> {
    fn default() -> Self {
        Self { pages: vec![] }
    }
}

impl<T: Copy + Default> TermTable<T> {
    #[inline]
    pub fn get(&self, term: TermId) -> T {
        match self.pages.get(term.index() / PAGE) {
            Some(Some(page)) => page[term.index() % PAGE],
            _ => T::default(),
        }
    }

    #[inline]
    pub fn get_mut(&mut self, term: TermId) -> &mut T {
        let page = term.index() / PAGE;
        if self.pages.len() <= page {
            self.pages.resize(page + 1, None);
        }
        &mut self.pages[page].get_or_insert_with(|| Box::new([T::default(); PAGE]))[term.index() % PAGE]
    }
}
