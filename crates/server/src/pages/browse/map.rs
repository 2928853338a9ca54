//! Where the assets were taken, as an SVG drawing whose markers are links.

use xmpgraph_store::FilterKind;

use super::choice::{Choice, condition};
use super::clusters::{Cluster, Clusters, FRAME};
use crate::options::Options;
use crate::pages::{count, grouped};

const OUTLINES: &str = "/_/world.svg";
/// The outlines are too coarse for a world that is wider than this. They then stand in a corner.
const LARGEST_OUTLINES: f64 = 40_000.0;
const LOCATOR_WORLD: f64 = 1200.0;
const LOCATOR_MIDDLE: [f64; 2] = [48.0, 32.0];

pub(super) struct Map {
    pub background: Vec<Square>,
    /// The wider region, where the background shows nothing.
    pub locator: Option<Square>,
    pub markers: Vec<Marker>,
    pub scale: String,
    pub scale_width: i64,
    /// How many assets have a position.
    pub located: String,
    /// The view without its box on the map.
    pub wider: Option<String>,
    pub credit: String,
}

/// A tile, or the whole world.
pub(super) struct Square {
    pub url: String,
    pub x: i64,
    pub y: i64,
    pub side: i64,
}

pub(super) struct Marker {
    pub url: String,
    pub x: i64,
    pub y: i64,
    pub label: String,
    pub title: String,
}

impl Map {
    pub(super) fn new(clusters: &Clusters, choice: &Choice, options: &Options) -> Self {
        let Clusters { world, corner, .. } = *clusters;
        let background = match &options.tile_url {
            Some(template) => squares(
                clusters,
                (world / 256.0).log2().ceil().clamp(0.0, 18.0) as u32,
                template,
            ),
            None if world <= LARGEST_OUTLINES => squares(clusters, 0, OUTLINES),
            None => Vec::new(),
        };
        let middle = [0, 1].map(|axis| ((corner[axis] + FRAME[axis] / 2.0) / world).fract());
        let [x, y] =
            [0, 1].map(|axis| (LOCATOR_MIDDLE[axis] - middle[axis] * LOCATOR_WORLD) as i64);
        let locator = Square {
            url: OUTLINES.to_owned(),
            x,
            y,
            side: LOCATOR_WORLD as i64,
        };
        // The bar stands for a round distance.
        let most = clusters.metres() * 120.0;
        let power = 10_f64.powf(most.log10().floor());
        let metres = [5.0, 2.0, 1.0]
            .map(|it| it * power)
            .into_iter()
            .find(|it| *it <= most)
            .unwrap_or(power);
        let is_boxed = |it: &xmpgraph_store::Condition| it.kind() == FilterKind::Within;
        Self {
            locator: background.is_empty().then_some(locator),
            background,
            markers: clusters
                .all
                .iter()
                .filter_map(|it| Marker::new(it, choice))
                .collect(),
            scale: match metres as u64 {
                metres @ ..1000 => format!("{metres} m"),
                metres => format!("{} km", grouped(metres / 1000)),
            },
            scale_width: (metres / clusters.metres()) as i64,
            located: grouped(clusters.all.iter().map(|it| it.assets as u64).sum()),
            wider: choice
                .of(FilterKind::Within)
                .next()
                .map(|_| choice.without(is_boxed).url()),
            credit: match options.tile_origin() {
                Some(origin) => {
                    (options.tile_credit.clone()).unwrap_or_else(|| format!("Tiles from {origin}"))
                }
                None => "Outlines from Natural Earth".to_owned(),
            },
        }
    }
}

/// The tiles of one zoom level that the frame shows. Level 0 has one, of the whole world.
fn squares(clusters: &Clusters, zoom: u32, template: &str) -> Vec<Square> {
    let (across, corner) = (1_i64 << zoom, clusters.corner);
    let side = clusters.world / across as f64;
    let [columns, rows] = [0, 1].map(|axis| {
        (corner[axis] / side).floor() as i64..=((corner[axis] + FRAME[axis]) / side).floor() as i64
    });
    let mut squares = Vec::new();
    for row in rows.filter(|it| (0..across).contains(it)) {
        squares.extend(columns.clone().map(|column| {
            Square {
                url: (template.replace("{z}", &zoom.to_string()))
                    .replace("{x}", &column.rem_euclid(across).to_string())
                    .replace("{y}", &row.to_string()),
                x: (column as f64 * side - corner[0]).floor() as i64,
                y: (row as f64 * side - corner[1]).floor() as i64,
                side: side.ceil() as i64,
            }
        }));
    }
    squares
}

impl Marker {
    fn new(cluster: &Cluster, choice: &Choice) -> Option<Self> {
        // The edges move outward by a few centimetres, so that rounding loses no position.
        let edge = |(place, degrees): (usize, &f64)| {
            let (step, limit) = (if place < 2 { -1.0 } else { 1.0 }, [90.0, 180.0][place % 2]);
            (((degrees * 1e7).round() + step) / 1e7)
                .clamp(-limit, limit)
                .to_string()
        };
        let edges = Vec::from_iter(cluster.edges.iter().enumerate().map(edge)).join(",");
        let mut narrowed = choice.without(|it| it.kind() == FilterKind::Within);
        narrowed.filter.push(condition(FilterKind::Within, &edges)?);
        Some(Self {
            url: narrowed.url(),
            x: cluster.at[0] as i64,
            y: cluster.at[1] as i64,
            label: match cluster.assets {
                assets @ ..1000 => assets.to_string(),
                assets @ ..1_000_000 => format!("{}k", assets / 1000),
                assets => format!("{}M", assets / 1_000_000),
            },
            title: format!("{} {}", count(cluster.assets, "asset"), describe(&edges)?),
        })
    }
}

/// A box as people say it: `near 54.32° N, 10.14° E`.
pub(super) fn describe(edges: &str) -> Option<String> {
    let edges: Vec<f64> = edges
        .split(',')
        .map(|it| it.trim().parse().ok())
        .collect::<Option<_>>()?;
    let [south, west, north, east] = edges[..] else {
        return None;
    };
    let long = (west + (east - west).rem_euclid(360.0) / 2.0 + 180.0).rem_euclid(360.0) - 180.0;
    let said = |degrees: f64, letters: [char; 2]| {
        format!(
            "{:.2}° {}",
            degrees.abs(),
            letters[usize::from(degrees < 0.0)]
        )
    };
    Some(format!(
        "near {}, {}",
        said((south + north) / 2.0, ['N', 'S']),
        said(long, ['E', 'W'])
    ))
}
