#include "analysis/order.h"

/* Hoare's selection. */
float st_quantile(float *values, int count, double fraction)
{
    const int wanted = (int)(fraction * (count - 1) + 0.5);
    for (int low = 0, high = count - 1; low < high;) {
        const float pivot = values[wanted];
        int up = low;
        int down = high;
        while (up <= down) {
            while (values[up] < pivot)
                up++;
            while (values[down] > pivot)
                down--;
            if (up <= down) {
                const float held = values[up];
                values[up++] = values[down];
                values[down--] = held;
            }
        }
        if (down < wanted)
            low = up;
        if (wanted < up)
            high = down;
    }
    return values[wanted];
}
