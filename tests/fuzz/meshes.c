/* libFuzzer's entry to the readers of OBJ and STL, and to all that follows up to the matrices.
 * Beside the sanitizers, it checks that a refusal says why, and that a body has a volume. */
#include "geometry/survey.h"

#include <assert.h>
#include <stdint.h>

static bool is_taken(st_task *task, const char *text, size_t size)
{
    st_mesh mesh;
    if (!st_mesh_read(task, text, size, &mesh))
        return false;
    for (int i = 0; i < 3 * mesh.triangles; i++) {
        const int vertex = mesh.triangle[i / 3].vertex[i % 3];
        assert(vertex >= 0 && vertex < mesh.vertices && isfinite(st_length(mesh.vertex[vertex])));
    }
    if (!st_mesh_close(task, &mesh))
        return false;
    /* The rest is a thousand times slower, so it gets a share of the inputs. */
    st_specimen body = {0};
    if (size % 8 != 4)
        return true;
    if (!st_survey(task, task, &mesh, 1, &body))
        return false;
    st_basis basis;
    const st_grid grid = st_grid_over(&body.box, 3, 0.3);
    if (!st_basis_cut(task, &grid, &body.region, &basis))
        return false;
    assert(basis.volume > 0 && basis.volume < 1.01 && basis.nodes >= ST_MAX_PIECE_NODES);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    st_task task = {0};
    char *text = st_task_alloc(&task, size + 1, 1);
    memcpy(text, bytes, size);
    const bool taken = is_taken(&task, text, size);
    assert(taken == !task.failure[0]);
    st_task_release(&task);
    return 0;
}
