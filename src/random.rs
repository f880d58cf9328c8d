//! Seeded randomness whose stream stays the same from release to release.

use crate::time::Span;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use serde::{Deserialize, Serialize};
use std::hash::{BuildHasher, RandomState};

/// The number that a run's random choices follow from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Seed(pub u64);

impl Seed {
    /// A new seed, short enough to retype.
    pub fn fresh() -> Seed {
        Seed(RandomState::new().hash_one(0) % 1_000_000_000)
    }

    /// A seed of its own for one user of randomness, so that a case runs the same alone as in a suite.
    pub fn for_purpose(self, purpose: &str) -> Seed {
        let fnv = |hash: u64, octet: u8| (hash ^ u64::from(octet)).wrapping_mul(0x100_0000_01b3);
        Seed(self.0.to_le_bytes().into_iter().chain(purpose.bytes()).fold(0xcbf2_9ce4_8422_2325, fnv))
    }
}

#[derive(Clone, Debug)]
pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: Seed) -> Random {
        Random(ChaCha8Rng::seed_from_u64(seed.0))
    }

    /// Uniform in `0..bound`.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    pub fn coin(&mut self) -> bool {
        self.below(2) == 0
    }

    pub fn u16(&mut self) -> u16 {
        self.below(1 << 16) as u16
    }

    /// Uniform from `least` to `most`, both included.
    pub fn span(&mut self, least: Span, most: Span) -> Span {
        let width = (most - least).as_nanos().max(0).unsigned_abs();
        least + Span::nanos(self.below(width + 1) as i64)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }
}
