//! Random streams. Each is named by its purpose and its subject, so no draw depends on the order of any other.

use crate::scene::hash;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

/// Returns a random stream. The same arguments always give the same one.
pub fn stream(seed: u64, purpose: &str, subject: &str, index: u64) -> ChaCha8Rng {
    let mut key = [0; 32];
    for (bytes, word) in key.chunks_exact_mut(8).zip([seed, hash(purpose), hash(subject), index]) {
        bytes.copy_from_slice(&word.to_le_bytes());
    }
    ChaCha8Rng::from_seed(key)
}
