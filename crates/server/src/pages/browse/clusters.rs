//! Fitting positions into the map's frame, and grouping those that are close there.

use std::collections::BTreeMap;
use std::f64::consts::{FRAC_PI_4, TAU};

/// The width and height of the frame, as `map.html` has them.
pub(super) const FRAME: [f64; 2] = [480.0, 240.0];
/// The frame is cut into squares of this side, and each has at most one cluster.
const CELL: f64 = 48.0;
/// The radius of a marker.
const RADIUS: f64 = 17.0;
/// The width of the whole world when all positions are one, and the most that it can be.
const WORLD_OF_A_SPOT: f64 = 4096.0;
const LARGEST_WORLD: f64 = 256.0 * (1 << 18) as f64;

/// Some positions on a map in the Web Mercator projection, which tile servers use too.
pub(super) struct Clusters {
    /// The width and height of the whole world, in the units of the frame.
    pub world: f64,
    /// Where the frame's top left corner is in the world.
    pub corner: [f64; 2],
    pub all: Vec<Cluster>,
}

pub(super) struct Cluster {
    /// Where its marker is in the frame.
    pub at: [f64; 2],
    pub assets: usize,
    /// The south, west, north and east edge of its positions. No other cluster has one inside them.
    pub edges: [f64; 4],
}

/// Where a position is in a world of side 1. A longitude above 180 lies in its copy to the right.
fn project([lat, long]: [f64; 2]) -> [f64; 2] {
    let north = (FRAC_PI_4 + lat.clamp(-85.0, 85.0).to_radians() / 2.0)
        .tan()
        .ln();
    [(long + 180.0) / 360.0, 0.5 - north / TAU]
}

const NO_EDGES: [f64; 4] = [f64::MAX, f64::MAX, f64::MIN, f64::MIN];

fn widened([south, west, north, east]: [f64; 4], [lat, long]: [f64; 2]) -> [f64; 4] {
    [
        south.min(lat),
        west.min(long),
        north.max(lat),
        east.max(long),
    ]
}

impl Clusters {
    pub(super) fn of(positions: &[[f64; 2]]) -> Option<Self> {
        positions.first()?;
        // Pictures from Fiji and Samoa are close on a map that has the date line in its middle.
        let shifted = |by: f64| {
            positions
                .iter()
                .map(move |&[lat, long]| [lat, if long < 0.0 { long + by } else { long }])
        };
        let [plain, turned] = [0.0, 360.0].map(|by| shifted(by).fold(NO_EDGES, widened));
        let is_turned = turned[3] - turned[1] < (plain[3] - plain[1]) / 2.0;
        let ([south, west, north, east], shift) = if is_turned {
            (turned, 360.0)
        } else {
            (plain, 0.0)
        };

        let (low, high) = (project([north, west]), project([south, east]));
        let fitting = [0, 1].map(|axis| (FRAME[axis] - CELL) / (high[axis] - low[axis]));
        let world = match fitting[0].min(fitting[1]) {
            f64::INFINITY => WORLD_OF_A_SPOT,
            world => world.min(LARGEST_WORLD),
        };
        let corner = [0, 1].map(|axis| ((low[axis] + high[axis]) * world - FRAME[axis]) / 2.0);

        let mut cells = BTreeMap::<[u8; 2], Cluster>::new();
        for position in shifted(shift) {
            let point = project(position);
            let point = [0, 1].map(|axis| point[axis] * world - corner[axis]);
            let cluster = cells
                .entry(point.map(|it| (it / CELL) as u8))
                .or_insert(Cluster {
                    at: [0.0; 2],
                    assets: 0,
                    edges: NO_EDGES,
                });
            cluster.assets += 1;
            cluster.at = [0, 1].map(|axis| {
                cluster.at[axis] + (point[axis] - cluster.at[axis]) / cluster.assets as f64
            });
            cluster.edges = widened(cluster.edges, position);
        }
        let (cells, mut all): (Vec<_>, Vec<_>) = cells.into_iter().unzip();
        keep_apart(&mut all, &cells);
        for long in all
            .iter_mut()
            .flat_map(|it| it.edges.iter_mut().skip(1).step_by(2))
        {
            *long -= if *long > 180.0 { 360.0 } else { 0.0 };
        }
        Some(Self { world, corner, all })
    }

    /// The metres that one unit of the frame stands for, in its middle.
    pub(super) fn metres(&self) -> f64 {
        const EQUATOR: f64 = 40_075_000.0;
        let north = (0.5 - (self.corner[1] + FRAME[1] / 2.0) / self.world) * TAU;
        EQUATOR / north.cosh() / self.world
    }
}

/// Draws each marker that overlaps another wholly into its own cell.
fn keep_apart(clusters: &mut [Cluster], cells: &[[u8; 2]]) {
    for _ in 0..clusters.len() {
        for (index, cell) in cells.iter().enumerate() {
            let own = clusters[index].at;
            let overlaps =
                |it: &&Cluster| (0..2).all(|axis| (it.at[axis] - own[axis]).abs() < 2.0 * RADIUS);
            if clusters.iter().filter(overlaps).count() > 1 {
                let start = cell.map(|it| f64::from(it) * CELL);
                clusters[index].at = [0, 1]
                    .map(|axis| own[axis].clamp(start[axis] + RADIUS, start[axis] + CELL - RADIUS));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_clusters_edges_hold_its_own_positions_and_no_others() {
        let grid = (0..400).map(|n| {
            [
                f64::from(n % 20) * 8.9 - 89.0,
                f64::from(n / 20) * 17.7 - 179.0,
            ]
        });
        let positions: Vec<_> = grid.collect();
        let clusters = Clusters::of(&positions).unwrap().all;
        assert!(clusters.len() > 10);
        for Cluster { at, assets, edges } in clusters {
            let is_inside = |it: &&[f64; 2]| {
                (0..2).all(|axis| (edges[axis]..=edges[axis + 2]).contains(&it[axis]))
            };
            assert_eq!(positions.iter().filter(is_inside).count(), assets);
            assert!(
                (0..2).all(|axis| (RADIUS..=FRAME[axis] - RADIUS).contains(&at[axis])),
                "{at:?}"
            );
        }
    }

    #[test]
    fn positions_on_both_sides_of_the_date_line_are_close() {
        let clusters = Clusters::of(&[[-17.0, 179.5], [-17.0, -179.5]]).unwrap();
        assert_eq!(clusters.world.round(), 432.0 * 360.0);
        assert_eq!(clusters.all[1].edges, [-17.0, -179.5, -17.0, -179.5]);
    }
}
