/* Draws the wiring diagram from boxes, lines and labels. */
#include "panel/diagram.h"

#include "base/numbers.h"
#include "text/layout.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* In pixels of the diagram. */
enum {
    PANEL_SIDE = 130,     /* the shorter one, where there is room */
    MAX_WALL_SIDE = 3000, /* larger walls are drawn smaller */
    MIN_DETAIL_SIDE = 60, /* smaller panels get only their number */
    MIN_NUMBER_SIDE = 24,
    MIN_WIDTH = 760,
    MARGIN_X = 190,
    MARGIN_Y = 130,
    GAP = 3, /* round each panel */
    PLUG = 12,
    PLUG_INSET = 16,
    CABLE = 3,
    TOP_BAR = 5,
    CONTROLLER_WIDTH = 130,
    CONTROLLER_HEIGHT = 40,
    CONTROLLER_GAP = 30,
    LINE_HEIGHT = 28,
    LABEL_BYTES = 200,
};

static const dmd_color paper = {255, 255, 255};
static const dmd_color ink = {20, 20, 20};
static const dmd_color panel_color = {222, 226, 232};
static const dmd_color top_color = {235, 140, 0};
static const dmd_color input_color = {0, 140, 60};
static const dmd_color output_color = {110, 115, 125};
static const dmd_color cable_color = {30, 100, 220};

static const dmd_point outwards[] = {
    [DMD_SIDE_TOP] = {0, -1},
    [DMD_SIDE_RIGHT] = {1, 0},
    [DMD_SIDE_BOTTOM] = {0, 1},
    [DMD_SIDE_LEFT] = {-1, 0},
};

typedef struct {
    const dmd_wall *wall;
    dmd_arena *arena;
    dmd_fonts *fonts;
    dmd_canvas canvas;
    double scale;
    dmd_box area; /* of the wall */
    bool failed;
} drawing;

dmd_side dmd_diagram_input_side(const dmd_wall *wall, const dmd_placement *panel) {
    uint32_t upright = wall->profile->input == DMD_INPUT_RIGHT ? DMD_SIDE_RIGHT : DMD_SIDE_LEFT;
    return (dmd_side)((upright + panel->turns) % 4);
}

const char *dmd_side_name(dmd_side side) {
    static const char *const names[] = {"top", "right", "bottom", "left"};
    return names[side];
}

static dmd_light light_of(dmd_color color) {
    return dmd_curve_color((dmd_curve){.kind = DMD_CURVE_SRGB}, color);
}

static void fill(const drawing *page, dmd_box box, dmd_light light) {
    box = dmd_box_intersect(box, (dmd_box){0, 0, page->canvas.width, page->canvas.height});
    dmd_canvas part = dmd_canvas_view(&page->canvas, box);
    dmd_canvas_fill(&part, light);
}

static dmd_box around(dmd_point centre, int32_t width, int32_t height) {
    return (dmd_box){centre.x - width / 2, centre.y - height / 2, width, height};
}

static dmd_point centre_of(dmd_box box) {
    return (dmd_point){box.x + box.width / 2, box.y + box.height / 2};
}

static dmd_point moved(dmd_point point, dmd_side side, int32_t distance) {
    return (dmd_point){point.x + outwards[side].x * distance,
                       point.y + outwards[side].y * distance};
}

/* The middle of a side, moved `inset` towards the centre. */
static dmd_point on_side(dmd_box box, dmd_side side, int32_t inset) {
    return moved(centre_of(box), side,
                 (outwards[side].x != 0 ? box.width : box.height) / 2 - inset);
}

static void draw_cable(const drawing *page, const dmd_point *points, size_t count) {
    dmd_light light = light_of(cable_color);
    for (size_t i = 1; i < count; i++) {
        dmd_point a = points[i - 1];
        dmd_point b = points[i];
        int32_t steps = dmd_max(dmd_max(abs(a.x - b.x), abs(a.y - b.y)), 1);
        for (int32_t step = 0; step <= steps; step++) {
            dmd_point at = {a.x + (b.x - a.x) * step / steps, a.y + (b.y - a.y) * step / steps};
            fill(page, around(at, CABLE, CABLE), light);
        }
    }
}

static void label(drawing *page, dmd_box box, const char *font, int32_t scale, dmd_color color,
                  const char *text) {
    const dmd_text_span span = {
        .text = text, .font = dmd_font_builtin(page->fonts, font), .color = light_of(color)};
    const dmd_text_style style = {.width = box.width,
                                  .height = box.height,
                                  .no_wrap = true,
                                  .scale = scale,
                                  .overflow = DMD_TEXT_CLIP};
    dmd_text laid;
    if (dmd_text_layout(page->fonts, page->arena, &span, 1, &style, &laid)) {
        dmd_text_draw(laid.blocks, SIZE_MAX, &page->canvas, box.x, box.y);
    } else {
        page->failed = true;
    }
}

static dmd_box panel_area(const drawing *page, size_t index) {
    dmd_box box = dmd_wall_hung_box(page->wall->profile, &page->wall->panels[index]);
    return (dmd_box){page->area.x + (int32_t)(box.x * page->scale) + GAP,
                     page->area.y + (int32_t)(box.y * page->scale) + GAP,
                     dmd_max((int32_t)(box.width * page->scale) - 2 * GAP, 1),
                     dmd_max((int32_t)(box.height * page->scale) - 2 * GAP, 1)};
}

static int32_t shorter_side(dmd_box box) {
    return dmd_min(box.width, box.height);
}

static dmd_side side_of_plug(const drawing *page, size_t index, bool output) {
    return (dmd_diagram_input_side(page->wall, &page->wall->panels[index]) + 2U * output) % 4;
}

static dmd_point plug(const drawing *page, size_t index, bool output) {
    dmd_box box = panel_area(page, index);
    return on_side(box, side_of_plug(page, index, output),
                   dmd_min(PLUG_INSET, shorter_side(box) / 4));
}

static void draw_panel(const drawing *page, size_t index) {
    dmd_box box = panel_area(page, index);
    dmd_side top = (dmd_side)page->wall->panels[index].turns;
    bool across = outwards[top].x == 0;
    fill(page, box, light_of(panel_color));
    fill(page,
         around(on_side(box, top, TOP_BAR / 2), across ? box.width : TOP_BAR,
                across ? TOP_BAR : box.height),
         light_of(top_color));
    for (int32_t i = 0; shorter_side(box) >= MIN_DETAIL_SIDE && i < PLUG; i++) {
        dmd_point row = on_side(box, top, 2 * TOP_BAR + i);
        fill(page, around(row, across ? 2 * i + 1 : 1, across ? 1 : 2 * i + 1),
             light_of(top_color));
    }
}

/* A cable back to the start of the next row follows the edge between them, clear of the numbers. */
static void join_panels(const drawing *page, size_t index) {
    dmd_point from = plug(page, index, true);
    dmd_point to = plug(page, index + 1, false);
    dmd_box box = panel_area(page, index);
    const dmd_placement *panel = &page->wall->panels[index];
    dmd_point route[] = {from, from, to, to};
    if (panel[0].turns % 2 == 0 && panel[1].turns % 2 == 0 && from.y != to.y) {
        route[1].y = route[2].y = to.y < from.y ? box.y - GAP : box.y + box.height + GAP;
    }
    draw_cable(page, route, DMD_COUNT(route));
}

static void draw_controller(drawing *page) {
    dmd_side side = side_of_plug(page, 0, false);
    dmd_point route[] = {plug(page, 0, false), on_side(page->area, side, -CONTROLLER_GAP)};
    bool across = outwards[side].x != 0;
    route[1] = across ? (dmd_point){route[1].x, route[0].y} : (dmd_point){route[0].x, route[1].y};
    draw_cable(page, route, DMD_COUNT(route));
    dmd_point centre = moved(route[1], side, (across ? CONTROLLER_WIDTH : CONTROLLER_HEIGHT) / 2);
    dmd_box box = around(centre, CONTROLLER_WIDTH, CONTROLLER_HEIGHT);
    fill(page, box, light_of(cable_color));
    label(page, box, "small", 2, paper, "controller");
}

static void label_panel(drawing *page, size_t index, bool chained) {
    dmd_box box = panel_area(page, index);
    bool detailed = shorter_side(box) >= MIN_DETAIL_SIDE;
    if (chained && detailed) {
        fill(page, around(plug(page, index, true), PLUG, PLUG), light_of(output_color));
        fill(page, around(plug(page, index, false), PLUG, PLUG), light_of(input_color));
    }
    char number[LABEL_BYTES];
    snprintf(number, sizeof number, "%zu", index + 1);
    if (shorter_side(box) >= MIN_NUMBER_SIDE) {
        label(page, box, detailed ? "bold" : "small", box.width >= 2 * MIN_DETAIL_SIDE ? 2 : 1, ink,
              number);
    }
}

static void draw_captions(drawing *page, bool chained) {
    const dmd_wall *wall = page->wall;
    dmd_box line = {0, LINE_HEIGHT / 2, page->canvas.width, LINE_HEIGHT};
    char title[LABEL_BYTES];
    snprintf(title, sizeof title, "Seen from the front, the side with the LEDs: %dx%d pixels",
             wall->hung_width, wall->hung_height);
    label(page, line, "small", 2, ink, title);
    if (wall->turns != 0) {
        line.y += LINE_HEIGHT;
        snprintf(title, sizeof title, "The top of the picture is at the %s",
                 dmd_side_name((dmd_side)wall->turns));
        label(page, line, "small", 2, ink, title);
    }
    line.y = page->canvas.height - 2 * LINE_HEIGHT;
    label(page, line, "small", 2, ink,
          chained ? "The cable enters at green and leaves at grey"
                  : "Each panel has a controller and a card of its own");
    line.y += LINE_HEIGHT;
    label(page, line, "small", 2, ink, "Orange marks each panel's own top edge");
}

bool dmd_diagram_draw(dmd_context *context, const dmd_wall *wall, dmd_canvas *out) {
    drawing page = {.wall = wall, .arena = context->arena, .fonts = dmd_fonts_new(context)};
    page.scale = fmin((double)PANEL_SIDE / dmd_min(wall->profile->width, wall->profile->height),
                      (double)MAX_WALL_SIDE / dmd_max(wall->hung_width, wall->hung_height));
    int32_t width = (int32_t)(wall->hung_width * page.scale);
    int32_t height = (int32_t)(wall->hung_height * page.scale);
    if (page.fonts == NULL ||
        !dmd_canvas_new(context->arena, dmd_max(width + 2 * MARGIN_X, MIN_WIDTH),
                        height + 2 * MARGIN_Y + LINE_HEIGHT, false, &page.canvas)) {
        return false;
    }
    page.area =
        (dmd_box){(page.canvas.width - width) / 2, MARGIN_Y + LINE_HEIGHT / 2, width, height};
    dmd_canvas_fill(&page.canvas, light_of(paper));
    bool chained = !wall->profile->no_output;
    for (size_t i = 0; i < wall->panel_count; i++) {
        draw_panel(&page, i);
    }
    for (size_t i = 0; chained && i + 1 < wall->panel_count; i++) {
        join_panels(&page, i);
    }
    if (chained) {
        draw_controller(&page);
    }
    for (size_t i = 0; i < wall->panel_count; i++) {
        label_panel(&page, i, chained);
    }
    draw_captions(&page, chained);
    *out = page.canvas;
    return !page.failed;
}
