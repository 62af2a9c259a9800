/* Lays gradients over boxes, in the colours that the display can show. */
#ifndef DMD_RENDER_GRADIENT_H
#define DMD_RENDER_GRADIENT_H

#include "base/ramp.h"
#include "render/scene.h"

/* The first colour is at one edge of `box`, and the last at the other. With a `ground`, it is for
 * text: where the display has few colours, those that would vanish give way to their neighbours.
 * False when memory runs out. */
bool dmd_ramp_make(const dmd_scene *scene, dmd_arena *arena, const dmd_gradient *gradient,
                   dmd_box box, const dmd_ground *ground, dmd_ramp *out);

/* Whether the display would show all of `ink` just as it does the ground. Where it has few colours,
 * it is enough that some part of the ground matches. */
bool dmd_ground_hides(const dmd_scene *scene, dmd_ground ground, dmd_ground ink);

/* Warns if the display shows all of a gradient as one colour. `ground` is as for dmd_ramp_make. */
void dmd_check_gradient(const dmd_scene *scene, dmd_diag *diag, const dmd_gradient *gradient,
                        const dmd_ground *ground, dmd_dither dither);

#endif
