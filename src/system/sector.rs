//! The independent parts into which the system of one mode falls, such as flow and heat in a
//! channel. They are found from the sparsity pattern, and only the driven ones are solved.

use super::Setting;
use super::boundary::{Boundary, Sample, Trace};
use crate::geometry::direction::Direction;
use crate::geometry::{Domain, Mode};
use crate::model::basis::{Component, Family};
use crate::model::gas::Gas;
use crate::model::variables::Variables;
use crate::model::{Members, Model};
use crate::numerics::sparse::{CANCELLED, row, sparse};
use faer::Mat;
use sprs::{CsMat, CsVec};
use std::sync::Arc;

/// Entries of a wall's law below this share of the largest are round-off.
const WALL_ROUND_OFF: f64 = 4e-15;

/// One entry of `A_3 d/dr + B_1 / r + B_0`; on the diagonal, `B_0` holds `P / Kn`.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub column: usize,
    pub flux: f64,
    pub curvature: f64,
    pub constant: f64,
}

/// The families that one mode links to `seed`, in order. A wall links all members of a family.
pub fn linked_families(model: &Model, domain: &Domain, mode: Mode, seed: Family) -> Vec<Family> {
    let mut families = vec![seed];
    let mut done = 0;
    while let Some(&family) = families.get(done) {
        done += 1;
        let members = model.families.iter().filter(|members| members.family == family);
        for i in members.flat_map(|members| members.even.start..members.odd.end) {
            for link in links(model, domain, mode, i) {
                let other = model.components[link.column].family;
                if !families.contains(&other) {
                    families.push(other);
                }
            }
        }
    }
    families.sort();
    families
}

/// Row `i` of `A_3` and `B`.
fn links(model: &Model, domain: &Domain, mode: Mode, i: usize) -> Vec<Link> {
    let mut links: Vec<Link> =
        row(&model.flux[2], i).map(|(column, flux)| Link { column, flux, curvature: 0.0, constant: 0.0 }).collect();
    domain.streaming(model, mode, i, |column, [constant, curvature]| {
        match links.iter_mut().find(|link| link.column == column) {
            Some(link) => (link.constant, link.curvature) = (link.constant + constant, link.curvature + curvature),
            None => links.push(Link { column, flux: 0.0, curvature, constant }),
        }
    });
    links.retain(|link| link.flux != 0.0 || link.constant != 0.0 || link.curvature.abs() > CANCELLED);
    links
}

/// The ordinary differential equations of one sector, with its even components numbered first.
pub struct Sector {
    pub components: Vec<Component>,
    pub evens: usize,
    /// Each row's links, by column; the diagonal is always there.
    pub rows: Vec<Vec<Link>>,
    /// How many links of each row are to even components.
    even_links: Vec<usize>,
    /// The diagonals of `E` and of `P / Kn`.
    pub inertia: Vec<f64>,
    pub damping: Vec<f64>,
    pub boundaries: [Option<Boundary>; 2],
    pub gas: Arc<Gas>,
    /// The component that holds each slot, if it is in this sector.
    pub slots: Vec<Option<usize>>,
}

impl Sector {
    pub fn new(model: &Model, setting: &Setting<'_>) -> Self {
        let members: Vec<_> = model.families.iter().filter(|own| setting.families.contains(&own.family)).collect();
        let mut global: Vec<usize> = members.iter().flat_map(|members| members.even.clone()).collect();
        let evens = global.len();
        global.extend(members.iter().flat_map(|members| members.odd.clone()));
        let mut local = vec![None; model.components.len()];
        global.iter().enumerate().for_each(|(k, &i)| local[i] = Some(k));

        let damping: Vec<f64> = global.iter().map(|&i| model.rates[i] / setting.knudsen).collect();
        let row = |(k, &i): (usize, &usize)| {
            let mut row = links(model, setting.domain, setting.mode, i);
            row.iter_mut().for_each(|link| link.column = local[link.column].expect("a sector is closed"));
            row.push(Link { column: k, flux: 0.0, curvature: 0.0, constant: damping[k] });
            row.sort_by_key(|link| link.column);
            row
        };
        let rows: Vec<Vec<Link>> = global.iter().enumerate().map(row).collect();
        let mut sector = Self {
            components: global.iter().map(|&i| model.components[i]).collect(),
            even_links: rows.iter().map(|row| row.partition_point(|link| link.column < evens)).collect(),
            rows,
            inertia: global.iter().map(|&i| model.inertia[i]).collect(),
            boundaries: [None, None],
            gas: setting.gas.clone(),
            slots: model.slots.iter().map(|&i| local[i?]).collect(),
            evens,
            damping,
        };
        sector.boundaries = [0, 1].map(|side| {
            let wall = setting.walls[side].as_ref()?;
            let laws = members.iter().map(|members: &&Members| model.wall_matrix(setting.gas, members, wall));
            Some(Boundary::new(setting, side, sector.trace(laws)))
        });
        sector
    }

    /// A wall, from the matrices of its law in each family.
    fn trace(&self, laws: impl Iterator<Item = Mat<f64>>) -> Trace {
        let shape = [self.size() - self.evens, self.evens];
        let links = |i: usize| self.split_row(self.evens + i).1.iter().map(move |link| (i, link.column, link.flux));
        let mut law = CsMat::empty(sprs::CSR, self.evens);
        let mut first = 0;
        for block in laws {
            // A sealed wall's row of the velocity is then exactly zero.
            let negligible = WALL_ROUND_OFF * block.norm_max();
            for row in block.row_iter() {
                let entries = row.iter().enumerate().filter(|entry| entry.1.abs() > negligible);
                let (columns, values) = entries.map(|(j, &value)| (first + j, value)).unzip();
                law = law.append_outer_csvec(CsVec::new(self.evens, columns, values).view());
            }
            first += block.ncols();
        }
        let unit =
            |k: usize| Sample { start: k.checked_sub(self.evens).unwrap_or(k), values: vec![1.0], far: vec![1.0] };
        let samples = self.slots.iter().map(|k| k.map(unit)).collect();
        Trace { flux: sparse(shape, (0..shape[0]).flat_map(links)), law, dyads: Vec::new(), samples }
    }

    /// What the wall on one side adds to the even rows and columns of its node.
    pub fn wall_term(&self, side: usize) -> Option<Mat<f64>> {
        self.boundaries[side].as_ref().map(Boundary::matrix)
    }

    /// The matrix with an `entry` for each row and each of its links.
    pub fn dense(&self, mut entry: impl FnMut(usize, &Link) -> f64) -> Mat<f64> {
        let mut matrix = Mat::zeros(self.size(), self.size());
        for (i, row) in self.rows.iter().enumerate() {
            row.iter().for_each(|link| matrix[(i, link.column)] = entry(i, link));
        }
        matrix
    }

    /// The paper's variables. On a sphere they multiply the plain `P_l^mu`, which makes every coefficient rational.
    pub fn variables(&self, domain: &Domain, mode: Mode) -> Variables {
        let mut variables = Variables::new(&self.gas, &self.components);
        if domain.direction(0) == Direction::Polar {
            let (l, mu) = (mode[0], |component: &Component| component.family.helicity);
            variables.rescale(|own| (l + 1 - mu(own)..=l + mu(own)).map(|k| (k as f64).sqrt()).product());
        }
        variables
    }

    /// The number of components.
    pub fn size(&self) -> usize {
        self.components.len()
    }

    /// The links of component `i` to those of its own parity, and to those of the other.
    pub fn split_row(&self, i: usize) -> (&[Link], &[Link]) {
        let (even, odd) = self.rows[i].split_at(self.even_links[i]);
        if i < self.evens { (even, odd) } else { (odd, even) }
    }

    /// The components that live on points (if `odd`) or on nodes.
    pub fn parity(&self, odd: bool) -> std::ops::Range<usize> {
        if odd { self.evens..self.size() } else { 0..self.evens }
    }
}
