//! The results of a run, which are also the form of `results.json`.

use super::OutputError;
use super::causes::{self, Cause};
use crate::engine::{CaseResult, Verdict};
use crate::random::Seed;
use crate::spec::{Details, Device, LinkKind, Strictness};
use crate::text::{inert, joined, named_enum};
use crate::time::Instant;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::{fmt, path::Path};

const FORMAT: u32 = 1;

named_enum! {
    /// What the cases ran against.
    pub enum Origin: "link" {
        Virtual = "virtual",
        Udp = "udp",
        Lockstep = "lockstep",
        Recording = "recording",
    }
}

impl From<LinkKind> for Origin {
    fn from(link: LinkKind) -> Origin {
        match link {
            LinkKind::Wire => Origin::Udp,
            LinkKind::Lockstep => Origin::Lockstep,
        }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Results {
    pub format: u32,
    pub tool: String,
    pub seed: Seed,
    pub link: Origin,
    pub strictness: Strictness,
    /// The device's name.
    pub device: String,
    /// The allowance in words.
    pub allowance: String,
    pub fault: Option<String>,
    pub details: Details,
    /// What the tester's host could not observe.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub caveat: Option<String>,
    /// The SHA-256 of each case and fragment file.
    pub files: BTreeMap<String, String>,
    pub started: String,
    /// `None` while the run is going on, and if it was interrupted.
    pub finished: Option<String>,
    pub summary: Tally,
    /// Where the device's dialect departs from the standard. No case judges these.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dialect_properties: Vec<String>,
    /// Both follow from `cases`, so they are worked out again and never read.
    #[serde(skip_deserializing)]
    pub causes: Vec<Cause>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    pub tolerated: Vec<Cause>,
    pub cases: Vec<CaseResult>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tally {
    pub pass: usize,
    pub fail: usize,
    pub inconclusive: usize,
    pub error: usize,
    pub skipped: usize,
    pub warnings: usize,
}

pub fn timestamp() -> String {
    Instant::system().whole_second().to_string()
}

impl Results {
    pub fn new(device: &Device, link: Origin, seed: Seed, strictness: Strictness) -> Results {
        Results {
            format: FORMAT,
            tool: super::TOOL.to_owned(),
            seed,
            link,
            strictness,
            device: device.name.clone(),
            allowance: device.timing.allowance.to_string(),
            fault: None,
            details: device.details.clone(),
            caveat: None,
            files: BTreeMap::new(),
            started: timestamp(),
            finished: None,
            summary: Tally::default(),
            dialect_properties: device.dialect.properties().iter().map(|text| (*text).to_owned()).collect(),
            causes: Vec::new(),
            tolerated: Vec::new(),
            cases: Vec::new(),
        }
    }

    /// Brings the causes up to date with the cases.
    pub fn find_causes(&mut self) {
        (self.causes, self.tolerated) = (causes::of(&self.cases), causes::tolerated(&self.cases));
    }

    pub fn finish(&mut self) {
        self.finished = Some(timestamp());
    }

    pub fn read(path: &Path) -> Result<Results, OutputError> {
        #[derive(Deserialize)]
        struct Versioned {
            format: u32,
        }
        let bad = |error: &dyn fmt::Display| {
            OutputError(format!("cannot read {}: {}", path.display(), inert(&error.to_string())))
        };
        let text = std::fs::read(path).map_err(|error| bad(&error))?;
        let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text);
        match serde_json::from_slice::<Versioned>(text).map_err(|error| bad(&error))?.format {
            FORMAT => serde_json::from_slice(text).map_err(|error| bad(&error)),
            other => Err(bad(&format!("it is of format {other}, and this release reads format {FORMAT}"))),
        }
    }
}

impl Tally {
    pub fn add(&mut self, result: &CaseResult) {
        self.warnings += result.warnings().count();
        *match result.verdict {
            Verdict::Pass => &mut self.pass,
            Verdict::Fail => &mut self.fail,
            Verdict::Inconclusive => &mut self.inconclusive,
            Verdict::Error => &mut self.error,
            Verdict::Skipped => &mut self.skipped,
        } += 1;
    }

    pub fn of<'a>(results: impl IntoIterator<Item = &'a CaseResult>) -> Tally {
        let mut tally = Tally::default();
        results.into_iter().for_each(|result| tally.add(result));
        tally
    }

    /// Passed, failed, inconclusive, in error and skipped.
    pub fn counts(&self) -> [usize; 5] {
        [self.pass, self.fail, self.inconclusive, self.error, self.skipped]
    }

    /// The worst verdict; `Skipped` if no case ran.
    pub fn worst(&self) -> Verdict {
        let Tally { pass, fail, inconclusive, error, .. } = *self;
        let counts = [
            (error, Verdict::Error),
            (fail, Verdict::Fail),
            (inconclusive, Verdict::Inconclusive),
            (pass, Verdict::Pass),
        ];
        counts.into_iter().find(|(count, _)| *count > 0).map_or(Verdict::Skipped, |(_, verdict)| verdict)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let optional = [(self.inconclusive, "inconclusive"), (self.error, "in error"), (self.skipped, "skipped")];
        let counts =
            [(self.pass, "passed"), (self.fail, "failed")].into_iter().chain(optional.into_iter().filter(|c| c.0 > 0));
        f.write_str(&joined(counts.map(|(count, what)| format!("{count} {what}")), ", "))?;
        if self.warnings > 0 {
            write!(f, "; {}", crate::text::counted(self.warnings, "warning"))?;
        }
        Ok(())
    }
}
