//! Devices that the tester starts, and links that misbehave.

use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    Vec::new()
}
