//! The plot: `egui_plot`'s frame and axes round one mesh of the whole scene.

use std::cell::RefCell;
use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{Color32, Shape, Ui};
use egui_plot::{
    AxisHints, GridMark, Plot, PlotBounds, PlotGeometry, PlotItem, PlotItemBase, PlotTransform,
};

use super::zone_strip;
use crate::app::widgets::paint::{self, DiagramMeshes};
use crate::app::widgets::{self, theme};
use crate::figure::{Diagram, Projection, Style, Tick, draw};

struct SceneItem<'a> {
    base: PlotItemBase,
    diagram: &'a Arc<Diagram>,
    projection: Projection,
    style: Style,
    picture: RefCell<&'a mut DiagramMeshes>,
}

impl PlotItem for SceneItem<'_> {
    fn shapes(&self, ui: &Ui, transform: &PlotTransform, shapes: &mut Vec<Shape>) {
        let projection = Projection { frame: paint::frame(*transform.frame()), ..self.projection };
        shapes.push(self.picture.borrow_mut().shape(
            self.diagram,
            projection,
            self.style,
            ui.pixels_per_point(),
        ));
    }

    fn initialize(&mut self, _: RangeInclusive<f64>) {}

    fn color(&self) -> Color32 {
        Color32::TRANSPARENT
    }

    /// `egui_plot` gets no geometry, since it would scan every point. The editor does its own picking.
    fn geometry(&self) -> PlotGeometry<'_> {
        PlotGeometry::None
    }

    fn bounds(&self) -> PlotBounds {
        PlotBounds::NOTHING
    }

    fn base(&self) -> &PlotItemBase {
        &self.base
    }

    fn base_mut(&mut self) -> &mut PlotItemBase {
        &mut self.base
    }
}

/// Draws the diagram, and gives the projection with the frame that the plot chose.
pub(super) fn show(
    ui: &mut Ui,
    diagram: &Arc<Diagram>,
    expected: Projection,
    style: Style,
    picture: &mut DiagramMeshes,
) -> Projection {
    let orientation = expected.orientation;
    let view = expected.view;
    let (times, positions) = draw::ticks(diagram, &expected, &style);
    let (across, up) = orientation.arrange(
        (diagram.time_axis().title, &times, view.times),
        (diagram.position_axis().title, &positions, view.positions),
    );
    // A step as large as the view makes egui_plot show every label at full strength.
    let marks = |ticks: &[Tick], step_size: f64| {
        ticks.iter().map(|tick| GridMark { value: tick.value, step_size }).collect()
    };
    let label = |ticks: &[Tick], mark: GridMark| {
        ticks
            .iter()
            .find(|tick| tick.value == mark.value)
            .map(|tick| tick.label.clone())
            .unwrap_or_default()
    };
    let styled = |hints: AxisHints<'static>, title: &str| {
        hints
            .label(widgets::quiet(title))
            .tick_label_color(theme::color(style.palette.quiet_text))
            .tick_label_font(egui::FontId::proportional(11.5))
    };
    let mut x_axes =
        vec![styled(AxisHints::new_x(), &across.0).formatter(|mark, _| label(across.1, mark))];
    let mut y_axes = vec![
        styled(AxisHints::new_y(), &up.0)
            .min_thickness(28.0)
            .formatter(|mark, _| label(up.1, mark)),
    ];
    // An axis without labels makes room for the zones, between the diagram and the positions.
    let (_, (position_axes, blank)) =
        orientation.arrange((&mut x_axes, AxisHints::new_x()), (&mut y_axes, AxisHints::new_y()));
    position_axes.insert(
        0,
        blank.min_thickness(zone_strip::thickness(diagram)).formatter(|_, _| String::new()),
    );
    let plot = widgets::still(Plot::new("plot"))
        .custom_x_axes(x_axes)
        .custom_y_axes(y_axes)
        .x_grid_spacer(|_| marks(across.1, across.2.size()))
        .y_grid_spacer(|_| marks(up.1, up.2.size()));
    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max(
            [across.2.start, up.2.start],
            [across.2.end, up.2.end],
        ));
        plot.add(SceneItem {
            base: PlotItemBase::new("diagram".into()),
            diagram,
            projection: expected,
            style,
            picture: RefCell::new(picture),
        });
    });
    Projection { frame: paint::frame(*shown.transform.frame()), ..expected }
}
