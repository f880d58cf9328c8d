//! A plan on disk: `plan.json`, and a folder for each setting.

use super::{Knob, Plan, Setting, Space};
use crate::documents::Documents;
use crate::report::Folder;
use crate::script::{Case, Setting as Value};
use crate::spec::{Device, Switch};
use crate::text::{counted, inert, inert_json, joined};
use crate::time::{Span, millis};
use serde::{Deserialize, Serialize};
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{fs, sync::Arc};

const FORMAT: u32 = 1;
const BEFORE: &str = "before.yaml";

/// The form of `plan.json`.
#[derive(Serialize, Deserialize)]
pub struct Index {
    format: u32,
    settings: Vec<Entry>,
    unreachable: Vec<Unreachable>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    folder: String,
    cases: Vec<String>,
    #[serde(rename = "time_ms", with = "millis")]
    time: Span,
}

#[derive(Serialize, Deserialize)]
struct Unreachable {
    id: String,
    reason: String,
}

impl Index {
    fn read(path: &Path) -> Result<Index, String> {
        let bad = |why: &dyn ToString| format!("cannot read {}: {}", path.display(), inert(&why.to_string()));
        let index: Index =
            serde_json::from_slice(&fs::read(path).map_err(|error| bad(&error))?).map_err(|error| bad(&error))?;
        let is_plain =
            |name: &str| !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "-_".contains(c));
        match index.settings.iter().find(|entry| !is_plain(&entry.folder)) {
            _ if index.format != FORMAT => {
                Err(bad(&format!("it is of format {}, and this release reads format {FORMAT}", index.format)))
            }
            Some(entry) => Err(bad(&format!("`{}` is not the name of a folder beside it", entry.folder))),
            None => Ok(index),
        }
    }
}

impl Plan {
    pub fn index_in(folder: &Path) -> PathBuf {
        folder.join("plan.json")
    }

    pub fn index(&self) -> Index {
        let entry = |Setting { folder, cases, time, .. }: &Setting| Entry {
            folder: folder.clone(),
            cases: cases.iter().map(|case| case.id.clone()).collect(),
            time: Span::millis(time.as_millis() as i64),
        };
        let unreachable =
            self.unreachable.iter().map(|(case, reason)| Unreachable { id: case.id.clone(), reason: reason.clone() });
        Index {
            format: FORMAT,
            settings: self.settings.iter().map(entry).collect(),
            unreachable: unreachable.collect(),
        }
    }

    /// Writes the plan, with each setting's values put into the laboratory's `own` documents. An earlier
    /// plan is moved out of the way, and the answer says where to.
    pub fn write(&self, path: &Path, space: &Space, own: &Documents) -> Result<Option<PathBuf>, Box<dyn Error>> {
        let mut files = vec![(BEFORE.to_owned(), self.before.file(&|_| None))];
        for (index, Setting { folder, device, .. }) in self.settings.iter().enumerate() {
            let documents = own.describing(device, space.repeats)?;
            let names: Vec<_> = documents.iter().map(|(name, _)| name.as_str()).collect();
            let own = [
                ("README.txt".to_owned(), self.instructions(index, &names, space)),
                ("device.yaml".to_owned(), device.file(&|_| None)),
            ];
            files.extend(own.into_iter().chain(documents).map(|(name, content)| (format!("{folder}/{name}"), content)));
        }
        let moved = self.set_earlier_aside(path)?;
        let folder = Folder::open(path, false)?;
        files.iter().try_for_each(|(name, content)| folder.write(name, content.as_bytes()))?;
        // Last, so that a plan that has an index is whole.
        folder.write("plan.json", inert_json(serde_json::to_string_pretty(&self.index())? + "\n").as_bytes())?;
        Ok(moved)
    }

    fn set_earlier_aside(&self, path: &Path) -> Result<Option<PathBuf>, String> {
        let earlier = Index::read(&Plan::index_in(path)).map_or(Vec::new(), |index| index.settings);
        let folders =
            earlier.iter().map(|entry| &entry.folder).chain(self.settings.iter().map(|setting| &setting.folder));
        let mut moved = None;
        for name in folders.map(String::as_str).chain([BEFORE, "plan.json"]).filter(|name| path.join(name).exists()) {
            let free =
                || (1..u32::MAX).map(|number| path.join(format!("earlier-plans/{number}"))).find(|free| !free.exists());
            let target: &PathBuf = moved.get_or_insert_with(|| free().unwrap_or_default());
            let done = fs::create_dir_all(target).and_then(|()| fs::rename(path.join(name), target.join(name)));
            done.map_err(|error| format!("cannot set aside {}: {error}", path.join(name).display()))?;
        }
        Ok(moved)
    }

    /// Reads a plan whose cases are among these.
    pub fn read(path: &Path, suite: &[Arc<Case>]) -> Result<Plan, Box<dyn Error>> {
        let (index, before) = (Index::read(&Plan::index_in(path))?, Device::load(path.join(BEFORE))?);
        let case = |id: &String| {
            let found = suite.iter().find(|case| case.id == *id && case.profile == before.profile).cloned();
            found.ok_or_else(|| {
                format!("the plan has a case `{}` that is not here; give the same cases as to `plan`", inert(id))
            })
        };
        let mut settings = Vec::new();
        for Entry { folder, cases, time } in index.settings {
            let device = Device::load(path.join(&folder).join("device.yaml"))?;
            settings.push(Setting { folder, device, cases: cases.iter().map(case).collect::<Result<_, _>>()?, time });
        }
        let unreachable =
            index.unreachable.into_iter().map(|Unreachable { id, reason }| case(&id).map(|case| (case, reason)));
        Ok(Plan { unreachable: unreachable.collect::<Result<_, _>>()?, before, settings })
    }

    /// What has to be set in the device itself, since no document holds it.
    pub fn by_hand(&self, index: usize) -> String {
        let device = &self.settings[index].device;
        let is_needed =
            |switch: &Switch| *switch == Switch::UserAckRequired || device.settings.switch(*switch).is_some();
        let knobs = [Switch::UserAckRequired, Switch::ConfirmMode]
            .into_iter()
            .filter(is_needed)
            .map(|switch| Knob::Value(Value::Switch(switch)));
        joined(knobs.map(|knob| format!("{knob}: {}", knob.shown(device))), ", ")
    }

    fn instructions(&self, index: usize, documents: &[&str], space: &Space) -> String {
        let (Setting { device, cases, time, .. }, before) = (&self.settings[index], self.device_before(index));
        let change = |knob: Knob| format!("  {knob:<30} {} (was {})\n", knob.shown(device), knob.shown(before));
        format!(
            "Setting {} of {}: {}, {}.\n\n\
             Provision the device with these documents:\n  {}\n\
             They give T204 and T205 in {}, which is unconfirmed; `plan --t205-unit` chooses.\n\n\
             Set this in the device itself, since no document holds it:\n  {}\n\n\
             What changes from {}:\n{}\n\
             Cases:\n  {}\n",
            index + 1,
            self.settings.len(),
            counted(cases.len(), "case"),
            about(*time),
            joined(documents, "\n  "),
            space.repeats,
            self.by_hand(index),
            if index == 0 { "the device file" } else { "the setting before" },
            Knob::differing(device, before).map(change).collect::<String>(),
            joined(cases.iter().map(|case| &case.id), "\n  "),
        )
    }
}

/// An estimate, as exactly as it is worth reading.
pub fn about(time: Span) -> String {
    match (time.as_millis() / 1e3).round() as i64 {
        seconds @ ..300 => format!("about {seconds} s"),
        seconds @ ..5400 => format!("about {} min", (seconds + 30) / 60),
        seconds => format!("about {:.1} h", seconds as f64 / 3600.0),
    }
}
