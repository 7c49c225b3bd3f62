//! Uniform choices. quickcheck's own numbers favour the ends of their range.

use quickcheck::Gen;

const BYTES: [usize; 256] = {
    let (mut bytes, mut byte) = ([0; 256], 0);
    while byte < bytes.len() {
        bytes[byte] = byte;
        byte += 1;
    }
    bytes
};

pub fn seeded(seed: u64) -> Gen {
    Gen::from_size_and_seed(100, seed)
}

pub trait Dice {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T;

    fn below(&mut self, bound: usize) -> usize {
        (0..3).fold(0, |number, _| number << 8 | self.pick(&BYTES)) % bound
    }

    fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }
}

impl Dice for Gen {
    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        self.choose(items).expect("there is something to pick").clone()
    }
}
