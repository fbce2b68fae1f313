//! Tells the titles and notes that Picket gave a schedule from those that a person wrote.

use super::Preset;
use crate::schedule::Schedule;
use crate::search::plan;

/// Drops the title and the note that came with a preset or a plan. Call it once the schedule has
/// changed. Anything a person wrote stays, and a second call does nothing.
///
/// A person could choose a title like "Train" too, so it goes only along with its preset's note.
pub(crate) fn forget_stale_description(schedule: &mut Schedule) {
    let Schedule { title, note, .. } = schedule;
    title.take_if(|title| plan::is_title_of_a_plan(title));
    if let Some(note) = note.take_if(|note| Preset::all().any(|preset| preset.wrote_note(note))) {
        title.take_if(|title| {
            Preset::all().any(|preset| preset.title == title && preset.wrote_note(&note))
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::parse_list;
    use crate::schedule::{Fence, FenceKind, Problem};
    use crate::search::plan::Plan;

    fn what_stays(mut schedule: Schedule) -> [Option<String>; 2] {
        forget_stale_description(&mut schedule);
        let once = schedule.clone();
        forget_stale_description(&mut schedule);
        assert_eq!(schedule, once);
        [schedule.title, schedule.note]
    }

    #[test]
    fn the_description_of_every_preset_is_forgotten() {
        let long_list = format!("speeds={}", ["1.5e0"; 20].join(", "));
        let with_settings = [("train", "spacing=Tight"), ("partition", &long_list)]
            .map(|(name, setting)| Schedule::preset(name, &[setting]));
        for schedule in Preset::all().map(|preset| preset.defaults().build()).chain(with_settings) {
            assert_eq!(what_stays(schedule.unwrap()), [None, None]);
        }
    }

    #[test]
    fn the_title_of_every_plan_is_forgotten() {
        let teams = [
            "1",
            "1,1/2,1/3",
            "1,1/4,1/4,1/4",
            "6,3,6,4,14,6,6",
            "5,5,5,5,5,5,1,1,1,1,1,1,1,7/3,1/2",
        ];
        for (kind, speeds) in
            FenceKind::ALL.into_iter().flat_map(|kind| teams.map(|team| (kind, team)))
        {
            let plan =
                Plan::new(&Problem::ideal(Fence::unit(kind), parse_list(speeds).unwrap())).unwrap();
            assert!(plan.schedule.title.is_some());
            assert_eq!(what_stays(plan.schedule), [None, None]);
        }
    }

    #[test]
    fn what_a_person_wrote_stays() {
        let train = Schedule::preset("train", &[]).unwrap();
        let generated = train.note.clone().unwrap();
        let described = |title: &str, note: &str| {
            let mut schedule = train.clone();
            (schedule.title, schedule.note) = (Some(title.into()), Some(note.into()));
            what_stays(schedule)
        };
        assert_eq!(described("Night shift", &generated), [Some("Night shift".into()), None]);
        for (title, note) in [
            ("Train", "Mine."),
            ("Plan: Tuesday", &format!("{generated} Checked by Ana.")),
            ("Plan: train (my own)", &generated.replace("paper", "paper, as Ana asked")),
            ("Plan: partition + luck", "Found by Picket. And me."),
        ] {
            assert_eq!(described(title, note), [title, note].map(|text| Some(text.into())));
        }
    }
}
