//! Simulated field trials: several UEs on links that lose datagrams.
