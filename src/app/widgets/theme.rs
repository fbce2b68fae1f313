//! The look of the window: quiet panels, one accent, and the figures' own font.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, Style,
    TextStyle, Theme, Ui, vec2,
};

use crate::figure::{Ink, Palette, font};

pub(crate) fn install(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    for (name, file) in ["regular", "bold"].into_iter().zip(font::files()) {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(file)));
    }
    for (family, name) in [
        (FontFamily::Proportional, "regular"),
        (FontFamily::Monospace, "regular"),
        (bold(0.0).family, "bold"),
    ] {
        fonts.families.insert(family, vec![name.into()]);
    }
    context.set_fonts(fonts);
    context.options_mut(|options| options.fallback_theme = Theme::Light);
    for theme in [Theme::Light, Theme::Dark] {
        context.style_mut_of(theme, |style| restyle(style, theme));
    }
}

pub(crate) fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub(crate) fn palette(context: &Context) -> &'static Palette {
    if context.theme() == Theme::Dark { &Palette::DARK } else { &Palette::LIGHT }
}

pub(crate) fn color(ink: Ink) -> Color32 {
    let [red, green, blue] = ink.color.0;
    Color32::from_rgb(red, green, blue).gamma_multiply(ink.opacity)
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub(crate) fn accent(ui: &Ui) -> Color32 {
    ui.visuals().hyperlink_color
}

/// The colour for what is met, valid or confirmed.
pub(crate) fn good(ui: &Ui) -> Color32 {
    rgb(if ui.visuals().dark_mode { 0x5f_d3a0 } else { 0x0a_7550 })
}

fn restyle(style: &mut Style, theme: Theme) {
    let pick = |light, dark| rgb(if theme == Theme::Dark { dark } else { light });
    let palette = if theme == Theme::Dark { &Palette::DARK } else { &Palette::LIGHT };
    let text = color(palette.text);
    let border = pick(0xd9_dee4, 0x32_3944);
    let accent = pick(0x16_68b8, 0x7d_b9f5);
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(11.0)),
        (TextStyle::Body, FontId::proportional(12.5)),
        (TextStyle::Button, FontId::proportional(12.5)),
        (TextStyle::Monospace, FontId::proportional(12.5)),
        (TextStyle::Heading, bold(15.0)),
    ]
    .into();
    style.spacing.item_spacing = vec2(6.0, 6.0);
    style.spacing.button_padding = vec2(8.0, 3.0);
    style.spacing.interact_size.y = 22.0;
    // Scroll bars show faintly even when the pointer is elsewhere, so that a list is seen to go on.
    style.spacing.scroll.dormant_handle_opacity = 0.35;
    style.spacing.tooltip_width = 320.0;
    style.interaction.selectable_labels = false;
    // A blinking cursor would keep a window that is left alone drawing.
    style.visuals.text_cursor.blink = false;

    let visuals = &mut style.visuals;
    visuals.panel_fill = pick(0xf6_f7f9, 0x1b_1f26);
    visuals.window_fill = pick(0xff_ffff, 0x22_272f);
    visuals.window_stroke = Stroke::new(1.0, border);
    visuals.window_corner_radius = CornerRadius::same(8);
    visuals.extreme_bg_color = color(palette.paper);
    visuals.faint_bg_color = pick(0xee_f1f4, 0x26_2c35);
    visuals.weak_text_color = Some(color(palette.quiet_text));
    visuals.hyperlink_color = accent;
    visuals.error_fg_color = pick(0xb5_2a0c, 0xff_9a7d);
    visuals.warn_fg_color = pick(0x8a_5a00, 0xe8_b931);
    visuals.selection.bg_fill = pick(0xd5_e6f8, 0x26_476b);
    visuals.selection.stroke = Stroke::new(1.0, pick(0x0f_4f8f, 0xcf_e5fc));
    visuals.slider_trailing_fill = true;
    let widgets = &mut visuals.widgets;
    for (widget, fill, stroke) in [
        (&mut widgets.noninteractive, pick(0xf6_f7f9, 0x1b_1f26), border),
        (&mut widgets.inactive, pick(0xe9_ecf0, 0x2c_323c), border),
        (&mut widgets.hovered, pick(0xdf_e4ea, 0x38_404c), pick(0xb4_bdc8, 0x55_606f)),
        (&mut widgets.active, pick(0xd3_dae2, 0x42_4b59), accent),
        (&mut widgets.open, pick(0xdf_e4ea, 0x38_404c), border),
    ] {
        (widget.bg_fill, widget.weak_bg_fill, widget.bg_stroke) =
            (fill, fill, Stroke::new(1.0, stroke));
        (widget.fg_stroke.color, widget.corner_radius, widget.expansion) =
            (text, CornerRadius::same(4), 0.0);
    }
}
