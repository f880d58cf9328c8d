//! Whether a random timer or identifier is spread uniformly over its range.
//!
//! The range is bent into a circle. A delay that does not depend on the draw only turns that circle,
//! so link delay and jitter leave a uniform draw exactly uniform. `docs/verdicts.md` has the arithmetic.

use super::Measurement;
use super::blame::{Charge, Lateness};
use super::outcome::{Sign, Symptom};
use super::run::Run;
use super::stop::{Flow, Stop};
use crate::script::Step;
use crate::time::Span;
use crate::wire::Identifier;

/// The chance that one of the two tests here rejects a uniform source.
const RISK: f64 = 1e-8;
/// With fewer samples than this even a constant could not be rejected.
const FEWEST: usize = 8;
/// Timers that tick coarsely are granted the allowance, up to this share of the range.
const COARSEST_TICK: f64 = 0.125;

#[derive(Default)]
pub struct Samples {
    /// Each sample's place on the circle, from 0 to 1.
    positions: Vec<f64>,
    /// The window, for a timer.
    window: Option<(Span, Span)>,
    tick: f64,
}

impl Samples {
    pub fn add_identifier(&mut self, id: Identifier) {
        self.positions.push(f64::from(id.0) / 65_536.0);
    }

    pub fn add_delay(&mut self, delay: &Measurement) {
        let width = (delay.most - delay.least).as_nanos();
        if width > 0 {
            self.positions.push((delay.measured - delay.least).as_nanos().rem_euclid(width) as f64 / width as f64);
            self.window = Some((delay.least, delay.most));
            self.tick = self.tick.max((delay.allowance.as_nanos() as f64 / width as f64).min(COARSEST_TICK));
        }
    }

    /// What is wrong with the spread, if anything.
    fn flaw(&mut self) -> Option<String> {
        self.positions.sort_by(f64::total_cmp);
        let (positions, count) = (&self.positions, self.positions.len());
        let n = count as f64;
        let after = |index: usize| positions.get(index + 1).copied().unwrap_or(positions[0] + 1.0);
        let widest_gap = (0..count).map(|index| after(index) - positions[index]).fold(0.0, f64::max);
        let percent = |share: f64| format!("{:.0} %", share * 100.0);
        if widest_gap > gap_limit(count) + self.tick {
            let (gap, limit) = (percent(widest_gap), percent(gap_limit(count) + self.tick));
            return Some(format!("{count} samples leave {gap} of the range empty; chance explains {limit} at most"));
        }
        // Kuiper's statistic: the most by which any arc holds more than its share of the samples.
        let lead = |index: usize| index as f64 / n - positions[index];
        let excess = (0..count).map(lead).fold(f64::MIN, f64::max) - (0..count).map(lead).fold(f64::MAX, f64::min);
        let limit = ((n / RISK).ln() / (2.0 * (n - 1.0))).sqrt() + self.tick;
        (excess > limit).then(|| {
            let (excess, limit) = (percent(excess), percent(limit));
            format!("a stretch of the range holds {excess} more of the {count} samples than its share; chance explains {limit} at most")
        })
    }
}

/// The gap g with n (1 - g)^(n - 1) = RISK.
fn gap_limit(count: usize) -> f64 {
    let n = count as f64;
    1.0 - (RISK / n).powf(1.0 / (n - 1.0))
}

impl Run<'_> {
    pub fn uniform(&mut self, step: &Step, name: &str) -> Flow {
        let mut samples = self.score.take_samples(name);
        let count = samples.positions.len();
        if count < FEWEST || gap_limit(count) + samples.tick >= 1.0 {
            return Err(Stop::Inconclusive(format!("{}: {count} samples of {name} are too few to judge", step.place)));
        }
        self.score.count_check();
        let Some(flaw) = samples.flaw() else { return Ok(()) };
        let range = samples.window.map_or("0 to 65535".to_owned(), |(least, most)| format!("{least} to {most}"));
        let text = format!("{name} is not spread uniformly over {range}: {flaw}");
        let (requirement, symptom) = (step.requirement, Symptom::of(Sign::Spread, None));
        Err(self
            .deviation(Charge { step, requirement, heard: None, text, symptom, lateness: Lateness::CanExplain })
            .into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Random, Seed};

    fn flaw(positions: impl Iterator<Item = f64>) -> Option<String> {
        Samples { positions: positions.collect(), window: None, tick: 0.0 }.flaw()
    }

    #[test]
    fn the_limits_are_those_in_the_manual() {
        assert_eq!(format!("{:.3} {:.3}", gap_limit(60), gap_limit(12)), "0.317 0.851");
    }

    #[test]
    fn uniform_draws_pass() {
        let mut random = Random::new(Seed(1));
        for _ in 0..2000 {
            assert_eq!(flaw((0..60).map(|_| f64::from(random.u16()) / 65_536.0)), None);
        }
    }

    #[test]
    fn a_constant_a_half_range_and_a_heap_fail() {
        let evenly = |index: i32| f64::from(index) / 60.0;
        assert!(flaw((0..60).map(|_| 0.5)).unwrap().contains("leave 100 %"));
        assert!(flaw((0..60).map(|index| 0.25 + evenly(index) / 2.0)).unwrap().contains("leave 51 %"));
        let heaped = (0..60).map(|index| if index % 6 == 0 { evenly(index) } else { 0.3 });
        assert!(flaw(heaped).unwrap().contains("more of the 60 samples"));
    }
}
