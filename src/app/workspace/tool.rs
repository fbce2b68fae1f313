//! What pressing on the diagram does.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tool {
    #[default]
    Edit,
    Move,
    Box,
    Draw,
}

impl Tool {
    pub(crate) const ALL: [Self; 4] = [Self::Edit, Self::Move, Self::Box, Self::Draw];

    pub(crate) fn label(self) -> &'static str {
        match self {
            Self::Edit => "Edit",
            Self::Move => "Move",
            Self::Box => "Box",
            Self::Draw => "Draw",
        }
    }

    pub(crate) fn purpose(self) -> &'static str {
        match self {
            Self::Edit => "Drag breakpoints and legs",
            Self::Move => "Drag whole paths",
            Self::Box => "Select the breakpoints in a box",
            Self::Draw => "Draw the selected agent's path, click by click",
        }
    }
}
