//! How long a device on this host waits for a core. Linux counts that for each thread; elsewhere nothing is found.

use crate::engine::hindrances::Wait;
use crate::time::{Instant, Span};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{Read, Seek};
use std::net::{IpAddr, SocketAddr};
use std::path::{Path, PathBuf};

/// How often to look while nothing happens. It bounds how well a wait is placed in time.
pub const PERIOD: Span = Span::millis(20);
/// How often to look for new threads and processes.
const CENSUS: Span = Span::millis(500);
/// A shorter wait is carried over until it adds up to this.
const LEAST: Span = Span::micros(100);
const MOST_THREADS: usize = 256;

/// One thread's count.
pub struct Counter {
    file: File,
    waited: Span,
}

impl Counter {
    fn open(thread: &Path) -> Option<Counter> {
        Some(Counter { file: File::open(thread.join("schedstat")).ok()?, waited: Span::ZERO })
    }

    /// Counts the calling thread's waits from now on.
    pub fn own() -> Option<Counter> {
        let mut counter = Counter::open(Path::new("/proc/thread-self"))?;
        counter.take().map(|_| counter)
    }

    /// The waits that have ended since the last call; `None` once the thread is gone.
    pub fn take(&mut self) -> Option<Span> {
        let mut text = [0; 80];
        let length = self.file.rewind().and_then(|()| self.file.read(&mut text)).ok()?;
        let waited = Span::nanos(str::from_utf8(&text[..length]).ok()?.split(' ').nth(1)?.parse().ok()?);
        Some(waited - std::mem::replace(&mut self.waited, waited))
    }
}

/// Watches some processes, and all that they start.
#[derive(Default)]
pub struct Meter {
    roots: Vec<u32>,
    threads: BTreeMap<PathBuf, Counter>,
    counted_at: Instant,
    looked_at: Instant,
    carried: Span,
}

impl Meter {
    pub fn new(roots: Vec<u32>, now: Instant) -> Meter {
        let mut meter = Meter { roots, ..Meter::default() };
        // What they waited before is of no case.
        meter.look(now);
        meter
    }

    pub fn is_watching(&self) -> bool {
        !self.threads.is_empty()
    }

    fn take_census(&mut self) {
        let mut processes: Vec<String> = self.roots.iter().map(u32::to_string).collect();
        while let Some(process) = processes.pop().filter(|_| self.threads.len() < MOST_THREADS) {
            for thread in entries(format!("/proc/{process}/task")) {
                let children = fs::read_to_string(thread.join("children")).unwrap_or_default();
                processes.extend(children.split_whitespace().map(str::to_owned));
                if !self.threads.contains_key(&thread) {
                    self.threads.extend(Counter::open(&thread).map(|counter| (thread, counter)));
                }
            }
        }
    }

    /// The waits that have ended since the last look.
    pub fn look(&mut self, now: Instant) -> Option<Wait> {
        if (now - self.counted_at).abs() > CENSUS {
            self.counted_at = now;
            self.take_census();
        }
        self.threads.retain(|_, thread| thread.take().map(|wait| self.carried = self.carried + wait).is_some());
        let from = std::mem::replace(&mut self.looked_at, now);
        (self.carried >= LEAST).then(|| Wait { from, until: now, length: std::mem::take(&mut self.carried) })
    }
}

fn entries(folder: impl AsRef<Path>) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path())
}

/// A socket's address as `/proc/net/tcp` prints it.
fn in_table(address: SocketAddr) -> String {
    let octets = match address.ip() {
        IpAddr::V4(v4) => v4.octets().to_vec(),
        IpAddr::V6(v6) => v6.octets().to_vec(),
    };
    let words: String = octets.as_chunks().0.iter().map(|word| format!("{:08X}", u32::from_ne_bytes(*word))).collect();
    format!("{words}:{:04X}", address.port())
}

/// The process on this host, in any network namespace, that has the other end of a TCP connection.
pub fn process_at(ours: SocketAddr, theirs: SocketAddr) -> Option<u32> {
    let (table, ends) = (if ours.is_ipv4() { "net/tcp" } else { "net/tcp6" }, [in_table(theirs), in_table(ours)]);
    let numbered = |path: PathBuf| Some((path.file_name()?.to_str()?.parse::<u32>().ok()?, path));
    let (processes, mut seen): (Vec<_>, _) = (entries("/proc").filter_map(numbered).collect(), BTreeSet::new());
    let network = |path: &Path| fs::read_link(path.join("ns/net")).ok();
    let (namespace, socket) = processes.iter().find_map(|(_, path)| {
        let namespace = network(path).filter(|namespace| seen.insert(namespace.clone()))?;
        let table = fs::read_to_string(path.join(table)).ok()?;
        let mut rows = table.lines().map(|row| row.split_whitespace().collect::<Vec<_>>());
        let row = rows.find(|row| row.get(1..3).is_some_and(|found| found == ends))?;
        Some((namespace, PathBuf::from(format!("socket:[{}]", row.get(9)?))))
    })?;
    let holds_it = |path: &Path| entries(path.join("fd")).any(|fd| fs::read_link(fd).is_ok_and(|it| it == socket));
    processes.iter().find(|(_, path)| network(path).as_ref() == Some(&namespace) && holds_it(path)).map(|(id, _)| *id)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use std::net::{TcpListener, TcpStream};

    #[test]
    fn the_other_end_of_a_local_connection_is_found() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let ours = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let (_theirs, near) = listener.accept().unwrap();
        assert_eq!(process_at(near, ours.peer_addr().unwrap()), Some(std::process::id()));
        assert_eq!(process_at(near, "127.0.0.9:1".parse().unwrap()), None);
    }
}
