//! The entries of `K`, found by applying it to unit vectors. A block's unknowns reach only the rows
//! of that block and its two neighbours, so every third block can be probed at once.

use super::operator::Operator;
use crate::error::Result;
use crate::limits;
use rayon::prelude::*;
use sprs::{CsMatI, TriMatI};

const APART: usize = 3;
/// Each entry is held as it is found, as a triplet and in compressed rows, in vectors that grow by doubling.
const BYTES_PER_ENTRY: usize = 64;

impl Operator {
    /// `K` as a sparse matrix.
    pub fn matrix(&self) -> Result<CsMatI<f64, u32>> {
        let phase = &self.phase;
        let blocks = &phase.grid.blocks;
        // Collisions link all velocities of a class at a site.
        let entries = self.unknowns() * phase.pieces.len() * phase.per_site();
        let help = "fix a coarser resolution with grid.velocities=12, grid.order and grid.blocks";
        limits::check("entries of the matrix", entries, limits::EXPORTED_ENTRIES, help)?;
        limits::check_memory("the matrix", BYTES_PER_ENTRY * entries, help)?;

        let block_of = |unknown: usize| {
            let site = unknown / phase.per_site() % phase.sites.len();
            let number = if phase.is_odd(site) { site - phase.nodes } else { site };
            blocks.partition_point(|block| block.first <= number) - 1
        };
        let mut unknowns_of = vec![Vec::new(); blocks.len()];
        for unknown in 0..self.unknowns() {
            unknowns_of[block_of(unknown)].push(unknown);
        }
        let most = unknowns_of.iter().map(Vec::len).max().unwrap_or(0);

        let entries_of = |number: usize| {
            let (place, colour) = (number / APART, number % APART);
            let probed = |block: usize| unknowns_of.get(block).filter(|_| block % APART == colour)?.get(place).copied();
            let mut probe = vec![0.0; self.unknowns()];
            for column in (0..blocks.len()).filter_map(probed) {
                probe[column] = 1.0;
            }
            let entry = |(row, value): (usize, f64)| {
                let block = block_of(row);
                Some((row as u32, (block.saturating_sub(1)..=block + 1).find_map(probed)? as u32, value))
            };
            self.apply(&probe).into_iter().enumerate().filter(|entry| entry.1 != 0.0).filter_map(entry).collect()
        };
        let probes: Vec<Vec<(u32, u32, f64)>> = (0..APART * most).into_par_iter().map(entries_of).collect();
        let mut triplets = TriMatI::new((self.unknowns(), self.unknowns()));
        for (row, column, value) in probes.into_iter().flatten() {
            triplets.add_triplet(row as usize, column as usize, value);
        }
        Ok(triplets.to_csr())
    }
}
