/* libFuzzer's entry to the readers of OBJ and STL. Beside the sanitizers, it checks that a refusal
 * says why, and that every corner is a finite vertex, before and after the mesh is closed. */
#include "geometry/mesh.h"

#include <assert.h>
#include <stdint.h>
#include <string.h>

static bool is_sound(const st_mesh *mesh)
{
    for (int i = 0; i < 3 * mesh->triangles; i++) {
        const int vertex = mesh->triangle[i / 3].vertex[i % 3];
        assert(vertex >= 0 && vertex < mesh->vertices && isfinite(st_length(mesh->vertex[vertex])));
    }
    return mesh->triangles > 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    st_task task = {0};
    st_mesh mesh;
    char *text = memcpy(st_task_alloc(&task, size + 1, 1), bytes, size);
    const bool taken = st_mesh_read(&task, text, size, &mesh) && is_sound(&mesh) &&
                       st_mesh_close(&task, &mesh) && is_sound(&mesh);
    assert(taken == !task.failure[0]);
    st_task_release(&task);
    return 0;
}
