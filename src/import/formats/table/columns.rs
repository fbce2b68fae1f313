//! What each column of a table is for.

use crate::import::remark::{Remark, Remedy};
use crate::schedule::Surface;
use crate::wording::shorten;

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Agent,
    Time,
    /// Along the fence.
    Position,
    /// A coordinate of a place that is projected on a route. On the Earth they are longitude and latitude.
    X,
    Y,
}

/// For some roles, a heading or a number from 1. Several positions are separated by commas, and
/// [`NO_COLUMN`] says that there is no agent's.
pub(crate) type Choices = Vec<(Role, String)>;

pub(crate) const NO_COLUMN: &str = "none";

/// How many headings a message lists.
const LISTED: usize = 12;

const AGENTS: &[&str] = &["agent", "id", "robot", "agentid", "robotid", "agentname", "robotname"];
const OTHER_AGENTS: &[&str] = &[
    "track",
    "trackid",
    "trackname",
    "guard",
    "guardid",
    "vehicle",
    "vehicleid",
    "person",
    "personid",
    "persid",
    "pedid",
    "pedestrianid",
    "device",
    "deviceid",
    "tripid",
    "name",
];
const TIMES: &[&str] = &["time", "t", "frame", "timestamp", "datetime"];
const OTHER_TIMES: &[&str] =
    &["stamp", "fieldheaderstamp", "seconds", "secs", "utc", "timestep", "simtime", "arrivaltime"];
/// When a position was measured, in a table that also says when it was sent or stored.
const FIX_TIMES: &[&str] = &["fixtime", "gpstime"];
const DATES: &[&str] = &["date", "utcdate", "localdate"];
const POSITIONS: &[&str] = &["position", "x", "pos"];
/// Less usual headings of x, as in TUM's, EuRoC's and ROS's files.
const OTHER_XS: &[&str] = &[
    "tx",
    "px",
    "posx",
    "positionx",
    "prsrx",
    "fieldposepositionx",
    "fieldposeposepositionx",
    "easting",
];
const OTHER_YS: &[&str] = &[
    "ty",
    "py",
    "posy",
    "positiony",
    "prsry",
    "fieldposepositiony",
    "fieldposeposepositiony",
    "northing",
];
const LONGITUDES: &[&str] = &["longitude", "lon", "lng", "long"];
const LATITUDES: &[&str] = &["latitude", "lat"];

impl Role {
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Agent => "agent",
            Self::Time => "time",
            Self::Position => "position",
            Self::X => "x",
            Self::Y => "y",
        }
    }

    /// Each list counts only if no heading is in those before it.
    fn usual_headings(self, surface: Surface) -> &'static [&'static [&'static str]] {
        match (self, surface) {
            (Self::Agent, _) => &[AGENTS, OTHER_AGENTS],
            (Self::Time, _) => &[TIMES, OTHER_TIMES, FIX_TIMES],
            (Self::Position, _) => &[POSITIONS, OTHER_XS],
            (Self::X, Surface::Plane) => &[&["x"], OTHER_XS],
            (Self::Y, Surface::Plane) => &[&["y"], OTHER_YS],
            (Self::X, Surface::Earth) => &[LONGITUDES, &["x"]],
            (Self::Y, Surface::Earth) => &[LATITUDES, &["y"]],
        }
    }
}

/// A heading without letter case, punctuation and a unit, as in `X (m)`, `x/m` or `time_s`.
fn bare(heading: &str) -> String {
    let heading = heading.to_lowercase();
    let name = heading.split(['(', '[', '/']).next().unwrap_or("").trim();
    let is_unit =
        |word: &str| ["s", "sec", "ms", "us", "ns", "m", "cm", "mm", "km", "deg"].contains(&word);
    let name = name
        .rsplit_once(['_', ' '])
        .filter(|(_, unit)| is_unit(unit))
        .map_or(name, |(name, _)| name);
    name.replace(|c: char| !c.is_alphanumeric(), "")
}

/// The cells of a header, or as many empty ones for a table that has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Headings {
    pub(crate) cells: Vec<String>,
    bare: Vec<String>,
    /// The last two parts and the last part of each heading like `pose.position.x`, made bare too.
    tails: [Vec<String>; 2],
}

impl Headings {
    pub(crate) fn new(cells: Vec<String>) -> Self {
        let tail = |cell: &String, parts: usize| {
            cell.rmatch_indices('.')
                .nth(parts - 1)
                .map_or_else(String::new, |(dot, _)| bare(&cell[dot..]))
        };
        let tails = [2, 1].map(|parts| cells.iter().map(|cell| tail(cell, parts)).collect());
        Self { bare: cells.iter().map(|cell| bare(cell)).collect(), tails, cells }
    }

    fn among(&self, names: &[&str]) -> Vec<usize> {
        columns_among(&self.bare, names)
    }

    pub(crate) fn usual(&self, role: Role, surface: Surface) -> Vec<usize> {
        // Too many fields end in `id` or `name` for an agent to be known by that.
        let tails = self.tails.iter().filter(|_| role != Role::Agent);
        let mut found = std::iter::once(&self.bare).chain(tails).flat_map(|spellings| {
            role.usual_headings(surface).iter().map(|names| columns_among(spellings, names))
        });
        found.find(|columns| !columns.is_empty()).unwrap_or_default()
    }

    /// The columns that say east or west, and north or south.
    pub(crate) fn hemispheres(&self) -> [Option<usize>; 2] {
        let headed = |names: [&str; 2]| {
            self.cells
                .iter()
                .position(|cell| names.iter().any(|name| cell.eq_ignore_ascii_case(name)))
        };
        [["e/w", "ew"], ["n/s", "ns"]].map(headed)
    }

    /// The columns that may name the agent when the usual one turns out not to.
    pub(super) fn other_agents(&self) -> Vec<usize> {
        self.among(OTHER_AGENTS)
    }

    pub(crate) fn are_on_the_earth(&self) -> bool {
        let has = |names| {
            [&self.bare, &self.tails[1]].iter().any(|it| !columns_among(it, names).is_empty())
        };
        has(LONGITUDES) && has(LATITUDES)
    }

    /// The columns with a heading, if need be without its unit.
    pub(crate) fn headed(&self, name: &str) -> Vec<usize> {
        let name = name.trim().to_lowercase();
        let columns = 0..self.cells.len();
        let exact: Vec<usize> =
            columns.filter(|&column| self.cells[column].to_lowercase() == name).collect();
        match bare(&name) {
            stem if exact.is_empty() && !stem.is_empty() => self.among(&[&stem]),
            _ => exact,
        }
    }

    /// The columns with a heading, or else the one with a number.
    pub(crate) fn named(&self, name: &str) -> Vec<usize> {
        let headed = self.headed(name);
        let numbers = 1..=self.cells.len();
        match name.trim().parse::<usize>() {
            Ok(number) if headed.is_empty() && numbers.contains(&number) => vec![number - 1],
            _ => headed,
        }
    }

    /// The names in a choice of positions, which may be a list.
    pub(super) fn names_in<'a>(&self, choice: &'a str) -> Vec<&'a str> {
        let is_one = self.cells.iter().any(|cell| cell.eq_ignore_ascii_case(choice.trim()));
        if is_one { vec![choice] } else { choice.split(',').collect() }
    }

    /// A column's heading in quotes if that tells it from the others, and otherwise its number.
    pub(crate) fn describe(&self, column: usize) -> String {
        let heading = &self.cells[column];
        match self.cells.iter().filter(|other| other.eq_ignore_ascii_case(heading)).count() {
            _ if heading.is_empty() => format!("column {}", column + 1),
            1 => format!("`{}`", shorten(heading)),
            _ => format!("`{}` (column {})", shorten(heading), column + 1),
        }
    }

    pub(crate) fn list(&self, columns: &[usize]) -> String {
        let listed = columns.iter().take(LISTED).map(|&column| self.describe(column));
        let rest = (columns.len() > LISTED).then(|| format!("and {} more", columns.len() - LISTED));
        listed.chain(rest).collect::<Vec<_>>().join(", ")
    }
}

fn columns_among(spellings: &[String], names: &[&str]) -> Vec<usize> {
    (0..spellings.len()).filter(|&column| names.contains(&spellings[column].as_str())).collect()
}

/// Where a sample is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Whereabouts {
    /// The columns of positions. With several, each is an agent.
    Positions(Vec<usize>),
    Place([usize; 2]),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Columns {
    pub(crate) agent: Option<usize>,
    pub(crate) time: usize,
    /// A column of dates, for times that have none.
    pub(crate) date: Option<usize>,
    pub(crate) whereabouts: Whereabouts,
}

/// Picks the column of each role, or says what must be chosen.
pub(crate) struct ColumnChooser<'a> {
    pub(crate) headings: &'a Headings,
    pub(crate) choices: &'a Choices,
    pub(crate) surface: Surface,
}

impl ColumnChooser<'_> {
    /// The columns for positions along the fence, or for places if they are to be projected.
    pub(crate) fn columns(&self, is_projected: bool) -> Result<Columns, Remark> {
        let time = self.one(Role::Time, self.choice(Role::Time))?;
        let whereabouts = if is_projected {
            Whereabouts::Place(self.place()?)
        } else {
            let names = self.choice(Role::Position).map(|choice| self.headings.names_in(choice));
            let names = names.map_or(vec![None], |names| names.into_iter().map(Some).collect());
            let columns = names.into_iter().map(|name| self.one(Role::Position, name));
            Whereabouts::Positions(columns.collect::<Result<_, _>>()?)
        };
        let mut taken = match &whereabouts {
            Whereabouts::Positions(columns) => columns.clone(),
            Whereabouts::Place(columns) => columns.to_vec(),
        };
        let is_wide = matches!(&whereabouts, Whereabouts::Positions(columns) if columns.len() > 1);
        taken.push(time);
        let agent = self.agent(&taken, is_wide)?;
        taken.extend(agent);
        taken.sort_unstable();
        if let Some(twice) = taken.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(format!(
                "{} cannot be two things at once; name another column for one of them",
                self.headings.describe(twice[0])
            )
            .into());
        }
        let date = self.headings.among(DATES).into_iter().find(|it| !taken.contains(it));
        Ok(Columns { agent, time, date, whereabouts })
    }

    pub(crate) fn place(&self) -> Result<[usize; 2], Remark> {
        Ok([self.one(Role::X, self.choice(Role::X))?, self.one(Role::Y, self.choice(Role::Y))?])
    }

    pub(super) fn choice(&self, role: Role) -> Option<&str> {
        self.choices.iter().find(|(chosen, _)| *chosen == role).map(|(_, name)| name.as_str())
    }

    fn agent(&self, taken: &[usize], is_wide: bool) -> Result<Option<usize>, Remark> {
        match self.choice(Role::Agent) {
            Some(NO_COLUMN) if self.headings.named(NO_COLUMN).is_empty() => Ok(None),
            Some(_) if is_wide => {
                let cause =
                    "each of several position columns is an agent, so no column can name one";
                Err(Remark::with_remedies(cause, [Remedy::NoAgentColumn]))
            }
            Some(name) => self.one(Role::Agent, Some(name)).map(Some),
            None if is_wide => Ok(None),
            None => {
                let mut usual = self.headings.usual(Role::Agent, self.surface);
                usual.retain(|column| !taken.contains(column));
                if usual.is_empty() { Ok(None) } else { self.only(Role::Agent, &usual).map(Some) }
            }
        }
    }

    fn one(&self, role: Role, name: Option<&str>) -> Result<usize, Remark> {
        let found = name.map_or_else(
            || self.headings.usual(role, self.surface),
            |name| self.headings.named(name),
        );
        if !found.is_empty() {
            return self.only(role, &found);
        }
        let cells = &self.headings.cells;
        let word = role.word();
        let all: Vec<usize> =
            (0..cells.len()).filter(|&column| !cells[column].is_empty()).collect();
        let among = self.headings.list(&all);
        let cause = match name.map(shorten) {
            Some(name) if all.is_empty() => {
                format!("there is no header, so `{name}` names nothing")
            }
            Some(name) => format!("there is no column `{name}` among {among}"),
            None if all.is_empty() => "there is no header, so each column must be named".into(),
            None if self.headings.are_on_the_earth() && role == Role::Position => {
                let cause = "the places are latitudes and longitudes, which need the fence's line";
                return Err(Remark::with_remedies(cause, [Remedy::Along]));
            }
            None if self.headings.are_on_the_earth() && matches!(role, Role::X | Role::Y) => {
                let cause = "the places are latitudes and longitudes, but the route's are x and y";
                return Err(format!("{cause}; head its columns lat and lon").into());
            }
            None => format!("no {word} column was found among {among}"),
        };
        Err(self.asking_for(role, cause))
    }

    fn only(&self, role: Role, found: &[usize]) -> Result<usize, Remark> {
        let &[column] = found else {
            let list = self.headings.list(found);
            let word = role.word();
            return Err(self.asking_for(role, format!("each of {list} could be the {word} column")));
        };
        Ok(column)
    }

    fn asking_for(&self, role: Role, cause: String) -> Remark {
        let cells = &self.headings.cells;
        let has_header = cells.iter().any(|cell| !cell.is_empty());
        Remark::with_remedies(cause, [Remedy::Column { role, width: cells.len(), has_header }])
    }
}
