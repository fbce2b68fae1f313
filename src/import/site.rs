//! A site: the fence that logs are measured along, with what is watched there. A schedule describes one, and so does a bare route.

use std::sync::Arc;

use super::recording::Measured;
use super::{Along, DecimalMark, ImportError, ReadRoute};
use crate::file::Opened;
use crate::number::Number;
use crate::schedule::{Fence, FenceKind, Route, Schedule};

/// A site, and every choice made in reading it that could be wrong.
pub(crate) struct ReadSite {
    /// Its paths do not matter. A bare route gives no agents and no zones.
    pub(crate) site: Arc<Schedule>,
    pub(crate) remarks: Vec<String>,
}

impl ReadSite {
    /// Without a `kind`, a closed route is a circle and an open one a segment.
    pub(crate) fn from_bytes(
        bytes: &[u8],
        mark: Option<DecimalMark>,
        kind: Option<FenceKind>,
    ) -> Result<Self, ImportError> {
        if Opened::is_meant_as_one(bytes) {
            let Opened { schedule: mut site, text, .. } = Opened::from_bytes(bytes)?;
            site.set_kind(kind.unwrap_or(site.fence.kind))?;
            return Ok(Self { site: site.into(), remarks: text.remark.into_iter().collect() });
        }
        let ReadRoute { route, mut remarks } = ReadRoute::from_bytes(bytes, mark)?;
        if kind.is_none() && route.is_nearly_closed() {
            remarks.push(
                "it ends near its start, but not at it; if it is a loop, try --fence circle".into(),
            );
        }
        let own_kind = if route.is_closed() { FenceKind::Circle } else { FenceKind::Segment };
        let mut site = Schedule::new(fence_along(&route, kind.unwrap_or(own_kind))?, []);
        site.route = Some(route);
        Ok(Self { site: site.into(), remarks })
    }
}

fn fence_along(route: &Route, kind: FenceKind) -> Result<Fence, ImportError> {
    let along = Along::new(route.clone(), kind != FenceKind::Segment);
    Fence::new(kind, Measured::new(&along)?.length).map_err(ImportError::new)
}

impl Schedule {
    /// Takes another kind of fence. A route that is opened or closed by that is measured again.
    pub(crate) fn set_kind(&mut self, kind: FenceKind) -> Result<(), ImportError> {
        let is_reshaped = self.fence.is_circular() == (kind == FenceKind::Segment);
        let fence = match &self.route {
            Some(route) if is_reshaped => fence_along(route, kind)?,
            _ => Fence::new(kind, self.fence.length().clone()).map_err(ImportError::new)?,
        };
        self.move_to_fence(fence).map_err(ImportError::new)
    }

    /// The route to project samples on, with the fence's length spread over it.
    pub(crate) fn along(&self) -> Option<Along> {
        let along = Along::new(self.route.clone()?, self.fence.is_circular());
        Some(Along { length: Some(self.fence.length().clone()), ..along })
    }

    /// The sight of the agent with a name, or else the one that all agents have.
    pub(crate) fn sight_for(&self, name: &str) -> Option<&Number> {
        let name = name.to_lowercase();
        let namesake =
            (0..self.agents.len()).find(|&it| self.agent_name(it).to_lowercase() == name);
        namesake.map(|agent| self.agents[agent].sight()).or_else(|| self.common_sight())
    }
}
