//! A short identifier of a scene's content, by which a study knows its own runs when it resumes.

use super::document::{Run, Scene};

impl Scene {
    /// Returns a hash that is the same for scenes that differ only in their seed, and for no others.
    ///
    /// It is taken of the `Debug` text, which unlike the saved text spells out every default. A throng with other
    /// defaults therefore does not resume a study that this one began, which would mix two models in one result.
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

    #[test]
    fn a_fingerprint_follows_every_value_but_the_seed() {
        let fingerprint = |text| Scene::from_ron(text).unwrap().fingerprint();
        assert_eq!(fingerprint("(run: (seed: 5))"), fingerprint("()"));
        assert_ne!(fingerprint("(model: (walking: (time_gap_s: 2)))"), fingerprint("()"));
    }

    /// The expected value is from the reference tests of FNV.
    #[test]
    fn the_hash_is_fnv_1a() {
        assert_eq!(hash("foobar"), 0x8594_4171_f739_67e8);
    }
}
