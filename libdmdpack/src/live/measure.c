/* Makes a field's reading only to measure it. Its faults are reported when it is compiled. */
#include "live/measure.h"

#include "live/arrange.h"
#include "pack/definitions.h"

bool dmd_field_measure(dmd_scene_builder *builder, const dmd_page *page, int32_t width,
                       dmd_text_extent *out) {
    const dmd_scene *scene = builder->scene;
    dmd_context quiet = dmd_subcontext_open(NULL);
    dmd_sign_definitions definitions = {0};
    dmd_field_request request = {.context = &quiet,
                                 .page = page,
                                 .time_zone = &(dmd_time_zone){0},
                                 .values = &(dmd_name_table){0},
                                 .definitions = &definitions,
                                 .fonts = scene->fonts};
    dmd_reading reading = {.arena = quiet.arena};
    bool good = quiet.arena && dmd_scene_font(scene, page->look.font, &request.font) &&
                page->content->make_reading(&request, &reading);
    dmd_arrangement arrangement = {
        .span = {.font = request.font, .place = page->content_place, .size = page->look.font.size},
        .style = dmd_scene_text_style(scene, page, width, 0)};
    good = good && dmd_arrange_measure(scene->fonts, &reading, &arrangement, out);
    dmd_buffer_free(&reading.placeholder);
    dmd_arena_free(quiet.arena);
    return good;
}
