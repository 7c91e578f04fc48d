/* libFuzzer's entry to what follows the reading of a mesh, up to the matrices. It is far slower
 * than the readers, which meshes.c has to themselves. A body must have a volume, or a refusal its
 * cause. */
#include "geometry/survey.h"

#include <assert.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    st_task task = {0};
    st_mesh mesh;
    st_specimen body = {0};
    st_basis basis = {0};
    char *text = memcpy(st_task_alloc(&task, size + 1, 1), bytes, size);
    if (st_mesh_read(&task, text, size, &mesh) && st_mesh_close(&task, &mesh) &&
        st_survey(&task, &task, &mesh, 1, &body)) {
        const st_grid grid = st_grid_over(&body.box, 3, 0.3);
        st_basis_cut(&task, &grid, &body.region, &basis);
    }
    assert(task.failure[0] ||
           (basis.volume > 0 && basis.volume < 1.01 && basis.nodes >= ST_MAX_PIECE_NODES));
    st_task_release(&task);
    return 0;
}
