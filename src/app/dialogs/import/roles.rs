//! What the user has said each column is for.

use crate::import::{Choices, NO_COLUMN, Role};

/// The columns that the user has chosen for each role. Any other role is found by its usual
/// heading. Columns go by name, so that a choice holds for all the logs.
#[derive(Default)]
pub(super) struct Roles(Vec<(Role, Vec<String>)>);

/// The columns of one log.
pub(super) struct LogColumns {
    /// The heading or the number by which the importer is told of each column.
    names: Vec<String>,
    pub(super) roles: Vec<Option<Role>>,
}

/// What can be chosen at the head of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    As(Role),
    /// One more column of positions. Each such column is then an agent.
    AnotherPosition,
    Nothing,
}

pub(super) fn roles_in_use(has_route: bool) -> &'static [Role] {
    if has_route {
        &[Role::Agent, Role::Time, Role::X, Role::Y]
    } else {
        &[Role::Agent, Role::Time, Role::Position]
    }
}

impl Roles {
    fn of(&self, role: Role) -> Option<&[String]> {
        self.0.iter().find(|(chosen, _)| *chosen == role).map(|(_, names)| names.as_slice())
    }

    fn set(&mut self, role: Role, names: Vec<String>) {
        self.0.retain(|(chosen, _)| *chosen != role);
        self.0.push((role, names));
    }

    /// `found` is what the importer last took.
    pub(super) fn columns(
        &self,
        headings: &[String],
        found: &[(Role, usize)],
        has_route: bool,
    ) -> LogColumns {
        let names: Vec<String> = (0..headings.len()).map(|at| name_of(headings, at)).collect();
        let role = |(column, name): (usize, &String)| {
            let mut roles = roles_in_use(has_route).iter().copied();
            let is_chosen = |role: &Role| self.of(*role).is_some_and(|names| names.contains(name));
            let is_found =
                |role: &Role| self.of(*role).is_none() && found.contains(&(*role, column));
            roles.clone().find(is_chosen).or_else(|| roles.find(is_found))
        };
        LogColumns { roles: names.iter().enumerate().map(role).collect(), names }
    }

    pub(super) fn assign(&mut self, columns: &LogColumns, column: usize, chosen: Use) {
        let name = &columns.names[column];
        let others = |role: Role| -> Vec<String> {
            let all = columns.names.iter().zip(&columns.roles);
            let others = all.filter(|(other, has)| *other != name && **has == Some(role));
            others.map(|(other, _)| other.clone()).collect()
        };
        if let Some(former) = columns.roles[column] {
            self.set(former, others(former));
        }
        match chosen {
            Use::Nothing => {}
            Use::AnotherPosition => {
                self.set(Role::Position, [others(Role::Position), vec![name.clone()]].concat());
                self.set(Role::Agent, Vec::new());
            }
            Use::As(role) => {
                if let (Role::Agent, [first, _, ..]) = (role, &others(Role::Position)[..]) {
                    self.set(Role::Position, vec![first.clone()]);
                }
                self.set(role, vec![name.clone()]);
            }
        }
    }

    pub(super) fn choices(&self, has_route: bool) -> Result<Choices, String> {
        let has_several = !has_route && self.of(Role::Position).is_some_and(|all| all.len() > 1);
        let choice = |&role: &Role| match (role, self.of(role)?) {
            (Role::Agent, _) if has_several => None,
            (Role::Agent, []) => Some(Ok((role, NO_COLUMN.into()))),
            (_, []) => Some(Err(format!("choose the {} at the head of its column", role.word()))),
            (_, names) => Some(Ok((role, names.join(",")))),
        };
        roles_in_use(has_route).iter().filter_map(choice).collect()
    }
}

/// A column's heading if that tells it from the others, and otherwise its number.
fn name_of(headings: &[String], column: usize) -> String {
    let headed = |name: &str| headings.iter().filter(|at| at.eq_ignore_ascii_case(name)).count();
    let heading = &headings[column];
    if !heading.is_empty() && !heading.contains(',') && headed(heading) == 1 {
        return heading.clone();
    }
    let mut number = (column + 1).to_string();
    // The importer tries headings before numbers, so the number is spelt unlike any heading.
    while headed(&number) > 0 {
        number.insert(0, '0');
    }
    number
}
