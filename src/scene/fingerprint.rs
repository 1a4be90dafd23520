//! A short identifier of a scene's content, by which a study knows its own runs when it resumes.

use super::document::{Run, Scene};

impl Scene {
    /// Returns a hash that is the same for scenes that differ only in their seed, and for no others.
    ///
    /// It is taken of the `Debug` text, which unlike the saved text spells out every default. Renaming a struct, field
    /// or variant of the scene therefore changes it, and studies that are on disk would no longer resume.
    pub(crate) fn fingerprint(&self) -> String {
        let unseeded = Self { run: Run { seed: 0, ..self.run.clone() }, ..self.clone() };
        format!("{:016x}", hash(&format!("{} {unseeded:?}", env!("CARGO_PKG_VERSION"))))
    }
}

/// Hashes a text with 64-bit FNV-1a. The standard library's hashers may change between releases, and this must not.
pub fn hash(text: &str) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x0100_0000_01b3;
    text.bytes().fold(OFFSET_BASIS, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected values are from the `summary.json` that throng 0.1.0 writes for these files.
    #[test]
    fn fingerprints_are_those_that_saved_studies_hold() {
        let fingerprint = |text| Scene::from_ron(text).unwrap().fingerprint();
        assert_eq!(fingerprint(include_str!("../../tests/formats/version-1.ron")), "6cc7aeef72295873");
        assert_eq!(fingerprint(include_str!("../../tests/formats/named-structs.ron")), "46bb5498d5759652");
    }
}
