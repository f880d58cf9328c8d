//! What a laboratory's report says about itself, the customer and the item (ISO/IEC 17025 7.8.2.1).

use crate::text::{Named, named_enum};
use std::collections::BTreeMap;

named_enum! {
    /// A key under `report` in the device file.
    pub enum Detail: "key" {
        Id = "id", Laboratory = "laboratory", Place = "place", Customer = "customer",
        Model = "model", Hardware = "hardware", Software = "software", Serial = "serial",
        Condition = "condition", Received = "received", Sampling = "sampling", Deviations = "deviations",
        ExternalResults = "external_results", AuthorisedBy = "authorised_by",
    }
}

pub type Details = BTreeMap<Detail, String>;

impl Detail {
    pub fn with_headings() -> impl Iterator<Item = (Detail, &'static str)> {
        Detail::ALL.iter().map(|detail| (*detail, detail.heading()))
    }

    fn heading(self) -> &'static str {
        match self {
            Detail::Id => "Report number",
            Detail::Laboratory => "Laboratory",
            Detail::Place => "Place of testing",
            Detail::Customer => "Customer",
            Detail::Model => "Model",
            Detail::Hardware => "Hardware version",
            Detail::Software => "Software version",
            Detail::Serial => "Serial number",
            Detail::Condition => "Condition of the item",
            Detail::Received => "Date of receipt",
            Detail::Sampling => "Sampling plan",
            Detail::Deviations => "Departures from the method",
            Detail::ExternalResults => "Results from outside providers",
            Detail::AuthorisedBy => "Authorised by",
        }
    }
}
