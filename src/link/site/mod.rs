//! Network namespaces for one copy of a launched device, made without root.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "linux")]
mod netlink;

#[cfg(target_os = "linux")]
pub use linux::{Site, gain_rights};

/// Where a launched device and its tester run.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Placement {
    /// On this host's own network.
    #[default]
    Host,
    /// On a network of their own. `gain_rights` must have succeeded.
    Isolated,
}

#[derive(Clone, Copy)]
pub enum Side {
    Tester,
    Device,
}

#[cfg(not(target_os = "linux"))]
pub use elsewhere::{Site, gain_rights};

#[cfg(not(target_os = "linux"))]
mod elsewhere {
    use crate::engine::BenchError;
    use crate::spec::Device;

    pub enum Site {}

    impl Site {
        pub fn new(_: &Device) -> Result<Site, BenchError> {
            Err(BenchError("network namespaces need Linux".to_owned()))
        }

        pub fn enter(&self, _: super::Side) -> Result<(), BenchError> {
            match *self {}
        }
    }

    pub fn gain_rights(device: &Device) -> Result<(), BenchError> {
        Site::new(device).map(drop)
    }
}
