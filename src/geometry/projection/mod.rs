//! Expands data in a geometry's harmonics, and says how much the expansion leaves out.

mod radial;

pub use radial::Radial;

use super::direction::Direction;
use super::{Domain, Harmonic};
use crate::error::{Error, ErrorKind, Result};
use crate::model::basis::Family;
use crate::numerics::gauss::Rule;
use crate::numerics::panels::{Guide, PANEL, Panels, Trouble};
use crate::numerics::{largest, linspace, scattered};
use faer::Mat;
use radial::Stretch;
use std::sync::Arc;

/// Lines along which data are searched for jumps, if they also vary across those lines.
const LINES: usize = 32;
/// The most points at which data are sampled.
const MOST_SAMPLES: usize = 100_000_000;

/// A function of position, with the axes along which it varies.
#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub value: &'a dyn Fn([f64; 3]) -> f64,
    pub varies: [bool; 3],
}

/// Data as a sum of harmonics.
#[derive(Debug, Default)]
pub struct Expansion {
    pub terms: Vec<(Harmonic, Radial)>,
    /// The largest magnitude of the data.
    pub size: f64,
    /// The largest difference between the data and the sum.
    pub residual: f64,
    /// The mean square of that difference, at the radius where it is largest.
    pub residual_square: f64,
    /// An estimate of the error of each amplitude.
    pub uncertainty: f64,
    /// Radii between which the amplitudes are smooth and slow, and those at which they jump or kink.
    pub edges: Vec<f64>,
    pub breaks: Vec<f64>,
}

/// The quadrature along one tangential axis, up to some order.
struct Transform {
    points: Vec<f64>,
    /// The share of the wall's area that each point stands for.
    shares: Vec<f64>,
    /// From values at the points to amplitudes, and back.
    analyse: Mat<f64>,
    synthesise: Mat<f64>,
}

impl Transform {
    fn new(direction: Direction, axis: usize, family: Family, panels: Option<&Panels>, order: usize) -> Self {
        let Some(panels) = panels else {
            return Self {
                points: vec![0.0],
                shares: vec![1.0],
                analyse: Mat::ones(1, 1),
                synthesise: Mat::ones(1, 1),
            };
        };
        // Each piece spans at most 16 radians of the shortest wave, which the panel rule integrates exactly.
        let pieces = |edge: &[f64]| {
            let count = ((edge[1] - edge[0]) * direction.wavenumber(order + 1) / 16.0).ceil() as usize;
            linspace(edge[0], edge[1], count + 1).into_iter().skip(1)
        };
        let edges: Vec<f64> = std::iter::once(0.0).chain(panels.edges.windows(2).flat_map(pieces)).collect();
        let Rule { nodes, weights } = PANEL.rule.composite(&edges);
        let waves = direction.waves(order);
        let shapes: Vec<Vec<f64>> = nodes.iter().map(|&x| direction.shapes(waves, family, axis, x)).collect();
        let shares: Vec<f64> = nodes.iter().zip(weights).map(|(&x, weight)| weight * direction.density(x)).collect();
        let analyse =
            Mat::from_fn(waves, nodes.len(), |wave, k| shares[k] * shapes[k][wave] / direction.mean_square(wave));
        Self { synthesise: Mat::from_fn(nodes.len(), waves, |k, wave| shapes[k][wave]), analyse, points: nodes, shares }
    }
}

/// The data up to some orders.
#[derive(Default)]
struct Transformed {
    /// At each radial station, by wave along axis 1 and axis 2.
    amplitudes: Vec<Mat<f64>>,
    /// The most that each axis leaves out, and the mean square of that.
    left_out: [f64; 2],
    square: f64,
    size: f64,
}

struct Projector<'a> {
    domain: &'a Domain,
    function: Function<'a>,
    stretch: Stretch,
    /// The range of `s`; a single value on a wall.
    range: [f64; 2],
}

impl Projector<'_> {
    /// The data at a point whose last coordinate is `s`.
    fn value(&self, [first, second, s]: [f64; 3]) -> f64 {
        let r = self.stretch.swap(s);
        (self.function.value)([first, second, r]) * self.stretch.weight(r)
    }

    fn extent(&self, axis: usize) -> [f64; 2] {
        if axis == 2 { self.range } else { [0.0, self.domain.direction(axis).length()] }
    }

    /// The point at `x` along `axis`, on one of the lines that are spread over the other axes.
    fn on_line(&self, axis: usize, line: usize, x: f64) -> [f64; 3] {
        let spread = [(line as f64 + 0.437) / LINES as f64, scattered(line)];
        std::array::from_fn(|k| {
            let [from, to] = self.extent(k);
            if k == axis { x } else { from + (to - from) * spread[(k + 2 - axis) % 3] }
        })
    }

    fn not_finite(&self, axis: usize, x: f64) -> Error {
        let at = if axis == 2 { self.stretch.swap(x) } else { x };
        Error::input(format!(
            "the formula is infinite or undefined near {} = {at:.6}",
            self.domain.chart().coordinates[axis]
        ))
        .help("data must be finite throughout the gas and on the walls")
    }

    fn panels(&self, axis: usize) -> Result<Panels> {
        let lines = if (0..3).any(|k| k != axis && self.function.varies[k]) { LINES } else { 1 };
        let is_inverse = axis == 2 && self.stretch.0.is_some();
        let name = self.domain.chart().coordinates[axis];
        let panels =
            Panels::find(self.extent(axis), is_inverse, lines, &|line, x| self.value(self.on_line(axis, line, x)), &Guide::NONE)
                .map_err(|trouble| match trouble {
                    Trouble::NotFinite(x) => self.not_finite(axis, x),
                    Trouble::TooRough => {
                        Error::input(format!("the formula has a pole, or varies too quickly in {name} to be resolved"))
                            .help("use finite data with fewer than some hundred waves or jumps")
                    }
                })?;
        if axis < 2
            && let Direction::Fourier { length } = self.domain.direction(axis)
        {
            let rule = PANEL.rule.composite(&panels.edges);
            for (line, &x) in (0..lines).flat_map(|line| rule.nodes.iter().map(move |x| (line, x))) {
                let [here, next] = [x, x + length].map(|x| self.value(self.on_line(axis, line, x)));
                if !next.is_finite() || (next - here).abs() > 1e-9 * panels.largest {
                    return Err(Error::input(format!(
                        "the formula does not fit the period {length} in {name}: it is \
                         {here:.6e} at {x:.6} but {next:.6e} one period on"
                    ))
                    .help(format!(
                        "write it with sin and cos of 2*pi*{name}/{length}; a \
                        period may be a formula such as \"2*pi\""
                    )));
                }
            }
        }
        Ok(panels)
    }

    /// Outside a body, the stretched data must stay bounded.
    fn check_decay(&self) -> Result<()> {
        let Some((_, power)) = self.stretch.0 else { return Ok(()) };
        let size = |s: f64| largest((0..LINES).map(|line| self.value(self.on_line(2, line, s))));
        if size(-1e-12) <= 10.0 * largest((0..8).map(|decade| size(-(0.1_f64.powi(decade))))) {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::NoSolution,
            format!(
                "a source in an unbounded gas must fall off as 1/r^{power} or faster, or its effect does not die away"
            ),
        )
        .help("multiply it by a decaying factor such as exp(-r), or use a finite span"))
    }

    /// The data at each of the `stations` in `s`.
    fn transform(&self, [first, second]: &[Transform; 2], stations: &[f64]) -> Result<Transformed> {
        let mut all = Transformed::default();
        for &s in stations {
            let values = Mat::from_fn(first.points.len(), second.points.len(), |i, j| {
                self.value([first.points[i], second.points[j], s])
            });
            if !values.is_all_finite() {
                return Err(self.not_finite(2, s));
            }
            let half = &first.analyse * &values;
            let whole = &half * second.analyse.transpose();
            let rests = [
                &first.synthesise * &half - &values,
                &first.synthesise * (&whole * second.synthesise.transpose() - &half),
            ];
            let square = |j: usize| {
                (0..first.points.len())
                    .map(|i| first.shares[i] * (rests[0][(i, j)] + rests[1][(i, j)]).powi(2))
                    .sum::<f64>()
            };
            all.square = all.square.max(second.shares.iter().enumerate().map(|(j, share)| share * square(j)).sum());
            all.left_out = [0, 1].map(|axis| all.left_out[axis].max(rests[axis].norm_max()));
            all.size = all.size.max(values.norm_max() / self.stretch.weight(self.stretch.swap(s)));
            all.amplitudes.push(whole);
        }
        Ok(all)
    }
}

/// Expands `function` in the shapes of `family`, up to `highest` order: on the wall at radius
/// `wall`, or else throughout the gas.
pub fn expand(
    domain: &Domain,
    function: Function<'_>,
    family: Family,
    wall: Option<f64>,
    highest: usize,
) -> Result<Expansion> {
    let outside = wall.is_none() && domain.is_unbounded();
    let stretch = Stretch(outside.then(|| (domain.span[0], domain.chart().dimension() + 2)));
    let range = wall.map_or(domain.span.map(|r| stretch.swap(r)), |r| [r, r]);
    // Even a constant needs many shapes if it points along a sphere's meridians or parallels.
    let turns = domain.direction(0) == Direction::Polar && family.helicity > 0;
    let varies = [function.varies[0] || turns, function.varies[1], wall.is_none() && (function.varies[2] || outside)];
    let projector = Projector { domain, function: Function { varies, ..function }, stretch, range };
    if varies == [false; 3] {
        let value = projector.value([0.0, 0.0, range[0]]);
        let terms = if value == 0.0 { Vec::new() } else { vec![([0, 0], Radial::constant(value))] };
        let constant = Expansion { terms, size: value.abs(), ..Expansion::default() };
        return if value.is_finite() { Ok(constant) } else { Err(projector.not_finite(2, range[0])) };
    }
    projector.check_decay()?;
    let [first, second, radial] = [0, 1, 2].map(|axis| varies[axis].then(|| projector.panels(axis)).transpose());
    let (tangential, radial) = ([first?, second?], radial?);
    let stations = radial.as_ref().map_or(vec![range[0]], |panels| PANEL.rule.composite(&panels.edges).nodes);
    let scale = largest(tangential.iter().chain([&radial]).flatten().map(|panels| panels.largest));
    let round_off = |orders: [usize; 2]| 2e-15 * scale * (2 + orders[0] + orders[1]) as f64;

    // Smooth data have about as many waves as panels.
    let highest = |axis: usize| tangential[axis].as_ref().map_or(0, |panels| panels.edges.len().min(1024)).max(highest);
    let guess = |panels: &Panels| panels.edges.len().next_power_of_two().clamp(8, 32);
    let (mut orders, mut earlier) =
        ([0, 1].map(|axis| tangential[axis].as_ref().map_or(8, guess)), None::<Vec<Mat<f64>>>);
    let transformed = loop {
        let transforms = [0, 1]
            .map(|axis| Transform::new(domain.direction(axis), axis, family, tangential[axis].as_ref(), orders[axis]));
        let samples = stations.len() * transforms[0].points.len() * transforms[1].points.len();
        crate::limits::check(
            "samples of the formula",
            samples,
            2 * MOST_SAMPLES,
            "use smoother data, or data in fewer coordinates",
        )?;
        let transformed = projector.transform(&transforms, &stations)?;
        let more =
            [0, 1].map(|axis| transformed.left_out[axis] > 2.0 * round_off(orders) && orders[axis] < highest(axis));
        if more == [false; 2] || 2 * samples > MOST_SAMPLES {
            break transformed;
        }
        orders = [0, 1].map(|axis| orders[axis] << usize::from(more[axis]));
        earlier = Some(transformed.amplitudes);
    };

    let Transformed { amplitudes, left_out, square, size } = transformed;
    let (residual, mut uncertainty) = (left_out[0] + left_out[1], 0.0);
    if residual > 4.0 * round_off(orders) {
        // Data that jump along a slanted line are not integrated exactly; two quadratures then differ.
        let change = |(old, new): (&Mat<f64>, &Mat<f64>)| {
            let lowest = [old.nrows(), old.ncols()].map(|waves| ..waves.min(3));
            (new.get(lowest[0], lowest[1]) - old.get(lowest[0], lowest[1])).norm_max()
        };
        uncertainty = largest(earlier.iter().flatten().zip(&amplitudes).map(change));
    }
    let unit = if outside && size > 0.0 { scale / size } else { 1.0 };
    let panels = radial.as_ref().map(|panels| (stretch, Arc::from(panels.edges.as_slice()), unit));
    let mut expansion = Expansion {
        size,
        residual: residual / unit,
        residual_square: square / (unit * unit),
        uncertainty: uncertainty / unit,
        ..Expansion::default()
    };
    for harmonic in (0..amplitudes[0].nrows()).flat_map(|i| (0..amplitudes[0].ncols()).map(move |j| [i, j])) {
        let values = amplitudes.iter().map(|at| at[(harmonic[0], harmonic[1])] / unit).collect();
        let (term, round_off) = (Radial { values, panels: panels.clone() }, round_off(domain.mode_of(harmonic)) / unit);
        if term.size() > round_off {
            expansion.uncertainty = expansion.uncertainty.max(term.tail() - 4.0 * round_off);
            expansion.terms.push((harmonic, term));
        }
    }
    if let Some(Panels { edges, breaks, .. }) = radial {
        let radii = |all: &[f64]| all.iter().map(|&s| stretch.swap(s)).filter(|r| r.is_finite()).collect();
        (expansion.edges, expansion.breaks) = (radii(&edges), radii(&breaks));
    }
    Ok(expansion)
}
