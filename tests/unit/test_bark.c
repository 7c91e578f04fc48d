#include "base/bark.h"

#include <criterion/criterion.h>

Test(bark, critical_bandwidth_has_the_reference_values)
{
    cr_expect_float_eq(st_critical_bandwidth_hz(500), 117.26, 0.005);
    cr_expect_float_eq(st_critical_bandwidth_hz(1000), 162.22, 0.005);
    cr_expect_float_eq(st_critical_bandwidth_hz(4000), 685.42, 0.005);
}

Test(bark, a_band_holds_its_lower_edge_and_its_centre)
{
    for (int band = 0; band < ST_BANDS; band++) {
        cr_expect_eq(st_bark_band(st_bark_edge_hz(band)), band);
        cr_expect_eq(st_bark_band(st_bark_centre_hz(band)), band);
    }
    cr_expect_eq(st_bark_band(90000), ST_BANDS - 1);
}
