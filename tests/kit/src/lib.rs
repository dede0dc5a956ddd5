//! What OOPEG's tests and fuzz targets share.

pub mod conformance;
pub mod differential;
pub mod general;
pub mod hooks;
pub mod model;
pub mod naive;
pub mod names;
pub mod pieces;
pub mod random;
pub mod sentences;
